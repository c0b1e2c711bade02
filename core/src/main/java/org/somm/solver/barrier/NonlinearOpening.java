package org.somm.solver.barrier;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Solution;
import org.somm.solver.Snapshot;
import org.somm.solver.state.Context;
import org.somm.solver.state.Stall;

/**
 * The interior opening for a problem that may be nonconvex, from any start.
 *
 * <p>Cones that the start violates are relaxed by an {@link ElasticProblem}, and equalities enter
 * by an augmented Lagrangian. After each minimisation of the {@link BarrierFunction} either the
 * price of violation rises or μ falls.
 */
public final class NonlinearOpening {
  /** The least first μ, for an objective whose gradient is scaled to at most 100. */
  private static final double FIRST_MU = 0.1;

  /** The first duality gap, as a share of what the objective and the relaxation have at stake. */
  private static final double FIRST_GAP = 0.01;

  /** The first price of the relaxation, as a multiple of the objective's slope. */
  private static final double FIRST_PRICE = 10;

  /** The first weight on equalities, as a multiple of the objective's slope. */
  private static final double FIRST_WEIGHT = 10;

  /** What is left of μ after a minimisation, and after one that took at most two steps. */
  private static final double SHRINK = 0.2;

  private static final double FAST_SHRINK = 0.05;

  private static final double PENALTY_GROWTH = 10;

  /** μ rises along with the penalties, or the iterates would creep along a curved boundary. */
  private static final double MU_GROWTH = 2;

  /** A minimisation that multiplies the violation by this much is called back. */
  private static final double FLIGHT = 100;

  /**
   * The weight on equalities rises when a minimisation leaves more than this share of their
   * violation.
   */
  private static final double SLOW = 0.2;

  /** With penalties this many times their first values, the objective no longer matters. */
  private static final double HOPELESS = 1e13;

  /** Every this many steps of a minimisation, μ may rise to a share of what they gained. */
  private static final int PERIOD = 6;

  private static final double GAIN = 0.1;
  private static final double MAX_GROWTH = 100;

  /** The steps after which a minimisation is cut short. */
  private static final int MAX_STEPS = 150;

  private static final int MAX_MINIMISATIONS = 100;

  /** While μ is larger than this, its fall is progress enough. */
  private static final double SMALL_MU = 1e-5;

  /**
   * Minimisations allowed after that without a halving of the residual or a rise of the penalties.
   */
  private static final int PATIENCE = 8;

  private final Context context;
  private final @Nullable ElasticProblem elastic;
  private final BarrierFunction function;
  private final BarrierDescent descent;
  private final Stall stall = new Stall(PATIENCE);
  private Solution last;
  private double residual = Double.POSITIVE_INFINITY;
  private double bestResidual = Double.POSITIVE_INFINITY;
  private double lastViolation;
  private double priceGrowth = 1;
  private double weightGrowth = 1;

  /**
   * How far μ may rise. It stays below the last value at which φ was minimised, so it cannot cycle.
   */
  private double ceiling = Double.POSITIVE_INFINITY;

  private int minimisations;
  private boolean stalled;

  /**
   * Starts afresh if {@code resumedMu} is zero. Otherwise takes that barrier parameter, and the
   * given multipliers as the estimate for the equalities.
   */
  public NonlinearOpening(
      Context outer, InteriorStart start, double resumedMu, double[] multipliers) {
    Evaluation at = outer.problem.evaluate(start.x());
    // What f could gain if every variable changed by its own size, in the units of μ.
    double stake = 0;
    for (int j = 0; j < start.x().length; j++) {
      stake += Math.abs(at.gradient()[j] * start.x()[j]);
    }
    double[] centre = new double[at.constraints().length];
    outer.cone.identity(centre);
    double mu = Math.max(FIRST_MU, FIRST_GAP * stake / Math.max(1, Vectors.dot(centre, centre)));
    mu = resumedMu > 0 ? resumedMu : mu;
    if (start.relaxation() > 0) {
      double degree = 1 + Vectors.dot(start.relaxed(), start.relaxed());
      double least = FIRST_PRICE * Math.max(1, Vectors.maxAbs(at.gradient()));
      // The price at which the relaxation is stationary, if the multipliers are those of an
      // iterate.
      double price =
          resumedMu > 0
              ? Vectors.dot(start.relaxed(), multipliers) + mu / start.relaxation()
              : Math.max(least, 2 * mu * degree / start.relaxation());
      elastic = new ElasticProblem(outer.problem, start.relaxed(), price);
      mu = resumedMu > 0 ? mu : Math.max(mu, FIRST_GAP * price * start.relaxation() / degree);
      context = outer.forProblem(elastic, ElasticProblem::restrict);
      outer.monitor.decide("relaxing the constraints that the start violates");
    } else {
      elastic = null;
      context = outer;
    }
    function = new BarrierFunction(context);
    function.mu = mu;
    function.weight = FIRST_WEIGHT * Math.max(1, Vectors.maxAbs(at.gradient()));
    if (resumedMu > 0) {
      function.estimate = Arrays.copyOf(multipliers, function.estimate.length);
    }
    lastViolation = function.equalityViolation(at);
    descent =
        new BarrierDescent(
            context,
            function,
            elastic == null ? start.x() : ElasticProblem.appended(start.x(), start.relaxation()));
    last = descent.point();
  }

  public boolean stalled() {
    return stalled;
  }

  /**
   * Returns the last iterate. An earlier one may have a smaller residual, but near another
   * solution.
   */
  public Solution point() {
    return elastic == null ? last : ElasticProblem.restrict(last);
  }

  /**
   * Works until a minimiser's residual in the user's units is at most {@code target}, or progress
   * stalls.
   */
  public void advance(double target) {
    while (!stalled && !context.monitor.solved() && residual > target) {
      int steps = minimise();
      boolean raised = steps < 0 || raisePenalties();
      if (!raised) {
        ceiling = function.mu / 2;
        function.mu *= steps <= 2 ? FAST_SHRINK : SHRINK;
      }
      stalled =
          Math.max(priceGrowth, weightGrowth) > HOPELESS
              || ++minimisations > MAX_MINIMISATIONS
              || (!raised && function.mu < SMALL_MU && stall.after(bestResidual));
    }
  }

  /** Returns the steps taken, or −1 if the iterates fled from feasibility and were called back. */
  private int minimise() {
    double[] origin = descent.x();
    double limit = FLIGHT * Math.max(1, violation());
    BarrierDescent.State state = BarrierDescent.State.MOVING;
    double mark = objective();
    int steps = 0;
    for (;
        state == BarrierDescent.State.MOVING && steps < MAX_STEPS && !context.monitor.solved();
        steps++) {
      context.monitor.poll();
      state = descent.step();
      context.monitor.countOpening();
      if (violation() > limit) {
        context.monitor.decide(
            "raising the penalties, as the objective draws the iterates away from feasibility");
        raisePrice();
        raiseWeight();
        descent.restartAt(origin);
        return -1;
      }
      if (steps % PERIOD == PERIOD - 1 && state == BarrierDescent.State.MOVING) {
        // Near a curved boundary a step gains about μ, so a long descent needs a larger one.
        function.mu =
            Math.max(
                function.mu,
                Math.min(Math.min(ceiling, MAX_GROWTH * function.mu), GAIN * (mark - objective())));
        mark = objective();
      }
      last = descent.point();
      residual = context.record(Snapshot.Stage.NONLINEAR_INTERIOR, last, function.mu).worst();
      bestResidual = Math.min(bestResidual, residual);
    }
    return steps;
  }

  private double objective() {
    return context.problem.evaluate(descent.x()).objective();
  }

  private double relaxation() {
    return elastic == null ? 0 : descent.x()[descent.x().length - 1];
  }

  private double violation() {
    return Math.max(
        relaxation(), function.equalityViolation(context.problem.evaluate(descent.x())));
  }

  /** Updates λ and the penalties, and tells whether feasibility must improve before μ may fall. */
  private boolean raisePenalties() {
    // At a feasible centre price·t is about μ times the barrier terms that t enters, at most.
    boolean relaxed =
        elastic != null && elastic.price() * relaxation() > 3 * function.mu * elastic.degree();
    if (relaxed) {
      raisePrice();
    }
    double violation = function.equalityViolation(context.problem.evaluate(descent.x()));
    boolean slow =
        violation > SLOW * lastViolation
            && violation > 0.01 * context.options.tolerance()
            && function.weight * violation * violation
                > 1e-6 * function.mu * Math.min(1, function.mu);
    boolean far = slow && function.weight * violation * violation > function.mu;
    if (slow) {
      raiseWeight();
    }
    lastViolation = violation;
    function.estimate = last.multipliers();
    if (relaxed || far) {
      function.mu *= MU_GROWTH;
    }
    return relaxed || far;
  }

  private void raisePrice() {
    if (elastic != null) {
      elastic.raisePrice(PENALTY_GROWTH);
      priceGrowth *= PENALTY_GROWTH;
    }
  }

  private void raiseWeight() {
    function.weight *= PENALTY_GROWTH;
    weightGrowth *= PENALTY_GROWTH;
  }
}
