package org.somm.linalg.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;

/** An indefinite matrix that is one front. */
final class DenseIndefinite implements IndefiniteMatrix {

  private final DenseSystem terms;
  private final Front front;
  private final int order;

  DenseIndefinite(Backend backend, int order) {
    this.order = order;
    terms = new DenseSystem(backend, order);
    front = new Front(backend);
  }

  @Override
  public Assembly terms() {
    return terms;
  }

  @Override
  public void clear() {
    terms.clear();
  }

  @Override
  public void diagonal(double[] out) {
    double[] entries = terms.lowerTriangle();
    Arrays.setAll(out, j -> entries[j * order + j]);
  }

  @Override
  public double[] shiftedDiagonal(double[] shift) {
    double[] diagonal = new double[order];
    diagonal(diagonal);
    return Vectors.plus(diagonal, 1, shift);
  }

  @Override
  public void raiseToLargest(double[] scales, double[] largest) {
    double[] entries = terms.lowerTriangle();
    for (int j = 0; j < order; j++) {
      for (int i = j + 1; i < order; i++) {
        double size = Math.abs(scales[i] * entries[j * order + i] * scales[j]);
        if (size > largest[i]) {
          largest[i] = size;
        }
        if (size > largest[j]) {
          largest[j] = size;
        }
      }
    }
  }

  @Override
  public List<Eliminated> eliminate(double[] scales, double[] diagonal, int negatives) {
    double[] entries = terms.lowerTriangle();
    front.reset(IntStream.range(0, order).toArray(), order);
    for (int j = 0; j < order; j++) {
      double[] column = front.column(j);
      column[j] = diagonal[j];
      for (int i = j + 1; i < order; i++) {
        column[i] = scales[i] * entries[j * order + i] * scales[j];
      }
    }
    return List.of(front.eliminate(order));
  }
}
