package org.somm.cuda;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.somm.linalg.Packed;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Problem;
import org.somm.solver.Options;
import org.somm.solver.Result;
import org.somm.solver.Solver;

/** Seeded matrices and problems. */
final class Samples {
  private Samples() {}

  /** Returns a symmetric matrix with entries in (−1, 1), plus a multiple of the identity. */
  static double[][] symmetric(int order, double shift, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = new double[order][order];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        a[i][j] = random.nextDouble(-1, 1) + (i == j ? shift : 0);
        a[j][i] = a[i][j];
      }
    }
    return a;
  }

  static double[] flat(double[][] a) {
    return Arrays.stream(a).flatMapToDouble(Arrays::stream).toArray();
  }

  static Matrix definite(Backend backend, int order, long seed) {
    Matrix a = backend.matrix(order, order);
    Vectors.copy(flat(symmetric(order, order, seed)), a.overwrite());
    return a;
  }

  /** Returns sparse symmetric matrices, each read column-major as one column. */
  static SparseMatrix members(int order, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SparseMatrix.Builder members = SparseMatrix.builder(order * order, count);
    for (int k = 0; k < 3 * count; k++) {
      int i = random.nextInt(order);
      int j = random.nextInt(order);
      double value = random.nextDouble(-1, 1);
      members.add(i * order + j, k / 3, value).add(j * order + i, k / 3, value);
    }
    return members.build();
  }

  /** Lovász's number: the least t with t·I + Σ xₑ·Eₑ ⪰ 11ᵀ, over the edges of a random graph. */
  static Problem theta(int order, double density) {
    SplittableRandom random = new SplittableRandom(order);
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < i; j++) {
        if (random.nextDouble() < density) {
          edges.add(new int[] {i * order + j, j * order + i});
        }
      }
    }
    SparseMatrix.Builder places = SparseMatrix.builder(order * order, edges.size());
    for (int e = 0; e < edges.size(); e++) {
      places.add(edges.get(e)[0], e, 1).add(edges.get(e)[1], e, 1);
    }
    Model model = new Model();
    Variable t = model.scalar("t");
    Expression onEdges =
        Expression.constant(places.build())
            .times(model.vector("x", edges.size()))
            .reshape(order, order);
    model.minimize(t);
    model.requirePsd(
        "theta",
        t.times(Expression.identity(order)).plus(onEdges).minus(Expression.ones(order, order)));
    return model.problem();
  }

  /**
   * Minimises Σ (xᵢ − aᵢ)² with G + Σ xᵢ·Aᵢ + Σ xᵢ²·Bᵢ/20 ⪰ 0. G and the multiplier are
   * complementary projections, and a makes the Lagrangian stationary at 0, where it is strictly
   * convex. So the solution is x = 0.
   */
  static Problem planted(int order, int count) {
    double[][] slack = new double[order][order];
    double[][] multiplier = new double[order][order];
    for (int i = 0; i < order; i++) {
      (i % 3 == 0 ? multiplier : slack)[i][i] = 1;
    }
    SparseMatrix linear = members(order, count, 1);
    double[] slopes = new double[count];
    linear.applyTransposed(flat(multiplier), slopes);
    Model model = new Model();
    Variable x = model.vector("x", count).start(0.3);
    Expression terms =
        Expression.constant(linear)
            .times(x)
            .plus(Expression.constant(members(order, count, 2)).times(x.hadamard(x)).times(0.05));
    model.minimize(x.minus(Expression.constant(Vectors.times(-0.5, slopes))).squaredNorm());
    model.requirePsd("planted", terms.reshape(order, order).plus(Expression.constant(slack)));
    return model.problem();
  }

  /** The relaxation of max-cut on a random graph: the least Σ xᵢ with Diag(x) ⪰ L/4. */
  static ConicProgram maxCut(int order, int degree) {
    SplittableRandom random = new SplittableRandom(order);
    double[] offset = new double[Packed.length(order)];
    SparseMatrix.Builder matrix = SparseMatrix.builder(offset.length, order);
    for (int j = 0; j < order; j++) {
      matrix.add(Packed.index(order, j, j), j, 1);
      for (int k = 0; k < degree / 2; k++) {
        int i = (j + 1 + random.nextInt(order - 1)) % order;
        offset[Packed.index(order, i, j)] += Packed.weight(i, j) / 4;
        offset[Packed.index(order, i, i)] -= 0.25;
        offset[Packed.index(order, j, j)] -= 0.25;
      }
    }
    return ConicProgram.of(
        Vectors.filled(order, 1),
        matrix.build(),
        offset,
        List.of(Constraint.of(Constraint.Kind.PSD, order, "cut")));
  }

  /**
   * A random program with the given cones, for which x = 0 and the identity are strictly feasible.
   */
  static ConicProgram random(int variables, List<Constraint> blocks) {
    SplittableRandom random = new SplittableRandom(variables);
    double[] centre = new double[Constraint.offsets(blocks)[blocks.size()]];
    Cones.of(blocks).identity(centre);
    SparseMatrix.Builder entries = SparseMatrix.builder(centre.length, variables);
    for (int k = 0; k < 2 * centre.length; k++) {
      entries.add(k / 2, random.nextInt(variables), random.nextDouble(-1, 1));
    }
    SparseMatrix matrix = entries.build();
    double[] cost = new double[variables];
    matrix.applyTransposed(centre, cost);
    return ConicProgram.of(cost, matrix, centre, blocks);
  }

  static Problem correlation(int order) {
    Model model = new Model();
    Variable x = model.symmetric("X", order);
    model.minimize(x.minus(Expression.constant(symmetric(order, 1, 3))).squaredNorm().times(0.5));
    model.requireEqual("diagonal", x.diagonal(), 1);
    model.requirePsd("X", x);
    return model.problem();
  }

  /** Linear-quadratic feedback from two outputs of a stable plant, a bilinear matrix inequality. */
  static Problem feedback(int order) {
    Expression inputs = Expression.constant(Arrays.copyOf(symmetric(order, 0, 5), 2)).transposed();
    Expression outputs = Expression.constant(Arrays.copyOf(symmetric(order, 0, 6), 2));
    Model model = new Model();
    Variable p = model.symmetric("P", order);
    Expression gain = model.matrix("F", 2, 2).times(outputs);
    Expression half =
        p.times(Expression.constant(symmetric(order, -order, 4)).plus(inputs.times(gain)));
    Expression weight = Expression.identity(order).plus(gain.transposed().times(gain));
    model.minimize(p.trace());
    model.requirePsd("Lyapunov", half.plus(half.transposed()).plus(weight).negated());
    model.requirePsd("P", p);
    return model.problem();
  }

  /** Runs a solve in which matrices of at least the given order go to the device. */
  static Result solve(Problem problem, Options.Builder options, int threshold) {
    System.setProperty(CudaProvider.THRESHOLD_PROPERTY, String.valueOf(threshold));
    try {
      return Solver.solve(problem, options.threads(1).timeLimit(120).build());
    } finally {
      System.clearProperty(CudaProvider.THRESHOLD_PROPERTY);
    }
  }
}
