package org.somm.linalg.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;

/** A matrix [M, Aᵀ; A, 0], kept both as terms and entry by entry, with its own test of inertia. */
final class Bordered {
  private record Entry(int row, int column, double value) {}

  private record Outer(int[] indices, double[] values, double weight) {}

  final int variables;
  final int order;

  /** What each unknown is multiplied by in the system. The entries here are without it. */
  final double[] units;

  private final double[][] whole;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Outer> outers = new ArrayList<>();
  private final Random random;

  Bordered(int variables, int equalities, Random random) {
    this.variables = variables;
    this.random = random;
    order = variables + equalities;
    whole = new double[order][order];
    units = Vectors.filled(order, 1);
  }

  double get(int row, int column) {
    return whole[row][column];
  }

  void add(int row, int column, double value) {
    entries.add(new Entry(row, column, value));
    whole[row][column] += value;
    whole[column][row] = whole[row][column];
  }

  /** Adds a multiple of one row of A to another. */
  void addRow(int target, double factor, int source) {
    for (int j = 0; j < variables; j++) {
      if (whole[source][j] != 0) {
        add(target, j, factor * whole[source][j]);
      }
    }
  }

  /** Adds weight·u·uᵀ to M, for a random u of unit length with the given number of entries. */
  void addOuter(int length, double weight) {
    int[] indices = random.ints(0, variables).distinct().limit(length).sorted().toArray();
    double[] values = gaussian(length);
    Vectors.scale(1 / Vectors.norm(values), values);
    outers.add(new Outer(indices, values, weight));
    for (int k = 0; k < length; k++) {
      for (int l = 0; l < length; l++) {
        whole[indices[k]][indices[l]] += weight * (values[k] * values[l]);
      }
    }
  }

  double[] gaussian(int length) {
    return IntStream.range(0, length).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  IndefiniteSystem system(Backend backend, boolean sparse) {
    IndefiniteSystem system =
        sparse
            ? pattern().analyse().newIndefiniteSystem(backend, variables)
            : IndefiniteSystem.dense(backend, variables, order);
    assemble(system);
    return system;
  }

  private SparsePattern pattern() {
    SparsePattern pattern = new SparsePattern(order);
    for (Entry entry : entries) {
      int[] pair = IntStream.of(entry.row, entry.column).distinct().sorted().toArray();
      pattern.addClique(pair, 0, pair.length);
    }
    outers.forEach(u -> pattern.addOuter(u.indices, 0, u.indices.length, u.weight < 0));
    return pattern;
  }

  void assemble(SymmetricSystem system) {
    system.clear();
    entries.forEach(e -> system.add(e.row, e.column, units[e.row] * e.value * units[e.column]));
    for (Outer outer : outers) {
      double[] values = new double[outer.indices.length];
      Arrays.setAll(values, k -> units[outer.indices[k]] * outer.values[k]);
      system.addOuter(outer.indices, 0, values.length, values, outer.weight);
    }
  }

  /** Returns the diagonal that adds shift·I to M, in the system's units. */
  double[] shift(double shift) {
    double[] diagonal = new double[order];
    Arrays.setAll(diagonal, j -> j < variables ? shift * units[j] * units[j] : 0);
    return diagonal;
  }

  double[] times(double[] z, double shift) {
    double[] product = new double[order];
    Arrays.setAll(product, i -> Vectors.dot(whole[i], z) + (i < variables ? shift * z[i] : 0));
    return product;
  }

  double[] solve(SymmetricSystem system, double[] b) {
    double[] z = new double[order];
    Arrays.setAll(z, j -> units[j] * b[j]);
    system.solve(z);
    Arrays.setAll(z, j -> units[j] * z[j]);
    return z;
  }

  /** Returns Zᵀ·M·Z, for an orthonormal basis Z of the null space of A. */
  double[][] reduced() {
    List<double[]> basis = new ArrayList<>();
    for (int i = variables; i < order; i++) {
      extend(basis, Arrays.copyOf(whole[i], variables));
    }
    int rank = basis.size();
    while (basis.size() < variables) {
      extend(basis, gaussian(variables));
    }
    List<double[]> free = basis.subList(rank, variables);
    double[][] reduced = new double[free.size()][free.size()];
    for (int k = 0; k < reduced.length; k++) {
      double[] image = Arrays.copyOf(times(Arrays.copyOf(free.get(k), order), 0), variables);
      Arrays.setAll(reduced[k], l -> Vectors.dot(free.get(l), image));
    }
    return reduced;
  }

  private static void extend(List<double[]> basis, double[] v) {
    for (int pass = 0; pass < 2; pass++) {
      basis.forEach(q -> Vectors.addScaled(-Vectors.dot(q, v), q, v));
    }
    if (Vectors.norm(v) > 1e-9) {
      basis.add(Vectors.times(1 / Vectors.norm(v), v));
    }
  }

  /** Tells by Cholesky's method whether matrix + shift·I is positive definite. */
  static boolean isDefinite(double[][] matrix, double shift) {
    double[][] factor = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        factor[i][j] = (matrix[i][j] - Vectors.dot(factor[i], 0, factor[j], 0, j)) / factor[j][j];
      }
      double pivot = matrix[i][i] + shift - Vectors.dot(factor[i], factor[i]);
      if (pivot <= 0) {
        return false;
      }
      factor[i][i] = Math.sqrt(pivot);
    }
    return true;
  }
}
