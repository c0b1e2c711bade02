package org.somm.solver.interior.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.LinearOperator;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.Lagrangian;
import org.somm.problem.Problem;
import org.somm.problem.Solution;

/**
 * A problem whose constraints give way at a price: minimise ω·f + price·v, where ω is 1 or 0.
 *
 * <p>Each elastic row gets a free variable t that is added to it, and each {@link Margin} a σ ≥ 0.
 * The violation is v = Σ t²/(2·unit) + Σ weight·σ. The new variables and the rows σ ≥ 0 come last.
 */
final class Relaxation implements Problem {

  /** Multipliers this large leave nothing of f in a Hessian, and dividing by it rounds nothing. */
  private static final double DOMINANT = 0x1p200;

  private final Problem problem;
  private final int[] elastic;
  private final double unit;
  private final List<Margin> margins;
  private final boolean keepsObjective;
  private final List<Constraint> constraints;
  private final int variables;
  private final int rows;
  private final int firstMargin;

  /** Column i holds the factors by which the margins' rows follow row i of g, without σ. */
  private final SparseMatrix followers;

  /** The σ that belongs to each row which follows another. */
  private final int[] sigmaOf;

  private double price = 1;

  Relaxation(
      Problem problem, int[] elastic, double unit, List<Margin> margins, boolean keepsObjective) {
    this.problem = problem;
    this.elastic = elastic;
    this.unit = unit;
    this.margins = margins;
    this.keepsObjective = keepsObjective;
    variables = problem.variables();
    firstMargin = variables + elastic.length;
    rows = Constraint.offsets(problem.constraints())[problem.constraints().size()];
    Constraint signs = Constraint.of(Constraint.Kind.NONNEGATIVE, margins.size(), "the relaxation");
    constraints = Stream.concat(problem.constraints().stream(), Stream.of(signs)).toList();
    sigmaOf = new int[rows];
    SparseMatrix.Builder factors = SparseMatrix.builder(rows, rows);
    for (int b = 0; b < margins.size(); b++) {
      Margin margin = margins.get(b);
      for (int k = 0; k < margin.source().length; k++) {
        if (margin.source()[k] >= 0) {
          factors.add(margin.block().from() + k, margin.source()[k], margin.factor()[k]);
          sigmaOf[margin.block().from() + k] = firstMargin + b;
        }
      }
    }
    followers = factors.build();
  }

  double price() {
    return price;
  }

  /** Sets the price for later evaluations. */
  void setPrice(double value) {
    price = value;
  }

  int marginCount() {
    return margins.size();
  }

  double violation(double[] z) {
    double sum = Vectors.dot(z, variables, z, variables, elastic.length) / (2 * unit);
    for (int b = 0; b < margins.size(); b++) {
      sum += margins.get(b).weight() * z[firstMargin + b];
    }
    return sum;
  }

  Structure structure(Structure original) {
    boolean[] linear = Arrays.copyOf(original.linear, rows + margins.size());
    Arrays.fill(linear, rows, linear.length, true);
    Arrays.stream(followers.indices()).forEach(i -> linear[i] = false);
    return new Structure(constraints, linear);
  }

  /** Returns the point at x, without multipliers, at which the elastic rows equal their slack. */
  Solution extend(double[] x, double[] slack) {
    double[] g = problem.evaluate(x).constraints();
    double[] z = Arrays.copyOf(x, variables());
    for (int k = 0; k < elastic.length; k++) {
      z[variables + k] = slack[elastic[k]] - g[elastic[k]];
    }
    for (int b = 0; b < margins.size(); b++) {
      z[firstMargin + b] = margins.get(b).first();
    }
    double[] values = evaluate(z).constraints();
    double[] longer = values.clone();
    System.arraycopy(slack, 0, longer, 0, rows);
    margins.forEach(margin -> margin.block().copy(values, longer));
    return new Solution(z, longer, new double[longer.length]);
  }

  /** Returns a point without the new variables and rows. */
  Solution restrict(Solution point) {
    return new Solution(
        Arrays.copyOf(point.x(), variables),
        Arrays.copyOf(point.slack(), rows),
        Arrays.copyOf(point.multipliers(), rows));
  }

  @Override
  public int variables() {
    return firstMargin + margins.size();
  }

  @Override
  public List<Constraint> constraints() {
    return constraints;
  }

  @Override
  public Evaluation evaluate(double[] z) {
    return new Relaxed(z, problem.evaluate(Arrays.copyOf(z, variables)), price);
  }

  private final class Relaxed implements Evaluation {
    private final double[] z;
    private final Evaluation source;
    private final double cost;
    private final double[] values;
    private @Nullable SparseMatrix jacobian;

    Relaxed(double[] z, Evaluation source, double cost) {
      this.z = z;
      this.source = source;
      this.cost = cost;
      values = Arrays.copyOf(source.constraints(), rows + margins.size());
      for (int k = 0; k < elastic.length; k++) {
        values[elastic[k]] += z[variables + k];
      }
      for (int b = 0; b < margins.size(); b++) {
        values[rows + b] = z[firstMargin + b];
        margins.get(b).add(z[firstMargin + b], source.constraints(), values);
      }
    }

    @Override
    public double objective() {
      return (keepsObjective ? source.objective() : 0) + cost * violation(z);
    }

    @Override
    public double[] constraints() {
      return values;
    }

    @Override
    public double[] gradient() {
      double[] gradient = Arrays.copyOf(source.gradient(), z.length);
      Arrays.fill(gradient, 0, keepsObjective ? 0 : variables, 0);
      for (int j = variables; j < z.length; j++) {
        gradient[j] =
            cost * (j < firstMargin ? z[j] / unit : margins.get(j - firstMargin).weight());
      }
      return gradient;
    }

    @Override
    public LinearOperator jacobian() {
      if (jacobian == null) {
        SparseMatrix.Builder out = SparseMatrix.builder(values.length, z.length);
        SparseMatrix own = SparseMatrix.of(source.jacobian());
        own.forEach(out::add);
        forEachFollower(own, (i, j, slope) -> out.add(i, j, z[sigmaOf[i]] * slope));
        for (int k = 0; k < elastic.length; k++) {
          out.add(elastic[k], variables + k, 1);
        }
        for (int b = 0; b < margins.size(); b++) {
          Margin margin = margins.get(b);
          out.add(rows + b, firstMargin + b, 1);
          for (int k = 0; k < margin.source().length; k++) {
            if (margin.source()[k] >= 0 || margin.constant()[k] != 0) {
              out.add(
                  margin.block().from() + k, firstMargin + b, margin.at(k, source.constraints()));
            }
          }
        }
        jacobian = out.build();
      }
      return jacobian;
    }

    @Override
    public LinearOperator hessian(double[] multipliers) {
      double[] total = Arrays.copyOf(multipliers, rows);
      followers.forEach(
          (i, leader, factor) -> total[leader] += z[sigmaOf[i]] * factor * multipliers[i]);
      double scale = keepsObjective ? 1 : DOMINANT;
      SparseMatrix.Builder out = SparseMatrix.builder(z.length, z.length);
      SparseMatrix.of(Lagrangian.hessian(source, Vectors.times(scale, total)))
          .forEach((i, j, value) -> out.add(i, j, value / scale));
      if (followers.entries() > 0) {
        forEachFollower(
            SparseMatrix.of(source.jacobian()),
            (i, j, slope) -> {
              double value = -slope * multipliers[i];
              out.add(j, sigmaOf[i], value).add(sigmaOf[i], j, value);
            });
      }
      for (int j = variables; j < firstMargin; j++) {
        out.add(j, j, cost / unit);
      }
      return out.build();
    }

    /** Passes on the entries of the Jacobian of the margins' directions. */
    private void forEachFollower(SparseMatrix own, SparseMatrix.Entries sink) {
      own.forEach(
          (leader, j, slope) -> {
            for (int k = followers.starts()[leader]; k < followers.starts()[leader + 1]; k++) {
              sink.accept(followers.indices()[k], j, followers.values()[k] * slope);
            }
          });
    }
  }
}
