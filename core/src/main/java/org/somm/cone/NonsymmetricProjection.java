package org.somm.cone;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.NumericalException;
import org.somm.linalg.dense.Vector;

/**
 * The projection onto a {@link Shape}. Its frame is found from its derivative when it is first
 * needed.
 */
final class NonsymmetricProjection implements Projection {
  /** A weight this near to 0 or 1 differs from it by rounding. */
  private static final double ROUNDING = 1e-13;

  private final Place place;
  private final Shape onto;
  private final Backend backend;
  private Supplier<double[]> jacobian;
  private @Nullable DenseWeights frame;

  NonsymmetricProjection(Place place, Shape onto, Backend backend) {
    this.place = place;
    this.onto = onto;
    this.backend = backend;
    jacobian = () -> new double[place.length() * place.length()];
  }

  @Override
  public void project(Vector point, Vector projected) {
    double[] z = point.read();
    double[] out = projected.modify();
    double[] own = place.of(z);
    if (Vectors.firstNotFinite(own) >= 0) {
      throw new NumericalException("a point to project is not finite");
    }
    Shape.Split split = onto.split(own);
    place.put(split.inside(), out);
    jacobian = split.jacobian();
    frame = null;
  }

  private DenseWeights frame() {
    if (frame == null) {
      int n = place.length();
      Matrix matrix = backend.matrix(n, n);
      System.arraycopy(jacobian.get(), 0, matrix.overwrite(), 0, n * n);
      double[] values = new double[n];
      backend.eigen(matrix, values);
      Arrays.setAll(
          values, j -> values[j] < ROUNDING ? 0 : values[j] > 1 - ROUNDING ? 1 : values[j]);
      double[][] vectors = new double[n][];
      Arrays.setAll(vectors, j -> Arrays.copyOfRange(matrix.read(), j * n, (j + 1) * n));
      frame = new DenseWeights(place, vectors, values);
    }
    return frame;
  }

  @Override
  public FrameWeights weights(DoubleUnaryOperator phi) {
    DenseWeights known = frame();
    double[] weights = new double[place.length()];
    Arrays.setAll(weights, j -> phi.applyAsDouble(known.weights()[j]));
    return new DenseWeights(place, known.vectors(), weights);
  }

  @Override
  public long activeCount() {
    return Arrays.stream(frame().weights()).filter(w -> w == 1).count();
  }

  @Override
  public void activeDirection(int k, double[] out) {
    place.put(frame().vectors()[place.length() - 1 - k], out);
  }
}
