package org.somm.solver.interior.nonlinear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.cone.Barrier;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.factor.SymmetricSystem;
import org.somm.problem.Lagrangian;
import org.somm.solver.interior.Centring;
import org.somm.solver.interior.InteriorSystem;
import org.somm.solver.interior.InteriorSystem.Direction;
import org.somm.solver.newton.ShiftedFactor;

/** The Newton equations at one iterate, with a corrected inertia, and what they predict. */
final class NewtonModel {

  /** The share of their right side that the equations of a step may miss, and of a correction. */
  private static final double ACCURACY = 1e-6;

  private static final double CORRECTION_ACCURACY = 1e-3;

  private final Structure structure;
  private final Barrier barrier;
  private final ShiftedFactor factor;
  private final SymmetricSystem matrix;
  private final LinearOperator shifted;
  private final Centring centring;
  private final Iterate point;
  private final double[] y;
  private final double[] r;
  private final double[] inverse;

  /** The barrier must be at the point, and the factor must hold the matrix. */
  NewtonModel(
      Structure structure,
      Centring.Plain centring,
      ShiftedFactor factor,
      SymmetricSystem matrix,
      LinearOperator hessian,
      Iterate point,
      double[] y) {
    this.structure = structure;
    this.centring = centring;
    this.factor = factor;
    this.matrix = matrix;
    this.point = point;
    this.y = y;
    barrier = centring.barrier();
    shifted = new Shifted(hessian, factor);
    r = Lagrangian.gradient(point.at(), y);
    inverse = new double[y.length];
    barrier.inverse(inverse);
  }

  Iterate point() {
    return point;
  }

  double shift() {
    return factor.shift();
  }

  /**
   * Returns the step towards the centre for μ.
   *
   * @param p the violation to remove
   * @param predictor the step whose second-order term is to be allowed for, if any
   */
  Direction toward(double mu, double[] p, @Nullable Direction predictor) {
    InteriorSystem system = equations(r, p);
    double[] target = system.affineTarget(y);
    Vectors.addScaled(mu, inverse, target);
    Vectors.addScaled(-mu, point.pull(), target);
    Direction step =
        system.solve(1, 1, target, predictor, ACCURACY * (Vectors.norm(r) + Vectors.norm(p) + mu));
    // The pull counts as part of the objective, so that y stays inside its cone.
    Vectors.addScaled(mu, point.pull(), step.y());
    return step;
  }

  /** Returns the cheapest step that takes up a change of g which the linearisation has missed. */
  Direction absorbing(double[] remainder) {
    return equations(new double[r.length], remainder)
        .solve(0, 1, new double[y.length], null, CORRECTION_ACCURACY * Vectors.norm(remainder));
  }

  /** Returns the direction of least curvature, pointed downhill, and that curvature. */
  ShiftedFactor.Bend bend(double mu) {
    ShiftedFactor.Bend bend = factor.leastCurvature(matrix);
    Vectors.scale(slope(along(bend.direction()), mu) > 0 ? -1 : 1, bend.direction());
    return bend;
  }

  /** Returns the step that changes x as given, and leaves the violation and y as they are. */
  Direction along(double[] dx) {
    double[] ds = new double[y.length];
    point.at().jacobian().apply(dx, ds);
    for (int i : structure.equalities) {
      ds[i] = 0;
    }
    return new Direction(dx, ds, new double[y.length], 0);
  }

  /** Returns the slope of the barrier objective. */
  double slope(Direction step, double mu) {
    return Vectors.dot(point.at().gradient(), step.x())
        + mu * (Vectors.dot(point.pull(), step.slack()) - Vectors.dot(inverse, step.slack()));
  }

  /** Returns the squared Newton decrement, which is about what the step is worth to φ. */
  double decrement(Direction step) {
    double[] product = new double[r.length];
    shifted.apply(step.x(), product);
    return Math.abs(Vectors.dot(product, step.x()) + squaredInCones(step.slack()));
  }

  /** Returns the squared length of a change of x, in the metric of the shift. */
  double squaredLength(Direction step) {
    return factor.squaredLength(step.x());
  }

  /** Returns the size of a change of g. Without equalities it is that which the barrier feels. */
  double size(double[] change) {
    return structure.equalities.length > 0
        ? Vectors.norm(change)
        : Math.sqrt(Math.abs(squaredInCones(change)));
  }

  private double squaredInCones(double[] change) {
    double[] weighted = new double[change.length];
    barrier.apply(change, weighted);
    return Vectors.dot(change, weighted);
  }

  private InteriorSystem equations(double[] stationarity, double[] violation) {
    return new InteriorSystem(
        shifted,
        point.at().jacobian(),
        centring,
        this::solve,
        structure.equalities,
        stationarity,
        violation);
  }

  private void solve(double[] x, double[] equalities) {
    double[] both = Arrays.copyOf(x, x.length + equalities.length);
    System.arraycopy(equalities, 0, both, x.length, equalities.length);
    matrix.solve(both);
    System.arraycopy(both, 0, x, 0, x.length);
    Arrays.setAll(equalities, k -> -both[x.length + k]);
  }

  private record Shifted(LinearOperator hessian, ShiftedFactor factor) implements LinearOperator {
    @Override
    public int rows() {
      return hessian.rows();
    }

    @Override
    public int columns() {
      return hessian.columns();
    }

    @Override
    public void apply(double[] v, double[] out) {
      hessian.apply(v, out);
      factor.addShift(v, out);
    }

    @Override
    public void applyTransposed(double[] w, double[] out) {
      apply(w, out);
    }
  }
}
