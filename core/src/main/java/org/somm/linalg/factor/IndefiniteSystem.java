package org.somm.linalg.factor;

import java.util.Arrays;
import java.util.List;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;

/**
 * A system K = [M, Aᵀ; A, 0], factorised with pivoting. It counts as definite if M is positive
 * definite on the null space of A, which the signs of the pivots show.
 *
 * <p>The rows of A may depend on one another. So the zero block becomes −ε·I, for the least ε that
 * outweighs rounding in the equilibrated matrix. Refinement against K itself is left to the caller.
 */
public final class IndefiniteSystem implements SymmetricSystem {

  private static final double LEAST_REGULARISATION = 1e-13;
  private static final double MOST_REGULARISATION = 1e-6;

  /** Each pass takes the square root of the imbalance between the rows. */
  private static final int PASSES = 3;

  private final IndefiniteMatrix matrix;
  private final int variables;
  private final int order;
  private double[] scales = {};
  private double[] solution = {};
  private double[] work = {};
  private List<Eliminated> factor = List.of();

  IndefiniteSystem(IndefiniteMatrix matrix, int variables, int order) {
    this.matrix = matrix;
    this.variables = variables;
    this.order = order;
  }

  /** Returns a dense system, whose unknowns from {@code variables} on belong to the rows of A. */
  public static IndefiniteSystem dense(Backend backend, int variables, int order) {
    return new IndefiniteSystem(new DenseIndefinite(backend, order), variables, order);
  }

  @Override
  public void clear() {
    matrix.clear();
  }

  @Override
  public void add(int row, int column, double value) {
    matrix.terms().add(row, column, value);
  }

  @Override
  public void addColumn(int column, int[] rows, int from, int to, double[] values, int first) {
    matrix.terms().addColumn(column, rows, from, to, values, first);
  }

  @Override
  public void addOuter(int[] indices, int from, int to, double[] values, double weight) {
    matrix.terms().addOuter(indices, from, to, values, weight);
  }

  @Override
  public void diagonal(double[] out) {
    matrix.diagonal(out);
  }

  @Override
  public boolean factor(double[] shift) {
    double[] diagonal = matrix.shiftedDiagonal(shift);
    int expected = order - variables;
    for (int j = order; j < diagonal.length; j++) {
      expected += diagonal[j] < 0 ? 1 : 0;
    }
    equilibrate(diagonal);
    for (double least = LEAST_REGULARISATION; least < MOST_REGULARISATION; least *= 300) {
      double[] scaled = new double[diagonal.length];
      for (int j = 0; j < scaled.length; j++) {
        scaled[j] = scales[j] * diagonal[j] * scales[j] - (j >= variables && j < order ? least : 0);
      }
      factor = matrix.eliminate(scales, scaled, expected);
      int negatives = factor.stream().mapToInt(Eliminated::negatives).sum();
      if (negatives >= expected) {
        return negatives == expected
            && factor.stream().mapToInt(Eliminated::count).sum() == diagonal.length;
      }
    }
    return false;
  }

  private void equilibrate(double[] diagonal) {
    scales = Vectors.filled(diagonal.length, 1);
    solution = new double[diagonal.length];
    work = new double[diagonal.length];
    for (int pass = 0; pass < PASSES; pass++) {
      Arrays.setAll(work, j -> Math.abs(scales[j] * diagonal[j] * scales[j]));
      matrix.raiseToLargest(scales, work);
      Arrays.setAll(scales, j -> work[j] > 0 ? scales[j] / Math.sqrt(work[j]) : scales[j]);
    }
  }

  @Override
  public void solve(double[] b) {
    Arrays.setAll(solution, j -> j < order ? scales[j] * b[j] : 0);
    for (Eliminated part : factor) {
      part.forward(solution, work);
    }
    for (int k = factor.size() - 1; k >= 0; k--) {
      factor.get(k).backward(solution, work);
    }
    Arrays.setAll(b, j -> scales[j] * solution[j]);
  }
}
