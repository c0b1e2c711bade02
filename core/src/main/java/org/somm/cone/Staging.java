package org.somm.cone;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Parallel;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Vector;

/**
 * Hands each factor of a product its stacked vectors. The large PSD blocks take them wherever they
 * are. The other factors work on the host, and only their stretches are brought from a device.
 */
final class Staging {
  /** A smaller block is not worth a device's calls, even beside one that is. */
  private static final int LARGE_ORDER = 128;

  /** Nor is one below this order, even if it is the largest. Such blocks go in batches. */
  private static final int LEAST_ORDER = 33;

  /** Overwrites one factor's stretch of {@code out}. */
  interface Action {
    void apply(int factor, Vector in, Vector out);
  }

  private final Lanes lanes;
  private final Backend backend;
  private final BitSet large = new BitSet();
  private final List<Place> places = new ArrayList<>();
  private @Nullable Vector hostIn;
  private @Nullable Vector hostOut;

  Staging(List<Cone> factors, Lanes lanes, Backend backend) {
    this.lanes = lanes;
    this.backend = backend;
    int largest = 0;
    for (Cone factor : factors) {
      largest = Math.max(largest, factor instanceof PsdCone block ? block.order() : 0);
    }
    // A device serves one thread.
    for (int i = 0; i < factors.size() && lanes.count() == 1; i++) {
      if (factors.get(i) instanceof PsdCone block
          && block.order() >= Math.max(LEAST_ORDER, Math.min(largest, LARGE_ORDER))) {
        large.set(i);
        places.add(block.place());
      }
    }
  }

  boolean isLarge(int factor) {
    return large.get(factor);
  }

  /**
   * Runs an action for each factor.
   *
   * @param prepare is first given the argument of the factors on the host
   */
  void map(Vector in, Vector out, Consumer<Vector> prepare, Action action) {
    if (large.isEmpty() || !(in.isOnDevice() || out.isOnDevice())) {
      // Threads may share the vectors only once these are on the host.
      in.read();
      out.overwrite();
      small(in, out, prepare, action);
    } else {
      if (hostIn == null || hostOut == null) {
        hostIn = Vector.zeros(backend, in.length());
        hostOut = Vector.zeros(backend, in.length());
      }
      Vector from = hostIn;
      Vector to = hostOut;
      forEachGap(in, (start, end) -> in.column().readStretch(start, end - start, from.overwrite()));
      small(from, to, prepare, action);
      forEachGap(out, (start, end) -> out.column().writeStretch(to.read(), start, end - start));
    }
    for (int i = large.nextSetBit(0); i >= 0; i = large.nextSetBit(i + 1)) {
      action.apply(i, in, out);
    }
  }

  private void small(Vector in, Vector out, Consumer<Vector> prepare, Action action) {
    prepare.accept(in);
    lanes.forEach(
        i -> {
          if (!large.get(i)) {
            action.apply(i, in, out);
          }
        });
  }

  /** Visits the stretches between the large blocks. */
  private void forEachGap(Vector stacked, Parallel.Range gap) {
    int start = 0;
    for (Place place : places) {
      if (start < place.offset()) {
        gap.visit(start, place.offset());
      }
      start = place.end();
    }
    if (start < stacked.length()) {
      gap.visit(start, stacked.length());
    }
  }
}
