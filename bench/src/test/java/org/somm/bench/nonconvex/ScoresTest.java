package org.somm.bench.nonconvex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.somm.bench.nonconvex.Attempt.Subject;
import org.somm.bench.process.IpoptProcess.Run;
import org.somm.bench.targets.Figure;
import org.somm.solver.Counts;

class ScoresTest {
  private static final Subject SMALL = new Subject("small", 10, false, 100);

  /** A feasible point, after one opening iteration if there is any step. */
  private static Attempt attempt(Subject subject, String status, double objective, int steps) {
    int opening = Math.min(1, steps);
    Counts counts = new Counts(opening, 7, steps - opening, 7, 7);
    return new Attempt(subject, status, objective, true, counts, 1, "");
  }

  @Test
  void theReferenceIsHeldInTheFilesSenseAndUnsolvedProblemsRaiseTheMedian() {
    List<Figure> figures =
        Scores.nlsdp(
            List.of(
                attempt(SMALL, "optimal", 100.009, 10),
                attempt(SMALL, "optimal", 100.011, 1),
                attempt(SMALL, "inaccurate", 100, 1),
                attempt(new Subject("buckling-1", 10, false, 100), "optimal", 100.9, 20),
                attempt(new Subject("upwards", 10, true, 100), "optimal", 150, 40),
                attempt(new Subject("unknown", 10, false, Double.NaN), "optimal", 5, 60),
                attempt(new Subject("large", 3001, true, 100), "optimal", 99, 1)));
    assertThat(figures).extracting(Figure::value).containsExactly(4.0, 50.0);
    assertThat(figures).noneMatch(Figure::met);
  }

  @Test
  void aNormCountsWhateverTheStatusButOnlyAtAFeasiblePoint() {
    Attempt infeasible =
        new Attempt(SMALL, "time_limit", 1, false, new Counts(0, 0, 0, 0, 0), 1, "");
    List<Attempt> all =
        List.of(
            attempt(SMALL, "inaccurate", 105.001, 1),
            attempt(SMALL, "inaccurate", 50, 1),
            attempt(SMALL, "optimal", 105.002, 1),
            infeasible);
    assertThat(Scores.hinf(all)).extracting(Figure::value).containsExactly(1.0, 2.0);
  }

  @Test
  void fewStepsMeetNoTargetWithoutASolution() {
    Attempt solved = attempt(SMALL, "optimal", 100, 5);
    Attempt stopped = attempt(SMALL, "time_limit", 100, 5);
    Attempt slow = attempt(SMALL, "optimal", 100, 11);
    assertThat(Scores.updates(solved, slow).value()).isEqualTo(0.4);
    assertThat(Scores.updates(solved, slow).met()).isTrue();
    assertThat(Scores.updates(stopped, slow).met()).isFalse();
    assertThat(Scores.power(List.of(solved, slow))).allMatch(Figure::met);
    assertThat(Scores.power(List.of(solved, stopped))).noneMatch(Figure::met);
    assertThat(Scores.largeChain(solved, 0.01).met()).isTrue();
    assertThat(Scores.largeChain(stopped, 0.01).met()).isFalse();
  }

  @Test
  void ipoptIsComparedWhereBothSolve() {
    List<Figure> figures =
        BesideIpopt.figures(
            List.of(
                new BesideIpopt(attempt(SMALL, "optimal", 2, 16), new Run("", 1, 0)),
                new BesideIpopt(attempt(SMALL, "optimal", 0, 0), new Run("", 1, 2)),
                new BesideIpopt(attempt(SMALL, "optimal", 3, 5), new Run("", 1, 5)),
                new BesideIpopt(attempt(SMALL, "optimal", 9, 99), Run.failed("return code 2")),
                new BesideIpopt(attempt(SMALL, "inaccurate", 9, 99), new Run("", 1, 1))),
            "");
    assertThat(figures.get(0).value()).isEqualTo(4);
    assertThat(figures.get(0).notes()).anyMatch(n -> n.contains("2 are worse than Ipopt's and 1"));
    assertThat(figures.get(1).value()).isCloseTo(2, within(1e-12));
  }
}
