package org.somm.linalg.dense;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.somm.io.conic.Part;
import org.somm.linalg.Packed;
import org.somm.linalg.Parallel;
import org.somm.linalg.Vectors;

/** The passes in Java. They take the matrices of any back end. */
enum HostEntrywise implements Entrywise {
  INSTANCE;

  /** A long combination is formed in strips of this length, which stay in the first-level cache. */
  private static final int STRIP = 1_024;

  @Override
  public void combine(double[] factors, Matrix[] terms, Matrix out) {
    require(terms.length > 0 && factors.length == terms.length, "combine");
    double[][] arrays = new double[terms.length][];
    for (int k = 0; k < terms.length; k++) {
      require(terms[k].hasShapeOf(out) && (k == 0 || !terms[k].equals(out)), "combine");
      arrays[k] = terms[k].read();
    }
    double[] sum = out.overwrite();
    Parallel.over(
        out.size(),
        (from, to) -> {
          for (int start = from; start < to; start += Math.min(STRIP, to - start)) {
            combine(factors, arrays, sum, start, start + Math.min(STRIP, to - start));
          }
        });
  }

  private static void combine(double[] factors, double[][] terms, double[] out, int from, int to) {
    if (terms.length == 1) {
      scale(factors[0], terms[0], out, from, to);
    }
    for (int k = 1; k < terms.length; k++) {
      add(k == 1 ? factors[0] : 1, k == 1 ? terms[0] : out, factors[k], terms[k], out, from, to);
    }
  }

  private static void scale(double a, double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i];
    }
  }

  private static void add(
      double a, double[] x, double b, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i] + b * y[i];
    }
  }

  @Override
  public double dot(Matrix a, Matrix b) {
    require(a.hasShapeOf(b), "dot");
    return Vectors.dot(a.read(), b.read(), a.size());
  }

  @Override
  public double maxAbs(Matrix a) {
    return Arrays.stream(a.read(), 0, a.size()).map(Math::abs).max().orElse(0);
  }

  @Override
  public void copyColumns(Matrix from, int first, int count, Matrix to) {
    require(first >= 0 && count >= 0 && first + count <= from.columns(), "copyColumns");
    int rows = from.rows();
    if (to.reshape(rows, count).size() > 0) {
      System.arraycopy(from.read(), first * rows, to.overwrite(), 0, count * rows);
    }
  }

  @Override
  public void scaleColumns(double[] factors, Matrix a) {
    require(factors.length == a.columns(), "scaleColumns");
    double[] entries = a.modify();
    for (int j = 0; j < factors.length; j++) {
      scale(factors[j], entries, entries, j * a.rows(), (j + 1) * a.rows());
    }
  }

  @Override
  public void unpack(Matrix packed, int offset, Part part, Matrix square) {
    require(packed.holdsPacked(square, offset), "unpack");
    double[] entries = square.overwrite();
    Packed.toLower(packed.read(), offset, square.rows(), entries);
    if (part == Part.FULL) {
      Packed.mirror(entries, square.rows());
    }
  }

  @Override
  public void pack(Matrix square, Part part, @Nullable Matrix plus, Matrix packed, int offset) {
    require(
        packed.holdsPacked(square, offset) && (plus == null || plus.hasShapeOf(packed)), "pack");
    int order = square.rows();
    double[] out = packed.modify();
    if (part == Part.FULL) {
      Packed.fromFull(square.read(), order, out, offset);
    } else {
      Packed.fromLower(square.read(), order, out, offset);
    }
    if (plus != null) {
      add(1, out, 1, plus.read(), out, offset, offset + Packed.length(order));
    }
  }

  @Override
  public void weighPairs(PairWeights weights, Matrix out) {
    require(weights.fit(out), "weighPairs");
    weights.write(out.columns(), out.overwrite());
  }

  @Override
  public void transpose(Matrix from, Matrix to) {
    int rows = from.rows();
    int columns = from.columns();
    double[] in = from.read();
    double[] out = to.reshape(columns, rows).overwrite();
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        out[i * columns + j] = in[j * rows + i];
      }
    }
  }

  @Override
  public void rotate(SymmetricTerms terms, Matrix transposed, Matrix side, int first, Matrix out) {
    require(terms.fit(transposed, side, first, out), "rotate");
    int order = side.rows();
    if (out.size() > 0) {
      terms.rotate(
          order, transposed.read(), side.read(), first, out.rows() / order, out.overwrite());
    }
  }

  @Override
  public void weighRows(Matrix weights, int offset, Matrix a) {
    require(offset >= 0 && offset <= weights.size() - a.rows(), "weighRows");
    double[] roots = Arrays.copyOfRange(weights.read(), offset, offset + a.rows());
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Math.sqrt(Math.abs(roots[i]));
    }
    double[] entries = a.modify();
    for (int j = 0; j < a.columns(); j++) {
      for (int i = 0; i < roots.length; i++) {
        entries[j * roots.length + i] *= roots[i];
      }
    }
  }

  private static void require(boolean condition, String operation) {
    if (!condition) {
      throw new IllegalArgumentException("the arguments of " + operation + " do not fit together");
    }
  }
}
