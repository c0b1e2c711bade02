package org.somm.solver.course;

import java.util.function.UnaryOperator;
import org.somm.cone.Cone;
import org.somm.linalg.dense.Backend;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Solution;
import org.somm.solver.newton.DirectSolver;
import org.somm.solver.presolve.Dual;
import org.somm.solver.presolve.Face;
import org.somm.solver.presolve.Presolve;
import org.somm.solver.scaling.Scaling;

/**
 * A program that stands for the user's, with the maps back to it.
 *
 * @param start the user's start, in this program's terms
 * @param swapped whether this stands for the dual of the user's
 */
record ProblemForm(
    ConicProgram program,
    UnaryOperator<Solution> toUser,
    UnaryOperator<Solution> fromUser,
    UnaryOperator<Certificate> certificateToUser,
    Solution start,
    boolean swapped) {
  static ProblemForm of(ConicProgram program, Solution start) {
    return new ProblemForm(
        program,
        UnaryOperator.identity(),
        UnaryOperator.identity(),
        UnaryOperator.identity(),
        start,
        false);
  }

  /** Returns the form that a presolve of this one's program leads to. */
  ProblemForm presolved(Presolve presolve) {
    return then(
        presolve.reduced(),
        presolve::toOriginal,
        keepingKind(presolve::farkasToOriginal, presolve::rayToOriginal),
        presolve::toReduced);
  }

  /** Returns the form on a face of this one's cones. */
  ProblemForm on(Face face) {
    return then(
        face.reduced(),
        face::toOriginal,
        keepingKind(face::multipliersToOriginal, UnaryOperator.identity()),
        face::toReduced);
  }

  /** Returns the form that the dual of this one's program is. Certificates change roles. */
  ProblemForm dualised(Dual dual) {
    return then(
            dual.program(),
            dual::toOriginal,
            proof ->
                proof.infeasible()
                    ? new Certificate(
                        false,
                        dual.farkasToRay(proof.vector()),
                        "the objective improves without bound along a ray")
                    : new Certificate(
                        true,
                        dual.rayToFarkas(proof.vector()),
                        "no point satisfies the constraints"),
            dual::toDual)
        .withRolesSwapped();
  }

  private ProblemForm withRolesSwapped() {
    return new ProblemForm(program, toUser, fromUser, certificateToUser, start, !swapped);
  }

  ProblemForm scaled(Scaling scaling) {
    return then(
        scaling.apply(program),
        scaling::toUser,
        keepingKind(scaling::userMultipliers, scaling::userVariables),
        scaling::toScaled);
  }

  /** The estimated operations in an interior iteration, and the analysis behind them. */
  record Price(double cost, DirectSolver analysed) {}

  /** Returns the price of an interior iteration, which is infinite if it does not fit. */
  Price price(Backend backend) {
    Cone cone = Cones.of(program.constraints());
    DirectSolver direct =
        new DirectSolver(
            backend, cone, program.variables(), Constraint.offsets(program.constraints()));
    double factor = direct.factorCost(program.quadratic(), program.matrix(), 0);
    double rest = Double.isFinite(factor) ? cone.barrierCost(direct.blocks(program.matrix())) : 0;
    return new Price(factor + rest, direct);
  }

  private ProblemForm then(
      ConicProgram next,
      UnaryOperator<Solution> back,
      UnaryOperator<Certificate> certificateBack,
      UnaryOperator<Solution> forth) {
    return new ProblemForm(
        next,
        point -> toUser.apply(back.apply(point)),
        point -> forth.apply(fromUser.apply(point)),
        proof -> certificateToUser.apply(certificateBack.apply(proof)),
        forth.apply(start),
        swapped);
  }

  private static UnaryOperator<Certificate> keepingKind(
      UnaryOperator<double[]> farkas, UnaryOperator<double[]> ray) {
    return proof ->
        new Certificate(
            proof.infeasible(),
            (proof.infeasible() ? farkas : ray).apply(proof.vector()),
            proof.reason());
  }
}
