package org.somm.solver.lowrank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.Factor;
import org.somm.linalg.Places;
import org.somm.linalg.RowProducts;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Solution;
import org.somm.solver.scaling.Handles;

/**
 * The dual of a linear program in scaled units: minimise ⟨b, y⟩ with Aᵀy = c, where y samples R·Rᵀ.
 * R has a row for each node, which is a row of a PSD block or a nonnegative entry. The {@link
 * Spheres} hold exactly, and the other equations are the general ones.
 */
public final class FactorProblem {
  final int nodes;
  final Spheres spheres;
  final Places places;

  /** The objective on the places, and the general equations with columns of unit length. */
  final double[] objective;

  final SparseMatrix general;
  final double[] right;

  /** The places that the general equations touch. They are the rows of {@link #general}. */
  final int[] touched;

  final int[] left;
  final int[] opposite;

  private final ConicProgram program;
  private final int[] variables;
  private final double[] variableUnits;
  private final double[] units;
  private final double objectiveUnit;

  private FactorProblem(ConicProgram program) {
    this.program = program;
    Handles handles = new Handles(program.constraints());
    nodes = handles.count;
    left = handles.left;
    opposite = handles.right;
    places =
        Places.of(
            nodes,
            IntStream.range(0, left.length).mapToLong(i -> Places.key(left[i], opposite[i])));
    spheres = new Spheres(program, handles);
    BitSet onSphere = new BitSet();
    Arrays.stream(spheres.variables).forEach(onSphere::set);
    variables = IntStream.range(0, program.variables()).filter(j -> !onSphere.get(j)).toArray();
    units = spheres.units;
    chooseFreeUnits(handles);
    double[] rowUnits = handles.products(units);
    double[] plain = new double[left.length];
    Arrays.setAll(plain, i -> rowUnits[i] * program.offset()[i]);
    objectiveUnit = Vectors.isZero(plain) ? 1 : Vectors.norm(plain) / Math.sqrt(nodes);
    objective = Vectors.times(1 / objectiveUnit, plain);

    BitSet used = new BitSet();
    forEachGeneral((i, v, value) -> used.set(i));
    touched = used.stream().toArray();
    variableUnits = new double[variables.length];
    forEachGeneral((i, v, value) -> variableUnits[v] += Math.pow(rowUnits[i] * value, 2));
    Arrays.setAll(variableUnits, v -> variableUnits[v] > 0 ? 1 / Math.sqrt(variableUnits[v]) : 1);
    SparseMatrix.Builder columns = SparseMatrix.builder(touched.length, variables.length);
    forEachGeneral(
        (i, v, value) ->
            columns.add(
                Arrays.binarySearch(touched, i), v, rowUnits[i] * value * variableUnits[v]));
    general = columns.build();
    right = new double[variables.length];
    Arrays.setAll(right, v -> program.cost()[variables[v]] * variableUnits[v]);
  }

  /** Returns the problem, or null unless all its cones are PSD or nonnegative. */
  public static @Nullable FactorProblem of(ConicProgram program) {
    boolean suits =
        program.constraints().stream()
            .allMatch(
                block ->
                    block.kind() == Constraint.Kind.PSD
                        || block.kind() == Constraint.Kind.NONNEGATIVE
                        || block.size() == 0);
    return suits
            && program.constraints().stream().mapToLong(Constraint::size).sum() <= Places.MAX_ORDER
        ? new FactorProblem(program)
        : null;
  }

  private void forEachGeneral(SparseMatrix.Entries sink) {
    SparseMatrix matrix = program.matrix();
    for (int v = 0; v < variables.length; v++) {
      for (int k = matrix.starts()[variables[v]]; k < matrix.starts()[variables[v] + 1]; k++) {
        sink.accept(matrix.indices()[k], v, matrix.values()[k]);
      }
    }
  }

  /** Nodes off the spheres get the one size at which the general equations are typically met. */
  private void chooseFreeUnits(Handles handles) {
    double[] terms = new double[variables.length];
    forEachGeneral(
        (i, v, value) -> terms[v] += spheres.of[handles.left[i]] < 0 ? value * value : 0);
    double[] sizes =
        IntStream.range(0, terms.length)
            .mapToDouble(v -> Math.abs(program.cost()[variables[v]]) / Math.sqrt(terms[v]))
            .filter(size -> size > 0 && Double.isFinite(size))
            .sorted()
            .toArray();
    double unit = sizes.length == 0 ? 1 : Math.sqrt(sizes[sizes.length / 2]);
    Arrays.setAll(units, a -> spheres.of[a] < 0 ? unit : units[a]);
  }

  /** Tells whether there are equations besides the spheres. */
  public boolean hasGeneral() {
    return right.length > 0;
  }

  /** Returns the rank to start with. That of a max-cut problem grows about like this. */
  int firstRank() {
    return RowProducts.padded((int) Math.min(nodes, 1.1 * Math.pow(nodes, 0.36)));
  }

  /** Returns the rank beyond which no solution needs to go, by the bound of Barvinok and Pataki. */
  int mostRank() {
    return RowProducts.padded((int) Math.min(nodes, Math.sqrt(2.0 * program.variables()) + 2));
  }

  /** Returns the cost of a product with the Hessian, at the first rank. */
  public double productCost() {
    return productCost(firstRank());
  }

  double productCost(int rank) {
    return rank * (12.0 * (2.0 * left.length + 5.0 * touched.length) + 130.0 * nodes)
        + 80.0 * general.entries();
  }

  /** Returns the memory that the method takes at the first rank. */
  public double bytes() {
    return bytes(firstRank());
  }

  double bytes(int rank) {
    return 14.0 * Double.BYTES * nodes * rank + 200.0 * left.length;
  }

  /** Returns the point of the program that a scaled one stands for. */
  Solution toProgram(FactorPoint point) {
    double[] x = new double[program.variables()];
    for (int v = 0; v < variables.length; v++) {
      x[variables[v]] = objectiveUnit * variableUnits[v] * point.multipliers[v];
    }
    for (int a = 0; a < nodes; a++) {
      int sphere = spheres.of[a];
      if (sphere >= 0) {
        int j = spheres.variables[sphere];
        x[j] = objectiveUnit * point.shifts[a] * spheres.sizes[sphere] / program.cost()[j];
      }
    }
    double[] y = new double[left.length];
    Arrays.setAll(y, i -> units[left[i]] * units[opposite[i]] * point.samples[i]);
    double[] slack = program.evaluate(x).constraints();
    List<Factor> factors = new ArrayList<>();
    int first = 0;
    for (Constraint block : program.constraints()) {
      if (block.places() != null) {
        double[] entries = new double[block.size() * point.rank];
        int start = first;
        Arrays.setAll(
            entries, k -> units[start + k / point.rank] * point.factor[start * point.rank + k]);
        factors.add(new Factor(block.size(), point.rank, entries));
      }
      first += block.size();
    }
    return new Solution(x, slack, y, factors);
  }

  /** Returns about what a violation of 1 by the scaled slack is in the program's units. */
  double slackUnit() {
    return objectiveUnit / Math.pow(Arrays.stream(units).min().orElse(1), 2);
  }

  /** Returns the multipliers of the general equations at a point of the program. */
  double[] multipliers(Solution point) {
    return IntStream.range(0, variables.length)
        .mapToDouble(v -> point.x()[variables[v]] / (objectiveUnit * variableUnits[v]))
        .toArray();
  }

  /**
   * Returns the scaled factor of all the multipliers of a point of the program, with a padded rank.
   */
  Factor factor(Solution point) {
    List<Factor> parts = new ArrayList<>();
    Iterator<Factor> given = point.factors().iterator();
    int offset = 0;
    for (Constraint block : program.constraints()) {
      if (block.places() != null) {
        parts.add(given.hasNext() ? given.next() : Factor.zero(block.size()));
      } else if (block.kind() == Constraint.Kind.PSD) {
        parts.add(Factor.ofPacked(point.multipliers(), offset, block.size()));
      } else {
        DoubleStream entries = Arrays.stream(point.multipliers(), offset, offset + block.size());
        parts.add(
            new Factor(block.size(), 1, entries.map(y -> Math.sqrt(Math.max(0, y))).toArray()));
      }
      offset += block.length();
    }
    int rank = RowProducts.padded(parts.stream().mapToInt(Factor::rank).max().orElse(0));
    double[] entries = new double[Math.multiplyExact(nodes, rank)];
    int node = 0;
    for (Factor part : parts) {
      for (int i = 0; i < part.order(); i++, node++) {
        for (int k = 0; k < part.rank(); k++) {
          entries[node * rank + k] = part.entries()[i * part.rank() + k] / units[node];
        }
      }
    }
    return new Factor(nodes, rank, entries);
  }
}
