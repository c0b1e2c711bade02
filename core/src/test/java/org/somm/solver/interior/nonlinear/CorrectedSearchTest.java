package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.somm.linalg.Vectors;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.solver.state.Context;

/** Searches from (1, 0) along the tangent of the unit circle, which is an equality. */
class CorrectedSearchTest {
  private final Fixture at = new Fixture(circle());
  private final Iterate from = at.slacks.settle(at.x, at.at, new double[1], 0);

  /** The objective is not defined from y = 2 on. */
  private static Model circle() {
    Model model = new Model();
    Variable x = model.vector("x", 2).start(new double[] {1, 0});
    model.minimize(x.get(1).negated().plus(2).log().negated());
    model.requireEqual("circle", x.squaredNorm(), 1);
    return model;
  }

  private CorrectedSearch.Trial search(double rise, double shortest, CorrectedSearch.Test test) {
    Context context = at.context();
    NewtonModel model = new NewtonModels(context, at.structure).at(from, new double[1], 1, 1);
    return new CorrectedSearch(context, at.structure, at.slacks)
        .search(model, model.along(new double[] {0, rise}), 0, 1, shortest, test);
  }

  @Test
  void aPointThatPassesIsNotCorrected() {
    CorrectedSearch.Trial trial = search(0.3, 1e-3, (point, length) -> true);
    assertThat(trial.corrections()).isZero();
    assertThat(trial.point().x()).containsExactly(1, 0.3);
  }

  @Test
  void correctionsBendTheWholeStepBackToTheCircle() {
    CorrectedSearch.Trial trial = search(0.3, 1e-3, (point, length) -> point.violation() < 1e-3);
    assertThat(trial.length()).isEqualTo(1);
    assertThat(trial.corrections()).isPositive();
    assertThat(trial.point().x())
        .containsExactly(new double[] {Math.sqrt(0.91), 0.3}, within(1e-3));
  }

  @Test
  void aStepThatNoCorrectionCanSaveIsShortened() {
    CorrectedSearch.Trial trial = search(1.8, 1e-3, (point, length) -> point.violation() < 1e-3);
    assertThat(trial.length()).isStrictlyBetween(0.05, 1 / 1.8);
    assertThat(Vectors.norm(trial.point().x())).isCloseTo(1, within(1e-3));
  }

  @Test
  void aStepOutOfTheDomainIsShortened() {
    assertThat(search(10, 1e-3, (point, length) -> true).point().x()[1])
        .isStrictlyBetween(0.5, 2.0);
  }

  @Test
  void theSearchGivesUpAtTheShortestLength() {
    List<Double> tried = new ArrayList<>();
    CorrectedSearch.Test refusing =
        (point, length) -> {
          tried.add(length);
          return false;
        };
    assertThat(search(0.3, 0.1, refusing)).isNull();
    assertThat(tried).startsWith(1.0);
    assertThat(tried.get(tried.size() - 1)).isBetween(0.1, 0.5);
  }
}
