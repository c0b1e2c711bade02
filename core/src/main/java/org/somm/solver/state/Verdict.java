package org.somm.solver.state;

import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.somm.problem.Solution;
import org.somm.solver.Residuals;
import org.somm.solver.Status;

/** The point that a solve returns, and what is said about it. */
record Verdict(Measured end, String message, List<String> warnings) {
  /**
   * What a verdict rests on.
   *
   * @param onFace whether presolve has shown that no point is strictly feasible
   */
  record Judge(KktCheck check, Trend trend, double tolerance, boolean convex, boolean onFace) {
    /** Judges the certificate if there is one, or else the useful point, or else the fallback. */
    Verdict on(
        Outcome outcome, @Nullable Measured useful, BooleanSupplier solved, Solution fallback) {
      Status status = outcome.status();
      Solution certificate = outcome.certificate();
      if (certificate != null) {
        double value =
            status == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        String culprit = convex ? "" : Shortfall.naming(check.user.worstViolation(certificate.x()));
        return new Verdict(unmeasured(certificate, value), outcome.message() + culprit, List.of());
      }
      if (useful == null) {
        return new Verdict(unmeasured(fallback, Double.NaN), outcome.message(), List.of());
      }
      Measured end = solved.getAsBoolean() ? useful : check.lastWord(useful.point());
      return new Verdict(end, outcome.message() + shortfall(status, end), warnings(status, end));
    }

    private String shortfall(Status status, Measured end) {
      if (Set.of(Status.OPTIMAL, Status.UNBOUNDED, Status.EVALUATION_ERROR).contains(status)) {
        return "";
      }
      UserResiduals.Violation worst = check.user.worstViolation(end.point().x());
      return Shortfall.of(status, end.residuals(), end.judged(), worst, tolerance, convex);
    }

    private List<String> warnings(Status status, Measured end) {
      if (status == Status.UNBOUNDED || status == Status.LOCALLY_INFEASIBLE) {
        return List.of();
      }
      return Warnings.of(
          end,
          trend.before(end, tolerance),
          tolerance,
          convex,
          status == Status.INACCURATE,
          onFace);
    }
  }

  private static Measured unmeasured(Solution point, double objective) {
    Residuals none = new Residuals(Double.NaN, Double.NaN, Double.NaN);
    return new Measured(point, objective, none, none, null, Double.NaN, true);
  }
}
