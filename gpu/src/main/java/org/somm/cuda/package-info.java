/**
 * The back end named {@code cuda}: cuBLAS, cuSOLVER, cuSPARSE and a few kernels through JCuda, with
 * a back end on the CPU for small work. Depends only on {@code linalg}. Nothing of JCuda loads
 * before a device is opened.
 */
@Internal
@NullMarked
package org.somm.cuda;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
