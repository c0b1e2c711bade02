package org.somm.bench.generate;

import static org.somm.model.Expression.constant;
import static org.somm.model.Expression.identity;

import java.util.Random;
import java.util.stream.IntStream;
import org.somm.linalg.dense.Dense;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;

/**
 * Covariance steering: min Σ tr(KΣKᵀ) + 0.01·tr Σ₊ subject to Σ₊ = (A + BK)·Σ·(A + BK)ᵀ + 0.01·I
 * and bounds on each Σ₊, from Σ₀ = I. The variables are K and Σ₊ for each step in turn, and start
 * at 0 and I.
 *
 * @param dynamics A, a rotation that grows a little
 * @param input B
 * @param steps the horizon
 */
public record Steering(Dense dynamics, Dense input, int steps) {
  static final double NOISE = 0.01;

  private static final double STATE_WEIGHT = 0.01;
  private static final double GROWTH = 1.01;

  /** The deviations of the entries of B, and of the matrix whose skew part turns A. */
  private static final double INPUT_SCALE = 0.2;

  private static final double TURN_SCALE = 0.05;

  /** Each Σ is at most the first times I, and the last at most the second, if that is feasible. */
  private static final double BOUND = 3;

  private static final double FINAL_BOUND = 0.2;

  /** The bounds are at least this many times what {@link #feasibleGain} needs. */
  private static final double ROOM = 1.1;

  /** Draws a plant with half as many inputs as states, rounded up. */
  public static Steering generate(int states, int steps, long seed) {
    Draws.require(states >= 1 && steps >= 1, "steering needs at least 1 state and 1 step");
    Random random = new Random(seed);
    Dense turn = Dense.of(states, states, (i, j) -> TURN_SCALE * random.nextGaussian());
    Dense skew = turn.plus(-1, turn.transposed());
    // The Cayley transform of a skew matrix is a rotation.
    Dense rotation = skew.times(-1).shifted(1).solve(skew.shifted(1));
    Dense input = Dense.of(states, (states + 1) / 2, (i, j) -> INPUT_SCALE * random.nextGaussian());
    return new Steering(rotation.times(GROWTH), input, steps);
  }

  /** Returns the K that minimises ‖A + BK‖. Used at every step, it keeps within the bounds. */
  Dense feasibleGain() {
    return input.inner(input).solve(input.inner(dynamics)).times(-1);
  }

  /** Returns the problem, which has degree 3. */
  public Model model() {
    int states = dynamics.rows();
    Expression a = constant(dynamics.toRows());
    Expression b = constant(input.toRows());
    Expression unit = identity(states);
    Dense feasibleLoop = dynamics.plus(input.times(feasibleGain()));
    Dense feasible = Dense.identity(states);
    double bound = BOUND;
    Model model = new Model();
    Expression cost = constant(0);
    Expression covariance = unit;
    for (int step = 1; step <= steps; step++) {
      Variable gain = model.matrix("K" + step, input.columns(), states);
      Variable next = model.symmetric("S" + step, states).start(Dense.identity(states).toRows());
      Expression loop = a.plus(b.times(gain));
      Expression spread = loop.times(covariance).times(loop.transposed());
      model.requireEqual(
          "step " + step, lowerTriangle(spread.plus(unit.times(NOISE)).minus(next)), 0);
      feasible = feasibleLoop.times(feasible).outer(feasibleLoop).shifted(NOISE);
      bound = Math.max(bound, ROOM * feasible.spectralNorm());
      model.requirePsd("bound " + step, unit.times(bound).minus(next));
      cost = cost.plus(gain.times(covariance).dot(gain)).plus(next.trace().times(STATE_WEIGHT));
      covariance = next;
    }
    double target = Math.max(FINAL_BOUND, ROOM * feasible.spectralNorm());
    model.requirePsd("target", unit.times(target).minus(covariance));
    model.minimize(cost);
    return model;
  }

  /** A model keeps both triangles of a cubic equality, and the rows would be dependent. */
  private static Expression lowerTriangle(Expression matrix) {
    int order = matrix.rows();
    return Expression.column(
        IntStream.range(0, order)
            .mapToObj(j -> matrix.slice(j, order, j, j + 1))
            .toArray(Expression[]::new));
  }
}
