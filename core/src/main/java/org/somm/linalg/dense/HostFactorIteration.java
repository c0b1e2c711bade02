package org.somm.linalg.dense;

import org.somm.linalg.RowProducts;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;

/** The iteration in Java, on the columns of any back end. Each pass does all that it can. */
public record HostFactorIteration(
    Data data, int threads, Matrix step, Matrix residual, Matrix search, Matrix product)
    implements FactorIteration {
  /** See {@link Backend#factorIteration}. */
  public static HostFactorIteration start(Backend backend, Data data, double[] residual) {
    int size = residual.length;
    if (data.rank() % 4 != 0
        || size != data.factor().length
        || size != (long) data.rank() * data.diagonal().length) {
      throw new IllegalArgumentException(
          "the factor, its rank and the residual do not fit together");
    }
    return new HostFactorIteration(
        data,
        backend.threads(),
        backend.matrix(size, 1),
        backend.wrap(residual.clone()),
        backend.matrix(size, 1),
        backend.matrix(size, 1));
  }

  private double sum(RowProducts.Stretch stretch) {
    return RowProducts.sum(data.diagonal().length, data.rank(), threads, stretch);
  }

  @Override
  public double[] sample() {
    return RowProducts.sample(
        search.read(), data.factor(), data.rank(), data.rows(), data.columns(), threads);
  }

  @Override
  public void multiply(double[] along) {
    int rank = data.rank();
    double[] factor = data.factor();
    SparseMatrix pull = data.pull();
    double[] v = search.read();
    double[] out = product.overwrite();
    sum(
        (from, to) -> {
          for (int a = from; a < to; a++) {
            RowProducts.multiply(data.slack(), a, v, rank, false, out);
            if (pull.starts()[a] < pull.starts()[a + 1]) {
              RowProducts.multiply(pull, a, factor, rank, true, out);
            }
            along[a] = Vectors.dot(out, a * rank, factor, a * rank, rank);
          }
          return 0;
        });
  }

  @Override
  public double project(double[] along, double shift) {
    double[] v = search.read();
    double[] out = product.modify();
    double[] diagonal = data.diagonal();
    return sum(
        (from, to) -> {
          double sum = 0;
          for (int a = from; a < to; a++) {
            sum += project(v, shift * diagonal[a], along[a], a * data.rank(), out);
          }
          return sum;
        });
  }

  private double project(double[] v, double shift, double normal, int from, double[] out) {
    double[] factor = data.factor();
    double even = 0;
    double odd = 0;
    for (int k = from, to = from + data.rank(); k < to; k += 2) {
      double first = out[k] - normal * factor[k] + shift * v[k];
      double second = out[k + 1] - normal * factor[k + 1] + shift * v[k + 1];
      out[k] = first;
      out[k + 1] = second;
      even += first * v[k];
      odd += second * v[k + 1];
    }
    return even + odd;
  }

  @Override
  public double advance(double length) {
    int rank = data.rank();
    double[] diagonal = data.diagonal();
    double[] moved = step.modify();
    double[] left = residual.modify();
    double[] v = search.read();
    double[] image = product.read();
    return sum(
        (from, to) -> {
          for (int k = from * rank; k < to * rank; k++) {
            moved[k] += length * v[k];
            left[k] += length * image[k];
          }
          double sum = 0;
          for (int a = from; a < to; a++) {
            sum += Vectors.dot(left, a * rank, left, a * rank, rank) / diagonal[a];
          }
          return sum;
        });
  }

  @Override
  public void turn(double weight) {
    int rank = data.rank();
    double[] diagonal = data.diagonal();
    double[] v = search.modify();
    double[] left = residual.read();
    sum(
        (from, to) -> {
          for (int a = from; a < to; a++) {
            double inverse = 1 / diagonal[a];
            for (int k = a * rank; k < (a + 1) * rank; k += 2) {
              v[k] = weight * v[k] - inverse * left[k];
              v[k + 1] = weight * v[k + 1] - inverse * left[k + 1];
            }
          }
          return 0;
        });
  }

  @Override
  public double[] finish() {
    return step.read();
  }
}
