package org.somm.bench.generate;

import static org.somm.model.Expression.constant;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Dense;
import org.somm.linalg.dense.NumericalException;
import org.somm.model.Expression;
import org.somm.model.Model;
import org.somm.model.Variable;

/**
 * The lightest plane truss column that bears a load without buckling: min Σ t subject to K(t)·u =
 * f, fᵀu ≤ 1 and K(t) + G(t, u) ⪰ 0. The variables are the bars' volumes t, then the displacements
 * u.
 *
 * <p>A bar of length l and modulus E, with the direction γ and the normal δ on the displacements of
 * its ends, adds t·E/l²·γγᵀ to K and t·E/l³·(γᵀu)·δδᵀ to G.
 *
 * @param bars the ground structure
 * @param freedoms the length of u: the axial and the sideways displacement of each free node
 * @param loaded the entry of f that is −1
 */
public record Buckling(List<Bar> bars, int freedoms, int loaded) {
  /** A bar that spans (axial, sideways) from one node to another. Fixed nodes are negative. */
  public record Bar(int from, int to, double axial, double sideways, double modulus) {}

  /** Keeps K(t) invertible. */
  private static final double LEAST_VOLUME = 1e-4;

  /** The moduli differ from 1 by up to this. */
  private static final double SPREAD = 0.1;

  /** Joins the neighbours in a square grid of width 1, whose first level is fixed. */
  public static Buckling generate(int levels, int across, long seed) {
    Draws.require(levels >= 2 && across >= 2, "a column needs at least 2 levels of 2 nodes");
    Random random = new Random(seed);
    double spacing = 1.0 / (across - 1);
    int free = (levels - 1) * across;
    List<Bar> bars = new ArrayList<>();
    for (int node = 0; node < free; node++) {
      for (int[] step : new int[][] {{1, -1}, {1, 0}, {1, 1}, {0, 1}}) {
        int place = node % across - step[1];
        if (place >= 0 && place < across) {
          double modulus = 1 + SPREAD * (2 * random.nextDouble() - 1);
          int from = node - step[0] * across - step[1];
          bars.add(new Bar(from, node, step[0] * spacing, step[1] * spacing, modulus));
        }
      }
    }
    return new Buckling(List.copyOf(bars), 2 * free, 2 * (free - across + across / 2));
  }

  /** Returns the problem, which starts strictly feasible with equal volumes. */
  public Model model() {
    int count = bars.size();
    SparseMatrix.Builder directions = SparseMatrix.builder(freedoms, count);
    SparseMatrix.Builder stretching = SparseMatrix.builder(freedoms * freedoms, count);
    SparseMatrix.Builder turning = SparseMatrix.builder(freedoms * freedoms, count);
    double[] stiffness = new double[count];
    for (int b = 0; b < count; b++) {
      Bar bar = bars.get(b);
      double length = StrictMath.hypot(bar.axial(), bar.sideways());
      stiffness[b] = bar.modulus() / (length * length);
      SparseMatrix along = onEnds(bar, bar.axial() / length, bar.sideways() / length);
      SparseMatrix normal = onEnds(bar, -bar.sideways() / length, bar.axial() / length);
      for (int k = 0; k < along.entries(); k++) {
        directions.add(along.indices()[k], b, along.values()[k]);
      }
      addSquare(stretching, b, stiffness[b], along);
      addSquare(turning, b, stiffness[b] / length, normal);
    }
    return model(directions.build(), stiffness, stretching.build(), turning.build());
  }

  private Model model(
      SparseMatrix directions, double[] stiffness, SparseMatrix stretching, SparseMatrix turning) {
    Model model = new Model();
    Variable t = model.vector("volumes", bars.size()).lower(LEAST_VOLUME);
    Variable u = model.vector("displacements", freedoms);
    Dense f = Dense.of(freedoms, 1, (i, j) -> i == loaded ? -1 : 0);
    Expression load = constant(f.toRows());
    Expression stretch = t.hadamard(constant(directions.transposed()).times(u));
    Expression total = constant(stretching).times(t).plus(constant(turning).times(stretch));
    model.minimize(t.sum());
    model.requireEqual(
        "equilibrium", constant(directions).times(stretch.hadamard(constant(stiffness))), load);
    model.requireAtMost("compliance", load.dot(u), 1);
    model.requirePsd("stability", total.reshape(freedoms, freedoms));

    // Multiplying every volume by v multiplies K by v, divides u by v, and leaves G as it is.
    Dense k = assemble(stretching, bars.stream().mapToDouble(bar -> 1).toArray());
    Dense unit = k.solve(f);
    double[] strains = new double[bars.size()];
    directions.applyTransposed(unit.transposed().toRows()[0], strains);
    Dense g = assemble(turning, strains);
    double volume = 1;
    while (f.dot(unit) >= volume || !isDefinite(g.plus(volume, k))) {
      volume *= 2;
    }
    // One more doubling keeps the start clear of the boundary.
    t.start(2 * volume);
    u.start(unit.times(0.5 / volume).toRows());
    return model;
  }

  /** Returns the column that takes the bar's relative displacement along a unit vector. */
  private SparseMatrix onEnds(Bar bar, double axial, double sideways) {
    SparseMatrix.Builder column = SparseMatrix.builder(freedoms, 1);
    double[] components = {axial, sideways};
    for (int axis = 0; axis < 2; axis++) {
      if (components[axis] != 0) {
        column.add(2 * bar.to() + axis, 0, components[axis]);
        if (bar.from() >= 0) {
          column.add(2 * bar.from() + axis, 0, -components[axis]);
        }
      }
    }
    return column.build();
  }

  private void addSquare(SparseMatrix.Builder matrices, int bar, double factor, SparseMatrix v) {
    for (int i = 0; i < v.entries(); i++) {
      for (int j = 0; j < v.entries(); j++) {
        int place = v.indices()[i] + freedoms * v.indices()[j];
        matrices.add(place, bar, factor * (v.values()[i] * v.values()[j]));
      }
    }
  }

  private Dense assemble(SparseMatrix matrices, double[] weights) {
    double[] sum = new double[matrices.rows()];
    matrices.apply(weights, sum);
    return Dense.of(freedoms, freedoms, (i, j) -> sum[i + freedoms * j]);
  }

  private static boolean isDefinite(Dense matrix) {
    try {
      return matrix.cholesky().trace() > 0;
    } catch (NumericalException indefinite) {
      return false;
    }
  }
}
