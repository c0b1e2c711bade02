/**
 * Nonconvex problems from natural starts, against fixed targets. May depend on {@code targets} and
 * on what that may.
 */
@Internal
@NullMarked
package org.somm.bench.nonconvex;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
