package org.somm.cone;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.Pattern;

/** The nonnegative orthant. The weight of a row is 1 where z ≥ 0, and 0 elsewhere. */
public record Orthant(Place place) implements BlockCone {
  @Override
  public Projection projection(Backend backend) {
    return new Signs(place, new BitSet());
  }

  @Override
  public double violation(double[] v, boolean dual, Backend backend) {
    double worst = 0;
    for (int i = place.offset(); i < place.end(); i++) {
      worst = Math.max(worst, -v[i]);
    }
    return worst;
  }

  @Override
  public double[] spectrum(double[] v, boolean dual, Backend backend) {
    return Arrays.copyOfRange(v, place.offset(), place.end());
  }

  @Override
  public long activeDirections(int nullity) {
    return nullity;
  }

  @Override
  public Barrier barrier(Backend backend, DoubleSupplier equalityWeight) {
    return new OrthantBarrier(place);
  }

  @Override
  public void identity(double[] out) {
    Arrays.fill(out, place.offset(), place.end(), 1);
  }

  @Override
  public void describe(Jacobian jacobian, Pattern pattern) {
    jacobian.block(place).describeRows(pattern);
  }

  @Override
  public double barrierCost(Jacobian jacobian) {
    return jacobian.block(place).streamingCost();
  }

  @Override
  public double projectionCost() {
    return Cost.SCALAR * place.length();
  }

  private record Signs(Place place, BitSet active) implements Projection {
    @Override
    public void project(Vector point, Vector projected) {
      double[] z = point.read();
      double[] out = projected.modify();
      for (int i = place.offset(); i < place.end(); i++) {
        active.set(i - place.offset(), z[i] >= 0);
        out[i] = Math.max(z[i], 0);
      }
    }

    @Override
    public FrameWeights weights(DoubleUnaryOperator phi) {
      double[] weights = Vectors.filled(place.length(), phi.applyAsDouble(0));
      double top = phi.applyAsDouble(1);
      for (int i = active.nextSetBit(0); i >= 0; i = active.nextSetBit(i + 1)) {
        weights[i] = top;
      }
      return new DiagonalWeights(place, weights);
    }

    @Override
    public long activeCount() {
      return active.cardinality();
    }

    @Override
    public void activeDirection(int k, double[] out) {
      out[place.offset() + active.stream().skip(k).findFirst().orElseThrow()] = 1;
    }
  }
}
