package org.somm.solver.admm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.Vector;

/**
 * Anderson acceleration of a fixed-point iteration z ← z + F(z). It extrapolates to the combination
 * of the last few iterates whose residual would be smallest if F were affine.
 */
final class Anderson {
  /** Tikhonov regularisation of the small least-squares problem, as a share of ‖F‖². */
  private static final double REGULARISATION = 1e-4;

  /** The differences of successive images z + F(z), and of their residuals, in a ring. */
  private final List<Vector> moves = new ArrayList<>();

  private final List<Vector> changes = new ArrayList<>();
  private final double[][] products;
  private final Backend backend;
  private @Nullable Vector lastImage;
  private @Nullable Vector lastResidual;

  /** The differences since the last reset, or −1 before the first iterate. */
  private int stored = -1;

  Anderson(int memory, Backend backend) {
    products = new double[memory][memory];
    this.backend = backend;
  }

  /** Forgets the history, as when F has changed. */
  void reset() {
    stored = -1;
  }

  /** Replaces an iterate by the next one, given its residual F. */
  void advance(Vector z, Vector residual) {
    if (lastImage == null || lastResidual == null) {
      lastImage = z.zeros();
      lastResidual = z.zeros();
    }
    Vector image = lastImage;
    Vector before = lastResidual;
    if (stored >= 0) {
      int slot = stored % products.length;
      if (slot == moves.size()) {
        moves.add(z.zeros());
        changes.add(z.zeros());
      }
      moves.get(slot).set(1, z, 1, residual, -1, image);
      changes.get(slot).set(1, residual, -1, before);
      for (int k = 0; k < Math.min(stored + 1, products.length); k++) {
        products[slot][k] = changes.get(slot).dot(changes.get(k));
        products[k][slot] = products[slot][k];
      }
    }
    stored++;
    image.set(1, z, 1, residual);
    before.copy(residual);
    double[] weights = weights(residual);
    double[] factors = new double[1 + weights.length];
    Arrays.setAll(factors, k -> k == 0 ? 1 : -weights[k - 1]);
    z.set(factors, Stream.concat(Stream.of(image), moves.stream().limit(weights.length)).toList());
  }

  private double[] weights(Vector residual) {
    int count = Math.min(stored, products.length);
    double squaredNorm = residual.dot(residual);
    Matrix normal = backend.matrix(count, count);
    Matrix weights = backend.matrix(count, 1);
    for (int k = 0; k < count; k++) {
      System.arraycopy(products[k], 0, normal.modify(), k * count, count);
      normal.modify()[k * count + k] += REGULARISATION * squaredNorm;
      weights.modify()[k] = changes.get(k).dot(residual);
    }
    if (!backend.cholesky(normal)) {
      return new double[0];
    }
    backend.solveCholesky(normal, weights);
    return Arrays.copyOf(weights.read(), count);
  }
}
