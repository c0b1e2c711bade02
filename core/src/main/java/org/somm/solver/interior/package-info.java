/**
 * The primal-dual interior method: its Newton equations, centring and step lengths, and the
 * predictor-corrector opening for convex problems, whose Jacobian is constant. May depend on {@code
 * state} and {@code newton}.
 */
@Internal
@NullMarked
package org.somm.solver.interior;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
