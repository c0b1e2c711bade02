package org.somm.bench;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.somm.bench.nonconvex.Attempt;
import org.somm.bench.nonconvex.Family;
import org.somm.bench.nonconvex.Survey;
import org.somm.bench.targets.Figure;

/** Prints a line for each solve, and then each figure beside its target. */
final class NonconvexTable implements Survey.Progress {
  private static final String LINE = "%-11s %-21s %-18s %15s %15s %8s %6s %8s  %s";
  private static final String FIGURE = "%-11s %-7s %8s %9s  %s";

  private final PrintWriter out;
  private final List<String> faults = new ArrayList<>();

  NonconvexTable(PrintWriter out) {
    this.out = out;
    print(
        LINE,
        "row",
        "problem",
        "status",
        "objective",
        "reference",
        "feasible",
        "steps",
        "seconds",
        "");
  }

  @Override
  public void ended(Family family, Attempt attempt, String remark) {
    String name = attempt.subject().name();
    if (!attempt.fault().isEmpty()) {
      faults.add(family + " " + name + ": " + attempt.fault());
    }
    print(
        LINE,
        family,
        name,
        attempt.status(),
        ControlCommand.number("%.9g", attempt.objective()),
        ControlCommand.number("%.9g", attempt.subject().reference()),
        attempt.feasible() ? "yes" : "no",
        attempt.steps(),
        ControlCommand.number("%.2f", attempt.seconds()),
        (remark + " " + attempt.fault()).strip());
  }

  /**
   * Prints the summary, and tells whether all is well.
   *
   * @param whole whether the rows had all their problems, without which a target means nothing
   */
  boolean summarise(Map<Family, List<Figure>> rows, boolean whole, String checking) {
    out.println();
    print(FIGURE, "row", "", "measured", "target", "");
    rows.forEach((family, figures) -> figures.forEach(figure -> print(family, figure, whole)));
    out.println();
    print("%s", checking);
    print("faults: %d", faults.size());
    faults.forEach(fault -> print("  %s", fault));
    return faults.isEmpty()
        && (!whole || rows.values().stream().flatMap(List::stream).allMatch(Figure::met));
  }

  private void print(Family family, Figure figure, boolean whole) {
    String verdict = figure.met() ? "met" : "MISSED";
    String target = figure.relation() + " " + brief(figure.target());
    print(
        FIGURE, family, whole ? verdict : "partial", brief(figure.value()), target, figure.what());
    figure.notes().forEach(note -> print(FIGURE, "", "", "", "", "  " + note));
  }

  private void print(String layout, Object... cells) {
    out.println(Main.printable(String.format(Locale.ROOT, layout, cells)).stripTrailing());
    out.flush();
  }

  private static String brief(double value) {
    return ControlCommand.number("%.3f", value).replaceFirst("\\.?0+$", "");
  }
}
