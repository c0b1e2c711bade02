package org.somm.bench.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;
import org.somm.problem.Problem;
import org.somm.problem.polynomial.PolynomialProblem;
import org.somm.problem.polynomial.Terms;

/**
 * Recovers the terms of a problem of degree at most 3 from its exact derivatives, so that a model
 * can be written as polynomial JSON.
 *
 * <p>Each entry of the Jacobian is a quadratic, which its values at 0, ±eᵢ and eᵢ + eⱼ determine. A
 * {@link Colouring} lets many variables share those points. The gradient of f is taken as row 0.
 */
public final class Cubic {
  /** A difference below this share of the numbers that it is taken from is rounding. */
  private static final double ROUNDING = 1e-14;

  /** The terms must give the problem's values to this, relative to the largest. */
  private static final double AGREEMENT = 1e-10;

  private final Problem problem;
  private final Evaluation generic;
  private final double[] genericPoint;
  private final SparseMatrix pattern;
  private final Colouring colouring;
  private final Terms.Builder terms = new Terms.Builder();

  private Cubic(Problem problem) {
    this.problem = problem;
    Random random = new Random(1);
    genericPoint = draw(random, problem.variables());
    generic = problem.evaluate(genericPoint);
    pattern = slopes(generic);
    double[] weights = draw(random, generic.constraints().length);
    colouring = new Colouring(pattern, explicit(generic.hessian(weights)));
  }

  /**
   * Returns the same problem, given by its terms.
   *
   * @throws IllegalArgumentException if it is not a polynomial of degree at most 3, or its
   *     derivatives are not sparse matrices of a fixed pattern
   */
  public static PolynomialProblem expand(Problem problem) {
    return new Cubic(problem).expand();
  }

  private PolynomialProblem expand() {
    Evaluation origin = problem.evaluate(new double[problem.variables()]);
    terms.term(origin.objective()).entries(origin.constraints());
    double[] zero = slopes(origin).values();
    addTerms(new double[] {1}, new double[][] {zero});
    double[][] plus = new double[colouring.count()][];
    for (int c = 0; c < plus.length; c++) {
      plus[c] = slopesAt(colouring.point(1, c, c));
      double[] minus = slopesAt(colouring.point(-1, c, c));
      addTerms(new double[] {0.5, -0.5}, new double[][] {plus[c], minus}, c);
      addTerms(new double[] {0.5, 0.5, -1}, new double[][] {plus[c], minus, zero}, c, c);
      for (int d = 0; d < c; d++) {
        double[] both = slopesAt(colouring.point(1, c, d));
        addTerms(new double[] {1, -1, -1, 1}, new double[][] {both, plus[c], plus[d], zero}, c, d);
      }
    }
    Terms all = terms.build(origin.constraints().length);
    return verified(
        new PolynomialProblem(all, problem.constraints(), problem.start(), problem.maximizes()));
  }

  /**
   * Adds the terms whose slope has a factor of each of the colours. The weighted sum of the samples
   * is that slope's coefficient. A term shows in the column of each of its variables, and is taken
   * from that of the first.
   */
  private void addTerms(double[] weights, double[][] samples, int... colours) {
    for (int j = 0; j < pattern.columns(); j++) {
      Map<List<Integer>, Map<Integer, Double>> found = new LinkedHashMap<>();
      for (int entry = pattern.starts()[j]; entry < pattern.starts()[j + 1]; entry++) {
        double slope = combine(weights, samples, entry);
        List<Integer> factors = slope == 0 ? null : factorsFrom(j, entry, colours);
        if (factors != null) {
          int power = factors.lastIndexOf(j) + 1;
          found
              .computeIfAbsent(factors, key -> new LinkedHashMap<>())
              .put(pattern.indices()[entry], slope / power);
        }
      }
      found.forEach(this::addTerm);
    }
  }

  private void addTerm(List<Integer> factors, Map<Integer, Double> rows) {
    terms.term(rows.getOrDefault(0, 0.0), factors.stream().mapToInt(i -> i).toArray());
    rows.remove(0);
    rows.forEach((row, value) -> terms.entry(row - 1, value));
  }

  private @Nullable List<Integer> factorsFrom(int first, int entry, int[] colours) {
    List<Integer> factors = new ArrayList<>(List.of(first));
    for (int colour : colours) {
      int factor = colouring.cause(entry, colour);
      if (factor < first) {
        return null;
      }
      factors.add(factor);
    }
    factors.sort(null);
    return factors;
  }

  private static double combine(double[] weights, double[][] samples, int entry) {
    double sum = 0;
    double size = 0;
    for (int s = 0; s < weights.length; s++) {
      sum += weights[s] * samples[s][entry];
      size += Math.abs(samples[s][entry]);
    }
    return Math.abs(sum) <= ROUNDING * size ? 0 : sum;
  }

  private PolynomialProblem verified(PolynomialProblem expanded) {
    Evaluation at = expanded.evaluate(genericPoint);
    double[] g = generic.constraints();
    double error = Vectors.maxAbs(Vectors.plus(at.constraints(), -1, g));
    double f = generic.objective();
    Draws.require(
        error <= AGREEMENT * (1 + Vectors.maxAbs(g))
            && Math.abs(at.objective() - f) <= AGREEMENT * (1 + Math.abs(f)),
        "the model is not a polynomial of degree at most 3");
    return expanded;
  }

  private double[] slopesAt(double[] x) {
    SparseMatrix slopes = slopes(problem.evaluate(x));
    Draws.require(slopes.samePattern(pattern), "the model's Jacobian has no fixed pattern");
    return slopes.values();
  }

  /** Returns ∇fᵀ above the Jacobian of g. */
  private static SparseMatrix slopes(Evaluation at) {
    SparseMatrix jacobian = explicit(at.jacobian());
    double[] gradient = at.gradient();
    int[] starts = new int[gradient.length + 1];
    Arrays.setAll(starts, j -> jacobian.starts()[j] + j);
    int[] rows = new int[starts[gradient.length]];
    double[] values = new double[rows.length];
    for (int j = 0; j < gradient.length; j++) {
      values[starts[j]] = gradient[j];
      for (int k = jacobian.starts()[j]; k < jacobian.starts()[j + 1]; k++) {
        rows[k + j + 1] = jacobian.indices()[k] + 1;
        values[k + j + 1] = jacobian.values()[k];
      }
    }
    return new SparseMatrix(jacobian.rows() + 1, starts, rows, values);
  }

  private static SparseMatrix explicit(@Nullable LinearOperator derivative) {
    if (derivative instanceof SparseMatrix matrix) {
      return matrix;
    }
    throw new IllegalArgumentException("the model's derivatives are too large to write out");
  }

  private static double[] draw(Random random, int length) {
    return IntStream.range(0, length).mapToDouble(i -> Draws.signed(random)).toArray();
  }
}
