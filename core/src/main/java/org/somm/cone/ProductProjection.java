package org.somm.cone;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;

/** The projection onto a product of cones, factor by factor. */
final class ProductProjection implements Projection {
  private final Backend backend;
  private final Lanes lanes;
  private final Staging staging;
  private final List<Projection> parts;

  /** The numbers of the PSD blocks of each order, among those that work on the host. */
  private final Map<Integer, List<Integer>> byOrder = new TreeMap<>();

  /** Those that the back end has decomposed together, in the present projection. */
  private final BitSet batched = new BitSet();

  /** One of the ways to project. */
  private interface Method {
    void project(Projection part, Vector z, Vector out);
  }

  ProductProjection(List<Cone> factors, Backend backend) {
    this.backend = backend;
    lanes = new Lanes(factors, backend);
    parts = lanes.create(Cone::projection);
    staging = new Staging(factors, lanes, backend);
    for (int i = 0; i < factors.size(); i++) {
      if (factors.get(i) instanceof PsdCone block && !staging.isLarge(i)) {
        byOrder.computeIfAbsent(block.order(), unused -> new ArrayList<>()).add(i);
      }
    }
  }

  @Override
  public void project(Vector z, Vector out) {
    each(Projection::project, z, out);
  }

  @Override
  public void projectRoughly(Vector z, Vector out) {
    each(Projection::projectRoughly, z, out);
  }

  @Override
  public void projectOnly(Vector z, Vector out) {
    each(Projection::projectOnly, z, out);
  }

  private void each(Method method, Vector point, Vector projected) {
    staging.map(
        point,
        projected,
        this::decomposeBatches,
        (i, z, out) -> {
          if (batched.get(i)) {
            ((PsdProjection) parts.get(i)).finish(z, out);
          } else {
            method.project(parts.get(i), z, out);
          }
        });
  }

  private void decomposeBatches(Vector z) {
    batched.clear();
    byOrder.forEach(
        (order, members) -> {
          if (backend.batches(order, members.size())) {
            PsdProjection.decompose(
                members.stream().map(i -> (PsdProjection) parts.get(i)).toList(), z, backend);
            members.forEach(batched::set);
          }
        });
  }

  @Override
  public FrameWeights weights(DoubleUnaryOperator phi) {
    List<FrameWeights> weights = new ArrayList<>(parts.size());
    for (Projection part : parts) {
      weights.add(part.weights(phi));
    }
    return new ProductWeights(weights, lanes, staging);
  }

  @Override
  public long activeCount() {
    return (long) ProductCone.sum(parts, part -> (double) part.activeCount());
  }

  @Override
  public void activeDirection(int k, double[] out) {
    long left = k;
    for (Projection part : parts) {
      if (left < part.activeCount()) {
        part.activeDirection((int) left, out);
        return;
      }
      left -= part.activeCount();
    }
    throw new IndexOutOfBoundsException(k);
  }
}
