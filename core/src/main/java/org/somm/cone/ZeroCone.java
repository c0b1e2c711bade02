package org.somm.cone;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.Pattern;

/** The cone {0} of equalities. Its dual is the whole space, so Π and W are the identity. */
public record ZeroCone(Place place) implements BlockCone, Projection {
  @Override
  public Projection projection(Backend backend) {
    return this;
  }

  @Override
  public double violation(double[] v, boolean dual, Backend backend) {
    return dual ? 0 : Vectors.norm(v, place.offset(), place.length());
  }

  @Override
  public double[] spectrum(double[] v, boolean dual, Backend backend) {
    return new double[0];
  }

  @Override
  public long activeDirections(int nullity) {
    return place.length();
  }

  @Override
  public Barrier barrier(Backend backend, DoubleSupplier equalityWeight) {
    return new ZeroBarrier(place, equalityWeight);
  }

  @Override
  public void identity(double[] out) {}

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

  @Override
  public void project(Vector point, Vector projected) {
    double[] z = point.read();
    double[] out = projected.modify();
    System.arraycopy(z, place.offset(), out, place.offset(), place.length());
  }

  @Override
  public FrameWeights weights(DoubleUnaryOperator phi) {
    return new DiagonalWeights(place, Vectors.filled(place.length(), phi.applyAsDouble(1)));
  }

  @Override
  public long activeCount() {
    return place.length();
  }

  @Override
  public void activeDirection(int k, double[] out) {
    out[place.offset() + k] = 1;
  }
}
