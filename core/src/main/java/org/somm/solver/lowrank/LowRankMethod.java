package org.somm.solver.lowrank;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.somm.linalg.Factor;
import org.somm.linalg.LongLanczos;
import org.somm.linalg.RowProducts;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.problem.Solution;
import org.somm.solver.Options;
import org.somm.solver.state.Monitor;
import org.somm.solver.state.Stall;

/**
 * The second-order method of multipliers on a {@link FactorProblem} (Burer and Monteiro 2003;
 * Journée, Bach, Absil and Sepulchre 2010). It minimises φ by trust-region Newton steps, and then
 * either adds a column along a negative eigenvalue of the slack, or updates the multipliers.
 */
public final class LowRankMethod {
  /** A small penalty keeps φ nearly quadratic while the iterates are far from a solution. */
  private static final double FIRST_PENALTY = 0.25;

  private static final double PENALTY_GROWTH = 4;
  private static final double MOST_PENALTY = 1e8;

  /** The penalty rises unless an update cuts the violation to this share. */
  private static final double ENOUGH = 0.3;

  /** ρ, as a multiple of the penalty. */
  private static final double REGULARISATION = 30;

  /** Each minimisation cuts the stationarity to this share of the error before it. */
  private static final double STAGE = 0.1;

  /**
   * The Newton matrix is shifted by this share of the stationarity, as φ is flat along rotations of
   * R.
   */
  private static final double SHIFT = 0.1;

  /** An eigenvalue of the slack is negative in earnest below this multiple of the stationarity. */
  private static final double SIGNIFICANT = 5;

  private static final int MAX_NEWTON = 60;

  /** Minimisations without a halving of the error. */
  private static final int PATIENCE = 12;

  private static final int LEAST_LANCZOS = 40;

  private final FactorProblem problem;
  private final Monitor monitor;
  private final Options options;
  private final Backend backend;
  private final UnaryOperator<Solution> toUser;
  private double[] x;
  private double penalty;
  private FactorPoint at;
  private double radius;
  private double spent;
  private int products;

  /** How far the slack was last seen to be outside its cone. */
  private double outside;

  /**
   * Starts from a point of the program, or from a random factor if its multipliers are zero.
   *
   * @param penalty that of an earlier run, or zero
   */
  public LowRankMethod(
      FactorProblem problem,
      Solution start,
      double penalty,
      UnaryOperator<Solution> toUser,
      Options options,
      Backend backend,
      Monitor monitor) {
    this.problem = problem;
    this.toUser = toUser;
    this.options = options;
    this.backend = backend;
    this.monitor = monitor;
    this.penalty = penalty > 0 ? penalty : FIRST_PENALTY;
    x = problem.multipliers(start);
    Factor given = problem.factor(start);
    boolean cold = Vectors.isZero(given.entries());
    double[] factor =
        cold ? new double[Math.multiplyExact(problem.nodes, problem.firstRank())] : given.entries();
    int rank = factor.length / problem.nodes;
    SplittableRandom random = new SplittableRandom(1);
    for (int a = 0; a < problem.nodes; a++) {
      boolean empty = Vectors.norm(factor, a * rank, rank) == 0;
      for (int k = 0; k < rank && empty && (cold || problem.spheres.of[a] >= 0); k++) {
        factor[a * rank + k] = random.nextGaussian() / Math.sqrt(rank);
      }
    }
    problem.spheres.retract(factor, rank);
    at = pointAt(factor, x, penalty > 0 || !cold ? 0 : this.penalty);
    radius = Math.sqrt(problem.nodes) / 4;
  }

  private FactorPoint pointAt(double[] factor, double[] multipliers, double weight) {
    return new FactorPoint(problem, factor, multipliers, weight, backend.threads());
  }

  /** Runs until the problem is solved, progress stalls, or the given operations have been spent. */
  public void run(double allowance) {
    Stall stall = new Stall(PATIENCE);
    at = pointAt(at.factor, x, penalty);
    double target = STAGE * at.stationarity();
    double violation = Double.POSITIVE_INFINITY;
    do {
      minimise(target, allowance);
      if (monitor.solved() || spent > allowance) {
        return;
      }
      if (!changeRank()) {
        return;
      }
      if (problem.hasGeneral()) {
        boolean slow =
            at.infeasibility() > ENOUGH * violation && at.infeasibility() > at.stationarity();
        violation = at.infeasibility();
        update(slow);
      }
      target =
          STAGE
              * Math.min(
                  problem.hasGeneral() ? Math.max(violation, target) : target, at.stationarity());
    } while (!stall.after(Math.max(Math.max(outside, target), at.infeasibility())));
  }

  private void minimise(double target, double allowance) {
    for (int k = 0;
        k < MAX_NEWTON && at.stationarity() > target && spent <= allowance && !monitor.solved();
        k++) {
      double stationarity = at.stationarity();
      double share = Math.min(0.3, Math.max(0.5 * target / stationarity, Math.sqrt(stationarity)));
      TruncatedCg.Step step = solve(new FactorHessian(at, penalty), penalty, at.gradient, share);
      FactorPoint next = pointAt(at.moved(step.direction()), x, penalty);
      double rounding = 100 * Math.ulp(Math.abs(at.value) + problem.nodes);
      double ratio = (at.value - next.value + rounding) / (2 * step.decrease() + rounding);
      if (!(ratio > 0.25)) {
        radius = step.length() / 4;
      } else if (ratio > 0.75 && step.onBoundary()) {
        radius *= 2;
      }
      if (ratio > 0.05) {
        outside *= Math.min(1, next.stationarity() / stationarity);
        at = next;
      }
      record();
    }
  }

  private TruncatedCg.Step solve(
      FactorHessian hessian, double weight, double[] gradient, double share) {
    monitor.poll();
    monitor.tally.countSystem();
    return TruncatedCg.solve(
        hessian,
        hessian.iteration(backend, at.diagonal(weight), gradient),
        radius,
        SHIFT * Math.min(1, at.stationarity()),
        share,
        this::countProduct);
  }

  private void countProduct() {
    monitor.poll();
    monitor.tally.countProduct();
    products++;
    spent += problem.productCost(at.rank);
  }

  private void record() {
    double estimate = Math.max(outside, at.stationarity()) * problem.slackUnit();
    monitor.recordFactored(toUser.apply(problem.toProgram(at)), penalty, estimate);
  }

  /**
   * Drops idle columns, or adds some if the slack is indefinite. Tells whether there was room for
   * that.
   */
  private boolean changeRank() {
    // A tenth of the work goes to this, and a harder minimisation means a harder eigenvalue too.
    LongLanczos lanczos = new LongLanczos(at.slack, monitor.iterations());
    lanczos.advanceTo(LEAST_LANCZOS + products * at.rank / 12);
    products = 0;
    outside = Math.max(0, -lanczos.value());
    Columns columns = new Columns(at, backend);
    // The next update moves the slack by about this much anyway.
    double unsettled = penalty * Vectors.norm(at.violation) / Math.sqrt(problem.nodes);
    if (outside <= SIGNIFICANT * at.stationarity() + unsettled) {
      int rank = RowProducts.padded(columns.used + 1);
      at = rank < at.rank ? pointAt(columns.resized(rank), x, penalty) : at;
      return true;
    }
    int rank = columns.used < at.rank ? at.rank : RowProducts.padded(at.rank + at.rank / 4 + 1);
    if (rank > at.rank) {
      if (at.rank >= problem.mostRank() || problem.bytes(rank) > Runtime.getRuntime().maxMemory()) {
        return outside <= at.infeasibility() || at.rank >= problem.mostRank();
      }
      monitor.decide("raising the rank to %d, as the slack is indefinite", rank);
    }
    double[] vector = lanczos.vector();
    for (double length = Math.sqrt(problem.nodes) / 4; length > 1e-8; length /= 3) {
      FactorPoint next = pointAt(columns.extended(rank, vector, length), x, penalty);
      if (next.value < at.value - 0.25 * outside * length * length) {
        at = next;
        radius = Math.max(radius, length);
        break;
      }
    }
    return true;
  }

  /**
   * Takes the regularised second-order step, which is one Newton system at the penalty c + ρ, if
   * that lowers the residuals. Otherwise x⁺ becomes x.
   */
  private void update(boolean slow) {
    monitor.tally.countUpdate();
    double[] factor = at.factor;
    double[] next = at.multipliers;
    boolean secondOrder = false;
    if (options.update() != Options.Update.FIRST_ORDER) {
      double stiff = (1 + REGULARISATION) * penalty;
      FactorHessian hessian = new FactorHessian(at, stiff);
      FactorPoint pushed = pointAt(factor, x, stiff);
      TruncatedCg.Step step = solve(hessian, stiff, pushed.gradient, 0.01);
      double[] trial = Vectors.plus(pushed.multipliers, stiff, hessian.change(step.direction()));
      FactorPoint there = pointAt(at.moved(step.direction()), trial, 0);
      secondOrder = !step.onBoundary() && error(there) < error(at);
      factor = secondOrder ? there.factor : factor;
      next = secondOrder ? trial : next;
    }
    x = next;
    penalty = slow ? Math.min(MOST_PENALTY, PENALTY_GROWTH * penalty) : penalty;
    at = pointAt(factor, x, penalty);
  }

  private double error(FactorPoint point) {
    return Math.hypot(point.slope, penalty * Vectors.norm(point.violation));
  }
}
