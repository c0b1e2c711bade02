package org.somm.solver.interior.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.somm.linalg.Vectors;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Lagrangian;
import org.somm.solver.interior.InteriorSystem.Direction;
import org.somm.solver.newton.ShiftedFactor;

class NewtonModelTest {
  private static final double MU = 0.3;

  private final Fixture at = new Fixture(model());
  private final Iterate point = at.slacks.settle(at.x, at.at, at.slacks.first(at.g, at.bounds), 0);
  private final NewtonModels models = new NewtonModels(at.context(), at.structure);

  /** The multipliers of the equality and of the two inequalities. */
  private final double[] y = {0.2, 0.5, 0.7};

  /** Has negative curvature along the last variable, which is not constrained. */
  private static Model model() {
    Model model = new Model();
    Variable x = model.vector("x", 3).start(new double[] {1, 0.5, 0.1});
    model.minimize(x.get(0).exp().plus(x.get(1).pow(2)).minus(x.get(2).pow(2).times(5)));
    model.requireEqual("equality", x.get(0).times(x.get(1)), 1);
    model.requireAtMost("disc", x.slice(0, 2).squaredNorm(), 4);
    model.requireAtLeast("violated", x.get(0).minus(x.get(1)), 1);
    return model;
  }

  private NewtonModel newton() {
    models.barrier.setSlack(point.slack());
    models.barrier.setMultiplier(y);
    return models.at(point, y, MU, 0);
  }

  private double[] linearChange(Direction step) {
    double[] change = new double[y.length];
    at.at.jacobian().apply(step.x(), change);
    return Vectors.plus(change, -1, step.slack());
  }

  @Test
  void theStepSolvesTheShiftedNewtonEquations() {
    NewtonModel model = newton();
    assertThat(models.wasIndefinite()).isTrue();
    Direction step = model.toward(MU, point.residual(), null);

    assertThat(linearChange(step))
        .containsExactly(Vectors.times(-1, point.residual()), within(1e-5));
    double[] s = point.slack();
    assertThat(step.slack()[0]).isZero();
    for (int i : at.structure.inequalities) {
      assertThat(s[i] * (y[i] + step.y()[i]) + y[i] * step.slack()[i]).isCloseTo(MU, within(1e-5));
    }
    double[] pulled = Vectors.plus(y, -MU, point.pull());
    double[] stationarity = new double[3];
    at.at.hessian(pulled).apply(step.x(), stationarity);
    Vectors.addScaled(
        1, Lagrangian.gradient(at.at, Vectors.plus(pulled, 1, step.y())), stationarity);
    double[] metric = ShiftedFactor.relativeTo(at.x);
    Arrays.setAll(stationarity, j -> stationarity[j] + model.shift() * metric[j] * step.x()[j]);
    assertThat(stationarity).containsExactly(new double[3], within(1e-5));
  }

  @Test
  void theSlopeIsThatOfTheBarrierObjective() {
    NewtonModel model = newton();
    Direction step = model.toward(MU, point.residual(), null);
    double difference = (value(step, 1e-7) - value(step, -1e-7)) / 2e-7;
    assertThat(model.slope(step, MU)).isCloseTo(difference, withinPercentage(1e-3));
  }

  private double value(Direction step, double length) {
    double[] x = Vectors.plus(at.x, length, step.x());
    double[] slack = Vectors.plus(point.slack(), length, step.slack());
    return at.slacks.settle(x, at.problem.evaluate(x), slack, 0).measures().value(MU);
  }

  @Test
  void anAbsorbingStepCancelsTheRemainder() {
    double[] remainder = {0.3, -0.1, 0};
    assertThat(linearChange(newton().absorbing(remainder)))
        .containsExactly(Vectors.times(-1, remainder), within(1e-3));
  }

  @Test
  void theBendPointsDownhillAlongTheNegativeCurvature() {
    ShiftedFactor.Bend bend = newton().bend(MU);
    assertThat(bend.direction())
        .containsExactly(new double[] {0, 0, Math.sqrt(1.01)}, within(1e-4));
    assertThat(bend.curvature()).isCloseTo(-10.1, within(1e-3));
  }

  @Test
  void aCutStepDampsTheNextAndWholeStepsLiftTheDamping() {
    models.adapt(0.01, 1e4);
    assertThat(newton().shift()).isGreaterThan(1e3);
    assertThat(models.wasIndefinite()).isFalse();
    for (int k = 0; k < 30; k++) {
      models.adapt(1, 1e4);
    }
    assertThat(newton().shift()).isLessThan(1e3);
    assertThat(models.wasIndefinite()).isTrue();
  }
}
