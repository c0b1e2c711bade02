/**
 * What the interior method needs beyond the convex case: a corrected inertia, a filter with
 * second-order corrections, a guarded barrier parameter, and two ways to reach feasibility. It
 * takes its Newton equations, centring and step lengths from its parent package.
 */
@Internal
@NullMarked
package org.somm.solver.interior.nonlinear;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
