/**
 * Checks any solver's answer to a problem. May depend on the file readers and the back end's
 * eigenvalues, and never on the solver, the cones or their residuals.
 */
@Internal
@NullMarked
package org.somm.bench.check;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
