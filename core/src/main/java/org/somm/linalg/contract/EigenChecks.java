package org.somm.linalg.contract;

import static org.somm.linalg.contract.Precision.DOUBLE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.NumericalException;

/** Full and partial eigendecompositions, of matrices whose spectrum is known by construction. */
final class EigenChecks {
  /** Ascending eigenvalues of magnitude at most 1, as functions of the position in [0, 1). */
  private enum Spectrum {
    DISTINCT(t -> 2 * t - 1),
    ZERO(t -> 0),
    CONSTANT(t -> 1),
    REPEATED(t -> Math.floor(3 * t) - 1),
    CLUSTERED(t -> (t < 0.5 ? -0.5 : 0.5) + 1e-13 * t),
    GRADED(t -> Math.pow(10, 20 * (t - 1)));

    @SuppressWarnings("ImmutableEnumChecker") // The formulas have no state.
    private final DoubleUnaryOperator formula;

    Spectrum(DoubleUnaryOperator formula) {
      this.formula = formula;
    }

    double[] values(int order) {
      return Naive.of(order, 1, (i, j) -> formula.applyAsDouble((double) i / order)).entries();
    }
  }

  /** Thresholds that keep all, some and none of a spectrum, and are close to no eigenvalue. */
  private static final double[] THRESHOLDS = {Double.NEGATIVE_INFINITY, -0.7071, 0.3183, 2};

  /** A matrix and its eigenvalues, which go to the back end multiplied by the scale. */
  private record Case(Naive matrix, double[] spectrum, double scale, Precision precision) {
    int order() {
      return spectrum.length;
    }

    Matrix upload(Backend backend) {
      return precision.upload(backend, matrix.scaled(scale).lower(Double.NaN));
    }

    void requireValues(int first, double[] values) {
      int count = order() - first;
      Expect.close(
          "the vector of eigenvalues",
          Naive.of(count, 1, (i, j) -> spectrum[first + i]),
          Naive.ofEntries(count, 1, values).scaled(1 / scale),
          precision.tolerance(order()));
      for (int i = 1; i < count; i++) {
        Expect.that(values[i - 1] <= values[i], "the eigenvalues ascend");
      }
    }

    void requirePairs(int first, double[] values, Naive vectors) {
      int count = order() - first;
      double tolerance = precision.tolerance(order());
      requireValues(first, values);
      Expect.that(
          vectors.rows() == order() && vectors.columns() == count, "each value has a vector");
      Expect.close("QᵀQ", Naive.identity(count), vectors.transposed().times(vectors), tolerance);
      Expect.close(
          "A·Q",
          Naive.of(order(), count, (i, j) -> vectors.get(i, j) * spectrum[first + j]),
          matrix.times(vectors),
          tolerance);
    }
  }

  private EigenChecks() {}

  static List<Check> all() {
    List<Check> checks = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      for (Spectrum spectrum : Spectrum.values()) {
        add(
            checks,
            spectrum.name().toLowerCase(Locale.ROOT) + " eigenvalues",
            precision,
            order -> dense(spectrum, order, 1, precision));
      }
      add(
          checks,
          "tiny",
          precision,
          order -> dense(Spectrum.DISTINCT, order, 1 / precision.huge(), precision));
      add(
          checks,
          "huge",
          precision,
          order -> dense(Spectrum.DISTINCT, order, precision.huge(), precision));
      add(checks, "diagonal, descending", precision, order -> descending(order, precision));
    }
    checks.add(
        new Check(
            "eigen: large",
            backend -> full(backend, dense(Spectrum.DISTINCT, BackendContract.LARGE, 1, DOUBLE))));
    checks.add(
        new Check("eigenAbove: a value at the threshold is left out", EigenChecks::atThreshold));
    checks.add(new Check("eigenEach: all spectra and scales in one batch", EigenChecks::batches));
    checks.add(new Check("eigen: not finite", EigenChecks::notFinite));
    checks.add(new Check("eigen: wrong shapes", EigenChecks::wrongShapes));
    return checks;
  }

  private static void add(
      List<Check> checks, String name, Precision precision, IntFunction<Case> cases) {
    checks.add(atAllOrders(precision.label("eigen: " + name), cases, EigenChecks::full));
    if (precision == DOUBLE) {
      checks.add(atAllOrders("eigenvalues: " + name, cases, EigenChecks::valuesOnly));
      checks.add(atAllOrders("eigenAbove: " + name, cases, EigenChecks::partial));
    }
  }

  private static Check atAllOrders(
      String name, IntFunction<Case> cases, BiConsumer<Backend, Case> body) {
    return Check.atAllOrders(name, (backend, order) -> body.accept(backend, cases.apply(order)));
  }

  private static Case dense(Spectrum spectrum, int order, double scale, Precision precision) {
    double[] values = spectrum.values(order);
    return new Case(
        order == 0 ? Naive.zero(0, 0) : Naive.withSpectrum(values), values, scale, precision);
  }

  private static Case descending(int order, Precision precision) {
    double[] values = Spectrum.DISTINCT.values(order);
    return new Case(
        Naive.of(order, order, (i, j) -> i == j ? values[order - 1 - i] : 0), values, 1, precision);
  }

  private static void full(Backend backend, Case known) {
    Matrix a = known.upload(backend);
    double[] values = Vectors.filled(known.order() + 1, 7);
    backend.eigen(a, values);
    known.requirePairs(0, values, known.precision().download(backend, a));
    Expect.that(values[known.order()] == 7, "only the start of the values is written");
  }

  private static void batches(Backend backend) {
    for (int order : new int[] {0, 3, 4, 9, 32, 33}) {
      List<Case> cases = new ArrayList<>();
      for (Spectrum spectrum : Spectrum.values()) {
        cases.add(dense(spectrum, order, 1, DOUBLE));
      }
      cases.add(1, dense(Spectrum.DISTINCT, order, DOUBLE.huge(), DOUBLE));
      cases.add(dense(Spectrum.DISTINCT, order, 1e-20, DOUBLE));
      List<Matrix> matrices = cases.stream().map(known -> known.upload(backend)).toList();
      List<double[]> values = cases.stream().map(known -> new double[order]).toList();
      backend.eigenEach(matrices, values);
      for (int k = 0; k < cases.size(); k++) {
        cases.get(k).requirePairs(0, values.get(k), DOUBLE.download(backend, matrices.get(k)));
      }
    }
  }

  private static void valuesOnly(Backend backend, Case known) {
    double[] values = Vectors.filled(known.order(), Double.NaN);
    backend.eigenvalues(known.upload(backend), values);
    known.requireValues(0, values);
  }

  private static void partial(Backend backend, Case known) {
    Matrix vectors = backend.matrix(1, 1);
    for (double threshold : THRESHOLDS) {
      double[] values = Vectors.filled(known.order(), Double.NaN);
      int expected =
          (int) Arrays.stream(known.spectrum()).filter(value -> value > threshold).count();
      int count =
          backend.eigenAbove(known.upload(backend), threshold * known.scale(), values, vectors);
      Expect.that(
          count == expected,
          expected + " of " + known.order() + " eigenvalues are above " + threshold);
      known.requirePairs(known.order() - count, values, DOUBLE.download(backend, vectors));
    }
  }

  private static void atThreshold(Backend backend) {
    for (int order : BackendContract.ORDERS) {
      int count =
          backend.eigenAbove(
              backend.matrix(order, order), 0, new double[order], backend.matrix(0, 0));
      Expect.that(count == 0, "the zero matrix has no positive eigenvalue");
    }
  }

  private static void notFinite(Backend backend) {
    for (int order : BackendContract.ORDERS) {
      for (Naive spoilt : Spoilt.versionsOf(Naive.identity(order))) {
        allThrow(NumericalException.class, backend, spoilt, new double[order]);
      }
    }
  }

  private static void wrongShapes(Backend backend) {
    allThrow(IllegalArgumentException.class, backend, Naive.zero(4, 5), new double[5]);
    allThrow(IllegalArgumentException.class, backend, Naive.zero(5, 5), new double[4]);
  }

  private static void allThrow(
      Class<? extends RuntimeException> type, Backend backend, Naive a, double[] values) {
    String input = " of a " + a.shape() + " matrix with room for " + values.length + " values";
    for (Precision precision : Precision.values()) {
      Expect.thrown(
          type, "eigen" + input, () -> backend.eigen(precision.upload(backend, a), values));
    }
    Expect.thrown(
        type,
        "eigenEach" + input,
        () ->
            backend.eigenEach(
                List.of(DOUBLE.upload(backend, a), DOUBLE.upload(backend, a)),
                List.of(values, values)));
    Expect.thrown(
        type, "eigenvalues" + input, () -> backend.eigenvalues(DOUBLE.upload(backend, a), values));
    Expect.thrown(
        type,
        "eigenAbove" + input,
        () -> backend.eigenAbove(DOUBLE.upload(backend, a), 0, values, backend.matrix(0, 0)));
  }
}
