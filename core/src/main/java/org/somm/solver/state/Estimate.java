package org.somm.solver.state;

import java.util.function.Supplier;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;

/**
 * What an {@link Estimator} has found out about a point that is still on a device.
 *
 * @param point fetches it, in the user's units
 * @param variables the largest magnitude of a variable
 * @param multipliers the same for the multipliers
 */
record Estimate(
    Supplier<Solution> point,
    double objective,
    Residuals residuals,
    double variables,
    double multipliers) {}
