package org.somm.solver.state;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;

/** Keeps those points of a solve that might be returned, in the user's units. */
final class Candidates {

  /** After this many points in a row with a lagging residual, the units are in doubt. */
  private static final int PATIENCE = 3;

  private final KktCheck check;
  private final double tolerance;
  private final boolean convex;
  private @Nullable Measured best;
  private @Nullable Measured last;
  private boolean keepsLast;
  private int lagging;

  /** The feasible point of least objective, and the point of least violation. */
  private @Nullable Measured feasible;

  private @Nullable Measured nearest;

  /** The points still on a device that may matter: the best, the most feasible and the last. */
  private final List<Estimate> waiting = new ArrayList<>();

  Candidates(KktCheck check, double tolerance, boolean convex) {
    this.check = check;
    this.tolerance = tolerance;
    this.convex = convex;
  }

  /** Measures a point, whose slack and multipliers may be known to lie in their cones. */
  Measured consider(Solution point, boolean inCones) {
    if (!waiting.isEmpty()) {
      double error = check.estimate(point).error();
      settle(each -> each.residuals().worst() < error || isFirstFeasible(each));
    }
    boolean trusted = !check.isWary();
    return keep(inCones ? check.estimate(point) : check.verify(point), trusted);
  }

  /**
   * Keeps a point unmeasured, and returns true, if by its estimate it is neither a solution nor
   * held back by one residual alone.
   */
  boolean defer(Estimate point) {
    Residuals residuals = point.residuals();
    double error = check.wantsOnlyFeasibility() ? residuals.primal() : residuals.worst();
    if (check.isWary()
        || !Double.isFinite(residuals.worst())
        || error <= tolerance
        || isLagging(residuals, error)) {
      return false;
    }
    waiting.add(point);
    Estimate least = Collections.min(waiting, comparingDouble(each -> each.residuals().worst()));
    Estimate inside = Collections.min(waiting, comparingDouble(each -> each.residuals().primal()));
    waiting.retainAll(List.of(least, isFirstFeasible(inside) ? inside : least, point));
    return true;
  }

  private boolean isFirstFeasible(Estimate point) {
    return feasible == null && point.residuals().primal() <= tolerance;
  }

  /**
   * Fetches and measures the points that were deferred. Only {@link #bestError} sees them before.
   */
  void settle() {
    settle(each -> true);
  }

  private void settle(Predicate<Estimate> matters) {
    List<Estimate> fetched = waiting.stream().filter(matters).toList();
    waiting.clear();
    fetched.forEach(each -> consider(each.point().get(), true));
  }

  /**
   * Measures a point of a thin problem, whose sparse matrices are about this far outside their
   * cones.
   */
  Measured consider(Solution point, double outside) {
    Measured measured = check.estimate(point, outside);
    last = check.mightPass(measured) ? check.verify(measured) : measured;
    best = best == null || last.error() <= best.error() ? last : best;
    return last;
  }

  private Measured keep(Measured first, boolean trusted) {
    Measured measured = first;
    // Where rounding is in play, an estimate is not enough to displace the best point.
    boolean displaces = check.isWary() && measured.error() <= Math.min(bestError(), Shortfall.NEAR);
    if (!measured.verified() && (displaces || check.mightPass(measured))) {
      Measured verified = check.verify(measured);
      // What verifying changes may have made a failing point worse.
      measured =
          !displaces && measured.error() > tolerance && measured.error() < verified.error()
              ? measured
              : verified;
    }
    if (trusted && check.isWary()) {
      regauge();
    }
    lagging = isLagging(measured.residuals(), measured.error()) ? lagging + 1 : 0;
    if (lagging == PATIENCE && !check.isWary()) {
      beWary();
      measured = check.verify(first.point());
    }
    check.yardstick.note(measured.objective());
    last = measured;
    if (isFeasible(measured)
        && (feasible == null || measured.objective() <= feasible.objective())) {
      feasible = measured;
    }
    if (nearest == null || measured.distance() <= nearest.distance()) {
      nearest = measured;
    }
    if (best == null || measured.error() <= best.error()) {
      best = measured;
    }
    return measured;
  }

  /** Judges every point by its own sizes too, the earlier ones included. */
  void beWary() {
    if (!check.isWary()) {
      check.beWary();
      regauge();
    }
  }

  private void regauge() {
    best = best == null ? null : best.verified() ? check.gauged(best) : check.verify(best.point());
    feasible = feasible == null ? null : check.gauged(feasible);
    feasible = feasible != null && isFeasible(feasible) ? feasible : null;
  }

  /**
   * Tells whether one residual alone fails and gains nothing, as when it is rounding in large
   * units.
   */
  private boolean isLagging(Residuals residuals, double error) {
    return error > 0.9 * bestError()
        && DoubleStream.of(residuals.primal(), residuals.dual(), residuals.gap())
                .filter(each -> each <= tolerance)
                .count()
            == 2;
  }

  private boolean isFeasible(Measured point) {
    return point.judged().primal() <= tolerance;
  }

  boolean solved() {
    return best != null && !keepsLast && best.verified() && best.error() <= tolerance;
  }

  @Nullable Measured best() {
    return best;
  }

  double bestError() {
    double least = best == null ? Double.POSITIVE_INFINITY : best.error();
    for (Estimate each : waiting) {
      least = Math.min(least, each.residuals().worst());
    }
    return least;
  }

  void keepLast() {
    best = last;
    keepsLast = true;
  }

  void forgetBest() {
    best = null;
    keepsLast = false;
  }

  boolean hasFeasible() {
    return feasible != null;
  }

  /** Tells whether a point was feasible by its own sizes too. */
  boolean hasTrulyFeasible() {
    return feasible != null
        && Stream.of(feasible, nearest, best)
            .anyMatch(point -> point != null && isFeasible(check.gauged(point)));
  }

  /** Tells whether these hold the better answer: by objective if both are solutions. */
  boolean isBetterThan(Candidates other) {
    if (best == null || other.best == null || !solved() || !other.solved()) {
      boolean byResidual = solved() || other.solved() || hasFeasible() == other.hasFeasible();
      return byResidual ? bestError() < other.bestError() : hasFeasible();
    }
    return best.objective()
        < other.best.objective() - 10 * tolerance * (1 + Math.abs(best.objective()));
  }

  /**
   * Returns the useful point, and the last one too if no point was feasible and the start may be
   * the best.
   */
  Stream<Measured> telling() {
    return Stream.of(useful(), convex && feasible == null ? last : null).filter(Objects::nonNull);
  }

  /**
   * Returns the point to hand to the user. That is the one of least residual if the problem is
   * convex, where the residuals bound the error. Otherwise it is the best feasible point, and
   * failing that one near a solution, or else the one nearest to feasible.
   */
  @Nullable Measured useful() {
    if (best == null || convex || keepsLast) {
      return best;
    }
    boolean near = best.error() <= Math.max(Shortfall.NEAR, tolerance);
    if (feasible == null) {
      return near ? best : nearest;
    }
    double excess = (best.objective() - feasible.objective()) / (1 + Math.abs(best.objective()));
    boolean asGood = near || excess <= Shortfall.NEAR;
    return asGood && isFeasible(best) ? best : feasible;
  }
}
