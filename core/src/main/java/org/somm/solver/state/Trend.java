package org.somm.solver.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.somm.linalg.Vectors;
import org.somm.problem.Solution;

/** Remembers how large the iterates were, to tell whether they grew as they neared a solution. */
final class Trend {

  /**
   * The last stretch of a solve is that in which the error falls by this factor, and the objective
   * moves by a tenth of that many errors.
   */
  private static final double STRETCH = 300;

  /** Only iterates with at most this error belong to it. */
  private static final double NEAR = 1e-2;

  /** Their objective is within this share of the last. */
  private static final double NEAR_VALUE = 0.1;

  /** A size that is this many times smaller than the last had not yet settled. */
  private static final double STEP = 2;

  /** A size that converges changes by far less than this factor in that stretch. */
  private static final double GROWTH = 4;

  /** No more iterates than these are remembered. */
  private static final int MEMORY = 4096;

  /**
   * The last stretch.
   *
   * @param variables the factor by which the largest variable grew
   * @param multipliers the same for the multipliers
   * @param objective by how much the objective changed
   */
  record Stretch(double variables, double multipliers, double objective) {
    boolean variablesGrew() {
      return variables >= GROWTH;
    }

    boolean multipliersGrew() {
      return multipliers >= GROWTH;
    }
  }

  private record Entry(
      double error, double objective, double variables, double multipliers, boolean estimated) {
    Entry(Measured point) {
      this(
          point.residuals().worst(),
          point.objective(),
          Vectors.maxAbs(point.point().x()),
          Vectors.maxAbs(point.point().multipliers()),
          false);
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  void add(Measured point) {
    add(new Entry(point));
  }

  void add(Estimate point) {
    add(
        new Entry(
            point.residuals().worst(),
            point.objective(),
            point.variables(),
            point.multipliers(),
            true));
  }

  private void add(Entry entry) {
    if (entries.size() == MEMORY) {
      entries.subList(0, MEMORY / 2).clear();
    }
    entries.add(entry);
  }

  /**
   * Forgets the estimates if a fetched point shows that presolve has hidden its largest entries.
   */
  void check(Estimate estimate, Solution point) {
    if (!agree(estimate.variables(), point.x())
        || !agree(estimate.multipliers(), point.multipliers())) {
      entries.removeIf(Entry::estimated);
    }
  }

  private static boolean agree(double estimate, double[] values) {
    return Math.abs(Vectors.maxAbs(values) - estimate) <= NEAR_VALUE * estimate;
  }

  /** Returns the stretch that led to the given point, which need not be the last. */
  Stretch before(Measured point, double tolerance) {
    Entry end = new Entry(point);
    int last = entries.size() - 1;
    for (int k = last; k >= 0; k--) {
      last = distance(entries.get(k), end) < distance(entries.get(last), end) ? k : last;
    }
    double moved = STRETCH / 10 * Math.max(end.error, tolerance) * Math.abs(end.objective);
    List<Entry> stretch = new ArrayList<>(List.of(end));
    for (int k = last - 1; k >= 0; k--) {
      Entry entry = entries.get(k);
      if (entry.error <= NEAR
          && distance(entry, end) <= NEAR_VALUE * (1 + Math.abs(end.objective))) {
        stretch.add(entry);
        if (entry.error > STRETCH * end.error
            && distance(entry, end) > moved
            && stretch.size() > 3) {
          break;
        }
      }
    }
    return new Stretch(
        growth(stretch, Entry::variables),
        growth(stretch, Entry::multipliers),
        distance(stretch.get(stretch.size() - 1), end));
  }

  private static double distance(Entry a, Entry b) {
    return Math.abs(a.objective - b.objective);
  }

  /** Returns the growth over a stretch that is listed from its end, or 1 if it came in one jump. */
  private static double growth(List<Entry> stretch, ToDoubleFunction<Entry> size) {
    double after = size.applyAsDouble(stretch.get(0));
    double before = size.applyAsDouble(stretch.get(stretch.size() - 1));
    long between =
        stretch.stream()
            .mapToDouble(size)
            .filter(each -> each > before && each < after / STEP)
            .count();
    return before > 0 && between > 0 ? after / before : 1;
  }
}
