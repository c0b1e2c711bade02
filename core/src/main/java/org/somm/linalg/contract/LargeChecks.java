package org.somm.linalg.contract;

import static org.somm.linalg.contract.Precision.DOUBLE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.Matrix;

/**
 * Checks at an order where libraries change to blocked methods. A result is tested by its product
 * with a random vector, since naive arithmetic would take too long for more.
 */
final class LargeChecks {
  private LargeChecks() {}

  static List<Check> at(int order) {
    Map<String, ObjIntConsumer<Backend>> bodies = new LinkedHashMap<>();
    for (Precision precision : Precision.values()) {
      bodies.put(precision.label("multiply"), (backend, n) -> product(backend, n, precision));
      bodies.put(precision.label("eigen"), (backend, n) -> eigen(backend, n, precision));
    }
    bodies.put("eigenAbove", LargeChecks::eigenAbove);
    bodies.put("cholesky", LargeChecks::cholesky);
    bodies.put("dot", EntrywiseChecks::reductions);
    bodies.put("unpack", EntrywiseChecks::unpacking);
    bodies.put("weighPairs", EntrywiseChecks::pairs);
    bodies.put("rotate", EntrywiseChecks::rotation);
    bodies.put("factorIteration", FactorChecks::twoSteps);
    return bodies.entrySet().stream()
        .map(
            body ->
                new Check(
                    body.getKey() + ": order " + order,
                    backend -> body.getValue().accept(backend, order)))
        .toList();
  }

  /** Returns the matrix H·diag(−1 … 1)·H for a reflection H, plus a multiple of the identity. */
  private static Naive reflected(int order, double shift) {
    double[] u = Naive.random(order, 1, 1).entries();
    Vectors.scale(Math.sqrt(2) / Vectors.norm(u), u);
    double middle = IntStream.range(0, order).mapToDouble(i -> value(i, order) * u[i] * u[i]).sum();
    return Naive.of(
        order,
        order,
        (i, j) ->
            (i == j ? shift + value(i, order) : 0)
                + u[i] * u[j] * (middle - value(i, order) - value(j, order)));
  }

  private static double value(int i, int order) {
    return (2 * i + 0.5) / order - 1;
  }

  private static void product(Backend backend, int order, Precision precision) {
    Naive a = Naive.random(order, order, 1).scaled(1 / Math.sqrt(order));
    Naive b = reflected(order, 0);
    Naive v = Naive.random(order, 1, 2);
    Matrix c = precision.zeros(backend, order, order);
    backend.multiply(
        1,
        precision.upload(backend, a),
        Op.PLAIN,
        precision.upload(backend, b),
        Op.TRANSPOSED,
        0,
        c);
    Expect.close(
        "A·B·v",
        a.times(b.times(v)),
        precision.download(backend, c).times(v),
        precision.tolerance(order));
  }

  private static void eigen(Backend backend, int order, Precision precision) {
    Naive a = reflected(order, 0);
    Matrix vectors = precision.upload(backend, a);
    double[] values = new double[order];
    backend.eigen(vectors, values);
    requirePairs(a, values, precision.download(backend, vectors), order, precision);
  }

  private static void eigenAbove(Backend backend, int order) {
    Naive a = reflected(order, 0);
    Matrix vectors = backend.matrix(0, 0);
    double[] values = new double[order];
    backend.eigenAbove(
        DOUBLE.upload(backend, a), value(order / 2, order) - 1.0 / order, values, vectors);
    requirePairs(a, values, DOUBLE.download(backend, vectors), order - order / 2, DOUBLE);
  }

  private static void requirePairs(
      Naive a, double[] values, Naive q, int count, Precision precision) {
    int order = a.rows();
    double tolerance = precision.tolerance(order);
    Expect.close(
        "the vector of eigenvalues",
        Naive.of(count, 1, (i, j) -> value(order - count + i, order)),
        Naive.ofEntries(q.columns(), 1, values),
        tolerance);
    Naive v = Naive.random(count, 1, 2);
    Naive image = q.times(v);
    Expect.close("QᵀQ·v", v.transposed(), image.transposed().times(q), tolerance);
    Expect.close(
        "A·Q·v",
        q.times(Naive.of(count, 1, (i, j) -> values[i] * v.get(i, 0))),
        a.times(image),
        tolerance);
  }

  /** Forms A·Aᵀ, and then solves with it by its factor and by its inverse. */
  private static void cholesky(Backend backend, int order) {
    Naive a = reflected(order, 2);
    Naive v = Naive.random(order, 2, 2);
    Naive image = a.times(a.times(v));
    Matrix factor = backend.matrix(order, order);
    backend.gram(1, DOUBLE.upload(backend, a), Op.PLAIN, 0, factor);
    Expect.that(backend.cholesky(factor), "a definite matrix has a factor");
    Matrix solved = DOUBLE.upload(backend, image);
    backend.solveCholesky(factor, solved);
    Expect.close("the solution", v, DOUBLE.download(backend, solved), DOUBLE.tolerance(order));
    backend.invertCholesky(factor);
    Expect.close(
        "the product with the inverse",
        v,
        DOUBLE.download(backend, factor).mirrored().times(image),
        DOUBLE.tolerance(order));
  }
}
