package org.somm.bench.nonconvex;

import java.util.List;
import java.util.function.Predicate;
import org.somm.bench.targets.Figure;

/** The targets of the rows that have no peer, and how attempts count towards them. */
final class Scores {
  /** An objective is at its reference within this share. That covers one given to five digits. */
  static final double MATCH = 1e-4;

  /** A column has other local minima close to the best known. */
  private static final double BUCKLING_MATCH = 1e-2;

  /** Steps are counted up to the first number of variables, and updates compared above the next. */
  private static final int MODERATE = 3000;

  static final int LARGE = 7000;

  private Scores() {}

  static List<Figure> nlsdp(List<Attempt> all) {
    double[] steps =
        all.stream()
            .filter(one -> one.subject().variables() <= MODERATE)
            .mapToDouble(one -> isSolved(one) ? one.steps() : Double.POSITIVE_INFINITY)
            .sorted()
            .toArray();
    Figure count = solved(all, all.size());
    if (steps.length == 0) {
      return List.of(count);
    }
    double median = (steps[(steps.length - 1) / 2] + steps[steps.length / 2]) / 2;
    String what = "median steps, on the " + steps.length + " of up to " + MODERATE + " variables";
    return List.of(count, Figure.atMost(what, median, 45));
  }

  static List<Figure> lq(List<Attempt> all) {
    return List.of(solved(all, 74));
  }

  static List<Figure> hinf(List<Attempt> all) {
    return List.of(
        count("optimal", all, Attempt::isOptimal, 40),
        count("feasible with gamma <= 1.05 (reference + 0.001)", all, Scores::isNearNorm, 60));
  }

  static List<Figure> power(List<Attempt> all) {
    int most = all.stream().mapToInt(Attempt::steps).max().orElse(0);
    return List.of(
        solved(all, all.size()),
        Figure.atMost("most steps", most, 100)
            .given(all.stream().allMatch(Scores::isSolved), "not all are solved"));
  }

  static List<Figure> control(List<Attempt> all) {
    long near = all.stream().filter(Scores::isNearNorm).count();
    return List.of(
        count("optimal", all, Attempt::isOptimal, 60)
            .note("%d have a norm <= 1.05 (reference + 0.001)", near));
  }

  static Figure noOpening(List<Attempt> all) {
    return solved(all, all.size());
  }

  /** A first-order solve that stops early needs at least its count, so the ratio is a bound. */
  static Figure updates(Attempt second, Attempt first) {
    double ratio = (double) second.counts().newton() / first.counts().newton();
    String what = "Newton systems, second-order over first-order, on " + second.subject().name();
    Figure figure =
        Figure.atMost(what, ratio, 0.5)
            .given(isSolved(second), "the second-order update does not solve it");
    return first.isOptimal() ? figure : figure.note("first-order is not optimal, and needs more");
  }

  static Figure largeChain(Attempt chain, double eigSeconds) {
    String what = "eig to solve " + chain.subject().name() + " in a 2 GB heap";
    return Figure.atMost(what, chain.seconds() / eigSeconds, 1000)
        .note("one eig takes %.3g s", eigSeconds)
        .given(chain.isOptimal(), "it is not solved");
  }

  static Figure count(String what, List<Attempt> all, Predicate<Attempt> counts, int target) {
    long count = all.stream().filter(counts).count();
    return Figure.atLeast("of " + all.size() + " " + what, (double) count, target);
  }

  private static Figure solved(List<Attempt> all, int target) {
    Figure figure = count("optimal at the reference or better", all, Scores::isSolved, target);
    long unknown = all.stream().filter(one -> Double.isNaN(one.subject().reference())).count();
    return unknown == 0
        ? figure
        : figure.note("%d without a reference, to be only optimal", unknown);
  }

  private static boolean isSolved(Attempt one) {
    return one.reaches(one.subject().name().startsWith("buckling") ? BUCKLING_MATCH : MATCH);
  }

  private static boolean isNearNorm(Attempt one) {
    return one.feasible() && one.objective() <= 1.05 * (one.subject().reference() + 0.001);
  }
}
