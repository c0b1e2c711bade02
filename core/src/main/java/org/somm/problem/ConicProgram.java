package org.somm.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.somm.Internal;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;

/**
 * A problem given by its data: minimise ½·xᵀQx + ⟨c, x⟩ + constant subject to A·x + b ∈ K.
 *
 * <p>If Q is positive semidefinite, the solver presolves the problem and can prove it infeasible or
 * unbounded. Otherwise it looks for a local solution, as for any other nonconvex problem.
 */
public final class ConicProgram implements Problem {
  private final double[] cost;
  private final SparseMatrix matrix;
  private final double[] offset;
  private final List<Constraint> constraints;
  private final SparseMatrix quadratic;
  private final double constant;
  private final boolean maximizes;
  private double @Nullable [] start;

  private ConicProgram(
      double[] cost,
      SparseMatrix matrix,
      double[] offset,
      List<Constraint> constraints,
      SparseMatrix quadratic,
      double constant,
      boolean maximizes) {
    this.cost = cost;
    this.matrix = matrix;
    this.offset = offset;
    this.constraints = constraints;
    this.quadratic = quadratic;
    this.constant = constant;
    this.maximizes = maximizes;
  }

  /** Returns the problem to minimise ⟨cost, x⟩ subject to matrix·x + offset ∈ K. */
  public static ConicProgram of(
      double[] cost, SparseMatrix matrix, double[] offset, List<Constraint> constraints) {
    int rows = Constraint.offsets(constraints)[constraints.size()];
    if (matrix.rows() != rows || offset.length != rows || matrix.columns() != cost.length) {
      throw new IllegalArgumentException(
          "the constraints have "
              + rows
              + " entries and the cost has "
              + cost.length
              + ", but the matrix is "
              + matrix.rows()
              + " by "
              + matrix.columns()
              + " and the offset has "
              + offset.length);
    }
    requireFinite(cost, "the cost");
    requireFinite(offset, "the offset");
    requireFinite(matrix.values(), "the matrix");
    return new ConicProgram(
        cost.clone(),
        matrix,
        offset.clone(),
        List.copyOf(constraints),
        SparseMatrix.zero(cost.length, cost.length),
        0,
        false);
  }

  /** Returns this problem with the term ½·xᵀQx. Both triangles of Q are given. */
  public ConicProgram withQuadratic(SparseMatrix q) {
    if (q.rows() != cost.length || q.columns() != cost.length) {
      throw new IllegalArgumentException(
          "the quadratic term is "
              + q.rows()
              + " by "
              + q.columns()
              + ", but there are "
              + cost.length
              + " variables");
    }
    requireFinite(q.values(), "the quadratic term");
    double rounding = 1e-12 * Vectors.maxAbs(q.values());
    for (int j = 0; j < q.columns(); j++) {
      for (int k = q.starts()[j]; k < q.starts()[j + 1]; k++) {
        if (Math.abs(q.values()[k] - q.get(j, q.indices()[k])) > rounding) {
          throw new IllegalArgumentException(
              "the quadratic term is not symmetric at (" + q.indices()[k] + ", " + j + ")");
        }
      }
    }
    return copy(q, constant, maximizes);
  }

  /** Returns this problem with the given constant in its objective. */
  public ConicProgram withConstant(double value) {
    requireFinite(new double[] {value}, "the constant");
    return copy(quadratic, value, maximizes);
  }

  /** Returns the same data with {@link #maximizes} set as given. */
  public ConicProgram withMaximizes(boolean value) {
    return copy(quadratic, constant, value);
  }

  /** Returns this problem with the given start, which matters only if Q is indefinite. */
  public ConicProgram withStart(double[] x) {
    if (x.length != cost.length) {
      throw new IllegalArgumentException(
          "the start has " + x.length + " entries, not " + cost.length);
    }
    requireFinite(x, "the start");
    ConicProgram copy = copy(quadratic, constant, maximizes);
    copy.start = x.clone();
    return copy;
  }

  private ConicProgram copy(SparseMatrix q, double newConstant, boolean newMaximizes) {
    ConicProgram copy =
        new ConicProgram(cost, matrix, offset, constraints, q, newConstant, newMaximizes);
    copy.start = start;
    return copy;
  }

  @Override
  public double[] start() {
    return start == null ? new double[cost.length] : start.clone();
  }

  /** Returns the problem of finding any feasible point. */
  @Internal
  public ConicProgram withoutObjective() {
    return of(new double[cost.length], matrix, offset, constraints);
  }

  /** Returns c. Do not modify. */
  @Internal
  public double[] cost() {
    return cost;
  }

  /** Returns A. */
  @Internal
  public SparseMatrix matrix() {
    return matrix;
  }

  /** Returns b. Do not modify. */
  @Internal
  public double[] offset() {
    return offset;
  }

  /** Returns Q, which has no entries in a linear problem. */
  @Internal
  public SparseMatrix quadratic() {
    return quadratic;
  }

  /** Returns the constant in the objective. */
  @Internal
  public double constant() {
    return constant;
  }

  /** Tells whether there is no quadratic term. */
  @Internal
  public boolean isLinear() {
    return quadratic.entries() == 0;
  }

  @Override
  public int variables() {
    return cost.length;
  }

  @Override
  public List<Constraint> constraints() {
    return constraints;
  }

  @Override
  public boolean maximizes() {
    return maximizes;
  }

  @Override
  public Evaluation evaluate(double[] x) {
    Evaluation at = evaluateLazily(x);
    at.constraints();
    return at;
  }

  /**
   * As {@link #evaluate}, for an x that stays unchanged. The constraints wait until they are read.
   */
  @Internal
  public Evaluation evaluateLazily(double[] x) {
    if (isLinear()) {
      return new Values(x, constant + Vectors.dot(cost, x), cost);
    }
    double[] gradient = new double[cost.length];
    quadratic.apply(x, gradient);
    double objective = constant + Vectors.dot(cost, x) + 0.5 * Vectors.dot(gradient, x);
    Vectors.addScaled(1, cost, gradient);
    return new Values(x, objective, gradient);
  }

  private static void requireFinite(double[] values, String what) {
    int at = Vectors.firstNotFinite(values);
    if (at >= 0) {
      throw new IllegalArgumentException(what + " holds " + values[at]);
    }
  }

  /** The functions at a point. */
  final class Values implements Evaluation {
    private final double[] x;
    private final double objective;
    private final double[] gradient;
    private double @Nullable [] values;

    Values(double[] x, double objective, double[] gradient) {
      this.x = x;
      this.objective = objective;
      this.gradient = gradient;
    }

    @Override
    public double objective() {
      return objective;
    }

    @Override
    public double[] constraints() {
      double[] known = values;
      if (known == null) {
        known = new double[offset.length];
        matrix.apply(x, known);
        Vectors.addScaled(1, offset, known);
        values = known;
      }
      return known;
    }

    @Override
    public double[] gradient() {
      return gradient;
    }

    @Override
    public LinearOperator jacobian() {
      return matrix;
    }

    @Override
    public LinearOperator hessian(double[] multipliers) {
      return quadratic;
    }
  }
}
