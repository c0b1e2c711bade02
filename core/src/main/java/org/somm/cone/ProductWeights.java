package org.somm.cone;

import java.util.List;
import org.somm.linalg.dense.Vector;
import org.somm.linalg.factor.Assembly;

/** The weights of a product of cones, factor by factor. */
record ProductWeights(List<FrameWeights> parts, Lanes lanes, Staging staging)
    implements FrameWeights {
  @Override
  public void apply(double[] v, double[] out) {
    lanes.forEach(i -> parts.get(i).apply(v, out));
  }

  @Override
  public void apply(Vector v, Vector out, boolean rough) {
    staging.map(v, out, unused -> {}, (i, in, to) -> parts.get(i).apply(in, to, rough));
  }

  @Override
  public void assemble(Jacobian jacobian, Assembly assembly) {
    for (Weights part : parts) {
      part.assemble(jacobian, assembly);
    }
  }

  @Override
  public void releaseJacobian() {
    parts.forEach(FrameWeights::releaseJacobian);
  }

  @Override
  public void addProduct(Jacobian jacobian, double[] v, double[] out, boolean rough) {
    for (FrameWeights part : parts) {
      part.addProduct(jacobian, v, out, rough);
    }
  }

  @Override
  public void addDiagonal(Jacobian jacobian, double[] out) {
    for (FrameWeights part : parts) {
      part.addDiagonal(jacobian, out);
    }
  }

  @Override
  public void diagonal(double[] out) {
    for (FrameWeights part : parts) {
      part.diagonal(out);
    }
  }

  @Override
  public double productCost(Jacobian jacobian) {
    return ProductCone.sum(parts, part -> part.productCost(jacobian));
  }

  @Override
  public double assemblyCost(Jacobian jacobian) {
    return ProductCone.sum(parts, part -> part.assemblyCost(jacobian));
  }
}
