package org.somm.problem;

import java.util.Objects;
import java.util.function.Supplier;
import org.somm.Internal;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.Vectors;

/** The derivatives of L(x, y) = f(x) − ⟨y, g(x)⟩ in x. */
@Internal
public final class Lagrangian {
  private Lagrangian() {}

  /** Returns ∇f − J*y. */
  public static double[] gradient(Evaluation at, double[] multipliers) {
    double[] gradient = new double[at.gradient().length];
    at.jacobian().applyTransposed(multipliers, gradient);
    Vectors.combine(at.gradient(), -1, gradient, gradient);
    return gradient;
  }

  /** Returns the Hessian of an evaluation that is known to have one. */
  public static LinearOperator hessian(Evaluation at, double[] multipliers) {
    return Objects.requireNonNull(at.hessian(multipliers));
  }

  /** As above, for multipliers that are dear to fetch. A conic program does without them. */
  public static LinearOperator hessian(Evaluation at, Supplier<double[]> multipliers) {
    return hessian(at, at instanceof ConicProgram.Values ? new double[0] : multipliers.get());
  }
}
