package org.somm.solver.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.somm.cone.Cone;
import org.somm.cone.PsdCone;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.EvaluationException;
import org.somm.problem.Linearity;
import org.somm.problem.Solution;
import org.somm.solver.state.Context;
import org.somm.solver.state.Monitor;

/**
 * Moves a start inside the PSD cones whose functions are affine, as one moves it inside its bounds.
 * The interior opening then never leaves them. If P ⪰ 0 were relaxed along with a bilinear
 * inequality in P, P would turn indefinite, where no point is feasible.
 */
final class AffineStart {
  /** The reward for depth, as a multiple of what that depth should cost in distance. */
  private static final double REWARD = 10;

  private final Context context;
  private final double[] start;
  private final Evaluation at;
  private final List<Constraint> constraints;
  private final List<Cone> cones;
  private final int[] offsets;

  AffineStart(Context context, double[] start) {
    this.context = context;
    this.start = start;
    at = context.problem.evaluate(start);
    constraints = context.problem.constraints();
    cones = Cones.of(constraints).factors();
    offsets = Constraint.offsets(constraints);
  }

  /** Returns the moved start, or the start itself if it cannot or need not move. */
  double[] moved() {
    try {
      List<Integer> blocks = affineCones();
      if (areInside(blocks, at)) {
        return start;
      }
      context.monitor.decide("moving the start inside the cones that are linear in x");
      double[] x = nearest(blocks);
      return areInside(blocks, context.problem.evaluate(x)) ? x : start;
    } catch (EvaluationException outsideDomain) {
      return start;
    }
  }

  /** Returns none unless a matrix inequality is nonlinear, since only those need a partner. */
  private List<Integer> affineCones() {
    if (cones.stream().noneMatch(PsdCone.class::isInstance)) {
      return List.of();
    }
    boolean[] linear = Linearity.of(context.problem, start);
    Map<Boolean, List<Integer>> blocks =
        IntStream.range(0, cones.size())
            .filter(b -> cones.get(b) instanceof PsdCone)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    b -> IntStream.range(offsets[b], offsets[b + 1]).allMatch(i -> linear[i])));
    return blocks.containsKey(false) ? blocks.getOrDefault(true, List.of()) : List.of();
  }

  private boolean areInside(List<Integer> blocks, Evaluation point) {
    return blocks.stream()
        .allMatch(
            b -> cones.get(b).barrier(context.backend, () -> 1).setSlack(point.constraints()));
  }

  /** Minimises ½‖Δx‖² − reward·depth subject to g + J·Δx − depth·e ∈ K and depth ≤ 1. */
  private double[] nearest(List<Integer> blocks) {
    double[] centre = new double[at.constraints().length];
    int[] places = new int[centre.length];
    Arrays.fill(places, -1);
    List<Constraint> kept = new ArrayList<>();
    int rows = 0;
    double worst = 0;
    for (int b : blocks) {
      kept.add(constraints.get(b));
      cones.get(b).identity(centre);
      worst = Math.max(worst, cones.get(b).violation(at.constraints(), false, context.backend));
      for (int i = offsets[b]; i < offsets[b + 1]; i++) {
        places[i] = rows++;
      }
    }
    kept.add(Constraint.of(Constraint.Kind.NONNEGATIVE, 1, "the depth"));
    int n = start.length;
    SparseMatrix jacobian = SparseMatrix.of(at.jacobian());
    SparseMatrix.Builder matrix = SparseMatrix.builder(rows + 1, n + 1).add(rows, n, -1);
    SparseMatrix.Builder distance = SparseMatrix.builder(n + 1, n + 1);
    for (int j = 0; j < n; j++) {
      distance.add(j, j, 1);
      for (int k = jacobian.starts()[j]; k < jacobian.starts()[j + 1]; k++) {
        if (places[jacobian.indices()[k]] >= 0) {
          matrix.add(places[jacobian.indices()[k]], j, jacobian.values()[k]);
        }
      }
    }
    double[] offset = Vectors.filled(rows + 1, 1);
    for (int i = 0; i < places.length; i++) {
      if (places[i] >= 0) {
        offset[places[i]] = at.constraints()[i];
      }
      if (centre[i] != 0) {
        matrix.add(places[i], n, -centre[i]);
      }
    }
    double[] cost = new double[n + 1];
    cost[n] = -REWARD * (1 + worst) * Vectors.dot(centre, centre);
    double[] step =
        solve(ConicProgram.of(cost, matrix.build(), offset, kept).withQuadratic(distance.build()));
    return Vectors.plus(start, 1, step);
  }

  private double[] solve(ConicProgram program) {
    int rows = program.offset().length;
    Solution origin =
        new Solution(new double[program.variables()], new double[rows], new double[rows]);
    Monitor side = context.monitor.forProblem(program);
    Solution end =
        side.result(
                new ConvexSolve(program, context.options, context.backend, side).run(origin),
                origin)
            .solution();
    context.monitor.resumeAfter(side);
    return end.x();
  }
}
