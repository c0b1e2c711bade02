package org.somm.cone;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.Pattern;

/** The cone of (t, u) with t ≥ ‖u‖. It has at least two entries; one entry is an orthant. */
public record SecondOrderCone(Place place) implements BlockCone {
  @Override
  public Projection projection(Backend backend) {
    return new Frame(place);
  }

  @Override
  public double violation(double[] v, boolean dual, Backend backend) {
    return Math.max(0, tailNorm(place, v) - v[place.offset()]);
  }

  @Override
  public double[] spectrum(double[] v, boolean dual, Backend backend) {
    double tail = tailNorm(place, v);
    return new double[] {v[place.offset()] - tail, v[place.offset()] + tail};
  }

  @Override
  public Barrier barrier(Backend backend, DoubleSupplier equalityWeight) {
    return new SecondOrderBarrier(List.of(place));
  }

  @Override
  public void identity(double[] out) {
    out[place.offset()] = 1;
  }

  @Override
  public void describe(Jacobian jacobian, Pattern pattern) {
    JacobianBlock block = jacobian.block(place);
    if (block.variables().length <= AxialWeights.FEW_VARIABLES) {
      pattern.addClique(block.variables(), 0, block.variables().length);
      return;
    }
    block.describeRows(pattern);
    pattern.addOuter(block.variables(), 0, block.variables().length, false);
    pattern.addOuter(block.variables(), 0, block.variables().length, true);
  }

  @Override
  public double barrierCost(Jacobian jacobian) {
    return 2 * jacobian.block(place).streamingCost();
  }

  @Override
  public double projectionCost() {
    return 3 * Cost.SCALAR * place.length();
  }

  static double tailNorm(Place place, double[] v) {
    return Vectors.norm(v, place.offset() + 1, place.length() - 1);
  }

  /** Lemma 5.1 of the paper: W is I in the cone, 0 in its polar, and has three weights between. */
  private static final class Frame implements Projection {
    private final Place place;
    private final double[] axis;
    private boolean inside;
    private boolean polar;
    private double middle;

    Frame(Place place) {
      this.place = place;
      axis = new double[place.length() - 1];
    }

    @Override
    public void project(Vector point, Vector projected) {
      double[] z = point.read();
      double[] out = projected.modify();
      int first = place.offset();
      double head = z[first];
      double tail = tailNorm(place, z);
      inside = tail <= head;
      polar = !inside && tail <= -head;
      middle = inside ? 1 : polar ? 0 : (1 + head / tail) / 2;
      out[first] = inside ? head : middle * tail;
      for (int i = 0; i < axis.length; i++) {
        axis[i] = inside || polar ? 0 : z[first + 1 + i] / tail;
        out[first + 1 + i] = middle * z[first + 1 + i];
      }
    }

    @Override
    public FrameWeights weights(DoubleUnaryOperator phi) {
      return new AxialWeights(
          place,
          axis,
          phi.applyAsDouble(polar ? 0 : 1),
          phi.applyAsDouble(middle),
          phi.applyAsDouble(inside ? 1 : 0));
    }

    @Override
    public long activeCount() {
      return inside ? place.length() : polar ? 0 : 1;
    }

    @Override
    public void activeDirection(int k, double[] out) {
      if (inside) {
        out[place.offset() + k] = 1;
      } else {
        System.arraycopy(AxialWeights.direction(axis, 1), 0, out, place.offset(), place.length());
      }
    }
  }
}
