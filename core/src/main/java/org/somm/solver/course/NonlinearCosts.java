package org.somm.solver.course;

import org.somm.cone.Cost;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Solution;
import org.somm.solver.Counts;
import org.somm.solver.state.Context;

/**
 * Estimates what the two methods cost on a nonlinear problem, in the operations of {@link Cost}.
 */
final class NonlinearCosts {

  /** The iterations that the interior opening typically takes. */
  private static final int INTERIOR_ITERATIONS = 40;

  /** What the multiplier method typically takes from a cold start, when it works. */
  private static final int PROJECTIONS = 50;

  private static final int PRODUCTS = 1_500;

  /** The cones' part in a product with the Newton matrix, as a share of a projection. */
  private static final double PRODUCT_SHARE = 0.3;

  private final Context context;
  private final double iteration;
  private final double product;

  NonlinearCosts(Context context, Solution start) {
    this.context = context;
    Evaluation at = context.problem.evaluate(start.x());
    LinearOperator hessian = Lagrangian.hessian(at, start.multipliers());
    LinearOperator jacobian = at.jacobian();
    double projection = context.cone.projectionCost();
    product = PRODUCT_SHARE * projection + Cost.SCALAR * (2 * entries(jacobian) + entries(hessian));
    double factor = context.direct.factorCost(hessian, jacobian);
    double n = start.x().length;
    iteration =
        Double.isFinite(factor) && jacobian instanceof SparseMatrix
            ? factor + context.cone.barrierCost(context.direct.blocks(jacobian))
            : factor + n * (projection + Cost.SCALAR * n * start.slack().length);
  }

  /** An operator is taken to cost as much as a few entries in each row and column. */
  private static double entries(LinearOperator operator) {
    return operator instanceof SparseMatrix matrix
        ? matrix.entries()
        : 5.0 * operator.rows() + 5.0 * operator.columns();
  }

  /** Returns infinity if the factor does not fit in memory. */
  double interiorIteration() {
    return iteration;
  }

  double interior() {
    return INTERIOR_ITERATIONS * iteration;
  }

  double multiplier() {
    return PROJECTIONS * context.cone.projectionCost() + PRODUCTS * product;
  }

  /** Returns what the multiplier method has spent since the counts were as given. */
  double spentSince(Counts before) {
    Counts now = context.monitor.counts();
    return (now.eigendecompositions() - before.eigendecompositions())
            * context.cone.projectionCost()
        + (now.cg() - before.cg()) * product
        + (context.newton.factorises() ? (now.newton() - before.newton()) * iteration : 0);
  }
}
