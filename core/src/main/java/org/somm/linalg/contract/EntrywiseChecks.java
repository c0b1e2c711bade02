package org.somm.linalg.contract;

import static org.somm.linalg.contract.Precision.DOUBLE;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.somm.linalg.Packed;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Entrywise;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.PairWeights;
import org.somm.linalg.dense.SymmetricTerms;

/** The passes over entries, and the ways of a vector to and from the host. */
final class EntrywiseChecks {
  /** The entries before a packed matrix, and after it. */
  private static final int MARGIN = 3;

  private EntrywiseChecks() {}

  static List<Check> all() {
    return List.of(
        Check.atAllOrders("combine: one to four terms", EntrywiseChecks::combinations),
        Check.atAllOrders("dot: with maxAbs", EntrywiseChecks::reductions),
        Check.atAllOrders("copyColumns: with scaleColumns", EntrywiseChecks::columns),
        Check.atAllOrders("unpack: either part", EntrywiseChecks::unpacking),
        Check.atAllOrders("pack: either part, and with a sum", EntrywiseChecks::packing),
        Check.atAllOrders("weighPairs: either side", EntrywiseChecks::pairs),
        Check.atAllOrders("rotate: with transpose and weighRows", EntrywiseChecks::rotation),
        new Check("wrap: with stretches and zerosLike", EntrywiseChecks::stretches),
        new Check("entrywise: wrong shapes", EntrywiseChecks::wrongShapes));
  }

  static void combinations(Backend backend, int order) {
    for (int count = 1; count <= 4; count++) {
      double[] factors = Arrays.copyOf(new double[] {-0.5, 1, 3, -2}, count);
      Matrix[] terms = new Matrix[count];
      Naive sum = Naive.zero(order, order);
      for (int k = 0; k < count; k++) {
        Naive term = Naive.random(order, order, k);
        terms[k] = DOUBLE.upload(backend, term);
        sum = sum.plus(factors[k], term);
      }
      for (Matrix out : List.of(DOUBLE.upload(backend, Naive.unread(order, order)), terms[0])) {
        backend.entrywise().combine(factors, terms, out);
        Expect.close("the combination", sum, DOUBLE.download(backend, out), DOUBLE.tolerance(0));
      }
    }
  }

  static void reductions(Backend backend, int order) {
    Naive a = Naive.random(order * order, 1, 1).with(order * order - 2, 0, -1.5);
    Naive b = Naive.random(order * order, 1, 2);
    Matrix first = DOUBLE.upload(backend, a);
    Expect.close(
        "the dot product",
        a.transposed().times(b),
        Naive.of(1, 1, (i, j) -> backend.entrywise().dot(first, DOUBLE.upload(backend, b))),
        DOUBLE.tolerance(order * order));
    Expect.that(
        backend.entrywise().maxAbs(first) == Vectors.maxAbs(a.entries()),
        "the largest magnitude is found");
  }

  private static void columns(Backend backend, int order) {
    Naive a = Naive.random(order, 5, 1);
    Matrix some = backend.matrix(1, 1);
    for (double[] factors : new double[][] {{2, -4, 0.5}, {}}) {
      backend.entrywise().copyColumns(DOUBLE.upload(backend, a), 1, factors.length, some);
      backend.entrywise().scaleColumns(factors, some);
      Expect.equal(
          "the columns",
          Naive.of(order, factors.length, (i, j) -> factors[j] * a.get(i, j + 1)),
          DOUBLE.download(backend, some));
    }
  }

  /** Returns a vector that holds a packed matrix between margins of the given value. */
  private static Naive packed(Naive symmetric, double margin) {
    int order = symmetric.rows();
    double[] entries = Vectors.filled(Packed.length(order) + 2 * MARGIN, margin);
    for (int j = 0, at = MARGIN; j < order; j++) {
      for (int i = j; i < order; i++) {
        entries[at++] = (i == j ? 1 : Math.sqrt(2)) * symmetric.get(i, j);
      }
    }
    return new Naive(entries.length, 1, entries);
  }

  static void unpacking(Backend backend, int order) {
    Naive symmetric = Naive.random(order, order, 1).mirrored();
    Matrix packed = DOUBLE.upload(backend, packed(symmetric, Double.NaN));
    for (Entrywise.Part part : Entrywise.Part.values()) {
      Matrix square = DOUBLE.upload(backend, Naive.unread(order, order));
      backend.entrywise().unpack(packed, MARGIN, part, square);
      Naive found = DOUBLE.download(backend, square);
      Expect.close(
          "the unpacked matrix",
          symmetric,
          part == Entrywise.Part.FULL ? found : found.mirrored(),
          DOUBLE.tolerance(0));
    }
  }

  static void packing(Backend backend, int order) {
    Naive a = Naive.random(order, order, 1);
    Naive other = Naive.random(order, order, 2).mirrored();
    Matrix out = DOUBLE.upload(backend, packed(Naive.unread(order, order), 7));
    backend.entrywise().pack(DOUBLE.upload(backend, a), Entrywise.Part.FULL, null, out, MARGIN);
    Expect.close(
        "the packed mean",
        packed(a.plus(1, a.transposed()).scaled(0.5), 7),
        DOUBLE.download(backend, out),
        DOUBLE.tolerance(0));
    Matrix lower = DOUBLE.upload(backend, a.lower(Double.NaN));
    Matrix plus = DOUBLE.upload(backend, packed(other, Double.NaN));
    backend.entrywise().pack(lower, Entrywise.Part.LOWER, plus, out, MARGIN);
    Expect.close(
        "the packed sum",
        packed(a.plus(1, other), 7),
        DOUBLE.download(backend, out),
        DOUBLE.tolerance(0));
  }

  static void pairs(Backend backend, int order) {
    int negative = order / 3;
    double[] values = Naive.of(order, 1, (i, j) -> i - negative).entries();
    DoubleUnaryOperator formula = w -> (1 + 2 * w) / (4 - 3 * w);
    for (DoubleUnaryOperator phi : List.of(new LinearFraction(3, 1, 1, 4), formula)) {
      for (int first : new int[] {0, negative}) {
        int count = first == 0 ? negative : order - negative;
        Matrix out = DOUBLE.upload(backend, Naive.unread(order, count));
        backend.entrywise().weighPairs(new PairWeights(phi, values, first, 0.25, 7), out);
        Naive.Formula weight =
            (i, j) -> {
              double above = Math.max(values[i], values[first + j]);
              double below = Math.min(values[i], values[first + j]);
              return above < 0 || below >= 0
                  ? 7
                  : formula.applyAsDouble(above / (above - below)) - 0.25;
            };
        Expect.close(
            "the weights",
            Naive.of(order, count, weight),
            DOUBLE.download(backend, out),
            DOUBLE.tolerance(0));
      }
    }
  }

  /** The matrices are 2·e₀·e₀ᵀ, nothing, and a sum of two terms, on two columns of a side. */
  static void rotation(Backend backend, int order) {
    if (order == 0) {
      return;
    }
    int last = order - 1;
    SymmetricTerms terms =
        new SymmetricTerms(
            new int[] {0, 1, 1, 3},
            new int[] {0, last, last},
            new int[] {0, last / 2, 0},
            new double[] {1, 0.5, -2});
    Naive q = Naive.random(order, order, 1);
    Naive side = Naive.random(order, 3, 2);
    Naive weights = Naive.random(order, 3, 3);
    Matrix transposed = backend.matrix(0, 0);
    Matrix panel = DOUBLE.upload(backend, Naive.unread(2 * order, 3));
    backend.entrywise().transpose(DOUBLE.upload(backend, q), transposed);
    backend.entrywise().rotate(terms, transposed, DOUBLE.upload(backend, side), 1, panel);
    backend.entrywise().weighRows(DOUBLE.upload(backend, weights), order, panel);
    Naive.Formula entry =
        (at, j) -> {
          int i = at % order;
          int a = 1 + at / order;
          double sum = 0;
          for (int k = terms.starts()[j]; k < terms.starts()[j + 1]; k++) {
            int r = terms.rows()[k];
            int c = terms.columns()[k];
            sum +=
                terms.values()[k] * (q.get(r, i) * side.get(c, a) + q.get(c, i) * side.get(r, a));
          }
          return sum * Math.sqrt(Math.abs(weights.get(i, a)));
        };
    Expect.close(
        "the panel",
        Naive.of(2 * order, 3, entry),
        DOUBLE.download(backend, panel),
        DOUBLE.tolerance(1));
  }

  private static void stretches(Backend backend) {
    Matrix column = backend.wrap(new double[] {1, 2, 3, 4, 5});
    backend.entrywise().combine(new double[] {2}, new Matrix[] {column}, column);
    column.writeStretch(new double[] {9, 9, -1, -2, 9}, 2, 2);
    double[] part = new double[5];
    column.readStretch(1, 2, part);
    Expect.that(Arrays.equals(part, new double[] {0, 4, -1, 0, 0}), "only the stretch is read");
    Expect.equal(
        "the new matrix", Naive.zero(5, 1), DOUBLE.download(backend, backend.zerosLike(column)));
    Expect.that(
        Arrays.equals(column.read(), new double[] {2, 4, -1, -2, 10}),
        "only the stretch is written");
  }

  private static void wrongShapes(Backend backend) {
    Entrywise passes = backend.entrywise();
    Matrix square = backend.matrix(3, 3);
    Matrix other = backend.matrix(3, 3);
    Matrix column = backend.matrix(6, 1);
    double[] two = {1, 1};
    Map.<String, Runnable>of(
            "terms of two shapes", () -> passes.combine(two, new Matrix[] {other, column}, square),
            "a sum that is its second term",
                () -> passes.combine(two, new Matrix[] {other, square}, square),
            "too many factors", () -> passes.combine(two, new Matrix[] {other}, square),
            "a dot product of two shapes", () -> passes.dot(square, column),
            "single precision", () -> passes.dot(square, backend.singleMatrix(3, 3)),
            "columns past the last", () -> passes.copyColumns(square, 2, 2, other),
            "too few factors of columns", () -> passes.scaleColumns(two, square),
            "unpacking past the end", () -> passes.unpack(column, 1, Entrywise.Part.FULL, square),
            "packing past the end", () -> passes.pack(square, Entrywise.Part.FULL, null, column, 1),
            "too few eigenvalues",
                () ->
                    passes.weighPairs(
                        new PairWeights(LinearFraction.IDENTITY, two, 0, 0, 0), square))
        .forEach(Expect::refused);
  }
}
