package org.somm.solver.newton;

import org.jspecify.annotations.Nullable;
import org.somm.cone.FrameWeights;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.Vector;

/**
 * Solves H·x − J*·u = a with u = D·(b − J·x), in a number of steps that does not grow with D.
 *
 * <p>For any γ > 0 let K = H + γ·J*J, V = D/(D + γ) and R = 2·V − I. With u = V·t the equations are
 *
 * <pre>
 * K·x = a + J*·(γ·b + R·t)        γ·(b − J·x) = t − V·t
 * </pre>
 *
 * <p>Eliminating x leaves the linearised equation of an ADMM fixed point. Its operator is
 * self-adjoint in the indefinite product ⟨·, R·⟩, so the recurrences of conjugate gradients apply.
 * The residual is smoothed, as in the symmetric quasi-minimal residual method. A step is one
 * product with V, whose weights lie in [0, 1] and so suit single precision, and one solve with K,
 * which involves no cone.
 */
public final class SplitSolver {
  /** The accuracy of the solves with K within the iteration. */
  private static final double INNER = 1e-3;

  /** The iteration has stagnated if this many steps do not halve the residual. */
  private static final int PATIENCE = 60;

  /** It restarts sooner if a halving takes this many times longer than those before. */
  private static final double SLOWDOWN = 4;

  /** The solution, and whether it met the tolerance. */
  public record Answer(double[] x, Vector u, boolean converged) {}

  private final MatrixFamily jacobian;
  private final GramSystem system;
  private final double gamma;
  private final FrameWeights v;
  private final Runnable onStep;
  private final int innerSteps;
  private int stepsLeft;

  /**
   * Creates a solver for one system.
   *
   * @param system solves with K
   * @param onStep is called before each product with V, and may throw to cancel
   * @param innerSteps the CG steps beyond which K counts as too hard to solve with
   */
  public SplitSolver(
      MatrixFamily jacobian,
      GramSystem system,
      double gamma,
      FrameWeights v,
      Runnable onStep,
      int maxSteps,
      int innerSteps) {
    this.innerSteps = innerSteps;
    this.jacobian = jacobian;
    this.system = system;
    this.gamma = gamma;
    this.v = v;
    this.onStep = onStep;
    stepsLeft = maxSteps;
  }

  /** Returns the solution, or null if K is not positive definite or too hard to solve with. */
  public @Nullable Answer solve(double[] a, Vector b, double tolerance) {
    Vector t = b.zeros();
    Vector u = b.zeros();
    Vector residual = b.zeros();
    double before = Double.POSITIVE_INFINITY;
    for (boolean first = true; ; first = false) {
      // The products are rough, so the residual is computed afresh after each run.
      double[] rightSide = residual.set(gamma, b, 2, u, -1, t).innerProducts(jacobian);
      Vectors.addScaled(1, a, rightSide);
      double[] x = system.solveTo(gamma, rightSide, tolerance / 10, innerSteps);
      if (x == null) {
        return null;
      }
      residual.setProduct(jacobian, x).add(-1, b);
      double size = residual.set(-gamma, residual, -1, t, 1, u).norm();
      boolean converged = size <= (first ? 0 : 1.5 * tolerance);
      if (converged || stepsLeft <= 0 || !(size < before / 2)) {
        return new Answer(x, u, converged);
      }
      before = size;
      if (!improve(t, residual, u, tolerance)) {
        return null;
      }
      product(t, u);
    }
  }

  /**
   * Returns the steps to wait for the next halving. Rough products can derail the recurrence, which
   * shows as a sudden halt after steady progress, and a restart mends it.
   */
  private static double patience(int steps, int halvings) {
    return halvings == 0
        ? PATIENCE
        : Math.min(PATIENCE, SLOWDOWN * Math.max(3.0, (steps + 1.0) / halvings));
  }

  private void product(Vector in, Vector out) {
    onStep.run();
    stepsLeft--;
    v.apply(in, out, true);
  }

  /** Adds to t what removes the residual. Destroys the residual and the work vector. */
  private boolean improve(Vector t, Vector residual, Vector work, double tolerance) {
    Vector smoothed = residual.times(1);
    Vector iterate = t.times(1);
    Vector direction = t.zeros();
    Vector reflected = t.zeros();
    double previous = 1;
    double size = residual.norm();
    double mark = size;
    int halvings = 0;
    for (int step = 0, lastGain = 0; stepsLeft > 0 && (step == 0 || size > tolerance); step++) {
      product(residual, work);
      double current = residual.dot(work.set(2, work, -1, residual));
      double kept = current / previous;
      previous = current;
      direction.set(kept, direction, 1, residual);
      double[] pulled = reflected.set(kept, reflected, 1, work).innerProducts(jacobian);
      double[] x = system.solveTo(gamma, pulled, INNER * Vectors.norm(pulled), innerSteps);
      if (x == null) {
        return false;
      }
      work.setProduct(jacobian, x).set(gamma, work, 0.5, direction, -0.5, reflected);
      double length = current / reflected.dot(work);
      if (!Double.isFinite(length) || length == 0) {
        // The product is indefinite, so the recurrence can break down. Any step restarts it.
        t.add(1, smoothed);
        return true;
      }
      Vector difference = work.set(1, residual.add(-length, work), -1, smoothed);
      double change = difference.dot(difference);
      double share = change == 0 ? 0 : -smoothed.dot(difference) / change;
      t.set(1 - share, t, share, iterate.add(length, direction));
      smoothed.add(share, difference);
      // That share makes the smoothed residual orthogonal to the difference.
      size = Math.sqrt(Math.max(0, size * size - share * share * change));
      if (size < mark / 2) {
        mark = size;
        lastGain = step;
        halvings++;
      } else if (step - lastGain > patience(lastGain, halvings)) {
        break;
      }
    }
    return true;
  }
}
