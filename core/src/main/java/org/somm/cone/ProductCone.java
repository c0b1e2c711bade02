package org.somm.cone;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.factor.Pattern;

/** A product of cones, whose stretches follow one another in the stacked vector. */
public record ProductCone(List<Cone> factors) implements Cone {
  /** Runs of second-order cones are cut at this many, so that threads can share them. */
  private static final int LONGEST_RUN = 1_000;

  @Override
  public Projection projection(Backend backend) {
    return new ProductProjection(factors, backend);
  }

  @Override
  public double violation(double[] v, boolean dual, Backend backend) {
    double worst = 0;
    for (Cone factor : factors) {
      worst = Math.max(worst, factor.violation(v, dual, backend));
    }
    return worst;
  }

  @Override
  public Barrier barrier(Backend backend, DoubleSupplier equalityWeight) {
    List<Cone> parts = withRuns();
    Lanes lanes = new Lanes(parts, backend);
    return new ProductBarrier(
        lanes.create(
            (part, own) ->
                part instanceof ProductCone run && run.isRun()
                    ? new SecondOrderBarrier(
                        run.factors.stream().map(cone -> ((SecondOrderCone) cone).place()).toList())
                    : part.barrier(own, equalityWeight)),
        lanes);
  }

  /** Returns the factors, with second-order cones that follow one another gathered in products. */
  private List<Cone> withRuns() {
    List<Cone> parts = new ArrayList<>();
    for (int from = 0, to; from < factors.size(); from = to) {
      to = from + 1;
      while (to < Math.min(factors.size(), from + LONGEST_RUN)
          && factors.get(to - 1) instanceof SecondOrderCone before
          && factors.get(to) instanceof SecondOrderCone next
          && before.place().end() == next.place().offset()) {
        to++;
      }
      parts.add(to - from == 1 ? factors.get(from) : new ProductCone(factors.subList(from, to)));
    }
    return parts;
  }

  private boolean isRun() {
    return factors.stream().allMatch(SecondOrderCone.class::isInstance);
  }

  @Override
  public boolean isSymmetric() {
    return factors.stream().allMatch(Cone::isSymmetric);
  }

  /** Returns the factors of a product of constraints. */
  public List<BlockCone> blocks() {
    return factors.stream().map(BlockCone.class::cast).toList();
  }

  @Override
  public void identity(double[] out) {
    for (Cone factor : factors) {
      factor.identity(out);
    }
  }

  @Override
  public void describe(Jacobian jacobian, Pattern pattern) {
    for (Cone factor : factors) {
      factor.describe(jacobian, pattern);
    }
  }

  @Override
  public double barrierCost(Jacobian jacobian) {
    return sum(factors, factor -> factor.barrierCost(jacobian));
  }

  @Override
  public double projectionCost() {
    return sum(factors, Cone::projectionCost);
  }

  static <T> double sum(List<T> parts, ToDoubleFunction<T> term) {
    double sum = 0;
    for (T part : parts) {
      sum += term.applyAsDouble(part);
    }
    return sum;
  }
}
