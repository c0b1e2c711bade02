package org.somm.solver.course;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.dense.Backend;
import org.somm.problem.ConicProgram;
import org.somm.problem.Solution;
import org.somm.solver.Options;
import org.somm.solver.Status;
import org.somm.solver.newton.DirectSolver;
import org.somm.solver.presolve.Dual;
import org.somm.solver.presolve.Face;
import org.somm.solver.presolve.Presolve;
import org.somm.solver.scaling.Scaling;
import org.somm.solver.scaling.Yardstick;
import org.somm.solver.state.Context;
import org.somm.solver.state.Estimator;
import org.somm.solver.state.Iterate;
import org.somm.solver.state.Monitor;
import org.somm.solver.state.Outcome;

/**
 * One solve of a convex problem: presolve, the choice between it and its dual, scaling, the
 * methods, and the checks on a certificate.
 */
public final class ConvexSolve {
  /** The estimates are rough, so the dual must promise to take at most this share of the work. */
  private static final double DUAL_SHARE = 0.5;

  /** Where it is dear, ADMM is likely to run, and a tie goes to the form with fewer variables. */
  private static final double DEAR_SHARE = 1.25;

  /** If the dual stalls, the problem itself is tried where an iteration takes about a second. */
  private static final double SECOND_ATTEMPT = 4e10;

  private final ConicProgram program;
  private final Options options;
  private final Backend backend;
  private final Monitor monitor;
  private boolean persist = true;
  private @Nullable Certificate found;
  private @Nullable CertificateWatch watch;
  private @Nullable DirectSolver priced;

  public ConvexSolve(ConicProgram program, Options options, Backend backend, Monitor monitor) {
    this.program = program;
    this.options = options;
    this.backend = backend;
    this.monitor = monitor;
  }

  /** Makes this a single attempt, as another form of the problem waits to be tried. */
  ConvexSolve once() {
    persist = false;
    return this;
  }

  public Outcome run(Solution start) {
    Outcome outcome = Outcome.of(monitor, () -> solve(start));
    Certificate certificate = certificate();
    if (outcome.status() != Status.INACCURATE || certificate == null) {
      return outcome;
    }
    if (certificate.infeasible()) {
      return new Outcome(
          Status.INFEASIBLE,
          certificate.reason() + certificate.reach(program, backend),
          certificate.asSolution(program));
    }
    // A ray proves unboundedness only if some point is feasible.
    monitor.decide("found a ray of descent; looking for a feasible point");
    ConicProgram constraintsOnly = program.withoutObjective();
    Monitor search = monitor.forProblem(constraintsOnly);
    Outcome feasibility = new ConvexSolve(constraintsOnly, options, backend, search).run(start);
    monitor.resumeAfter(search);
    return search.sawFeasiblePoint()
        ? new Outcome(Status.UNBOUNDED, certificate.reason(), certificate.asSolution(program))
        : feasibility.status() != Status.INACCURATE
            ? feasibility
            : new Outcome(
                Status.INACCURATE,
                "there is a ray of descent, but no feasible point was found",
                null);
  }

  private void solve(Solution start) {
    monitor.considerStart(start);
    if (monitor.solved()) {
      return;
    }
    if (options.keepsUnits()) {
      runMethods(ProblemForm.of(program, start), Scaling.none(start));
      return;
    }
    ProblemForm given = presolve(ProblemForm.of(program, start), "presolve");
    if (found != null) {
      return;
    }
    Face face = Face.of(given.program(), backend).orElse(null);
    if (face != null) {
      monitor.decide(
          "reducing to a face of the cones, of %d orders less, as no point is strictly feasible",
          face.dimensions());
      monitor.noteFace();
      ProblemForm onFace = presolve(given.on(face), "presolve on the face");
      if (found == null) {
        runPresolved(onFace);
      }
      if (monitor.solved() || certificate() != null) {
        return;
      }
      monitor.decide("returning to the whole cones");
    }
    runPresolved(given);
  }

  private void runPresolved(ProblemForm given) {
    // With as many variables as the problem itself, the dual cannot gain enough to look at.
    Dual dual = Dual.of(given.program(), given.program().variables() - 1).orElse(null);
    if (dual == null) {
      runScaled(given);
    } else {
      runCheaper(given, given.dualised(dual));
    }
  }

  /** Returns the reduced form, and keeps any finding that holds on the user's data. */
  private ProblemForm presolve(ProblemForm form, String title) {
    Presolve presolve = Presolve.of(form.program(), backend);
    if (!presolve.summary().isEmpty()) {
      monitor.decide("%s: %s", title, presolve.summary());
    }
    found =
        presolve
            .finding()
            .map(
                finding ->
                    new Certificate(finding.infeasible(), finding.vector(), finding.reason()))
            .map(form.certificateToUser())
            .filter(certificate -> certificate.holds(program, backend))
            .orElse(null);
    return form.presolved(presolve);
  }

  private void runCheaper(ProblemForm given, ProblemForm dual) {
    ProblemForm.Price givenPrice = given.price(backend);
    ProblemForm.Price dualPrice = dual.price(backend);
    double givenCost = givenPrice.cost();
    double dualCost = dualPrice.cost();
    boolean dualise =
        dualCost <= (givenCost > SECOND_ATTEMPT ? DEAR_SHARE : DUAL_SHARE) * givenCost;
    monitor.decide(
        "form: %s; the dual has %d variables in place of %d, and an interior iteration takes %s in place of %s",
        dualise ? "solving the dual" : "as given",
        dual.program().variables(),
        given.program().variables(),
        work(dualCost),
        work(givenCost));
    priced = (dualise ? dualPrice : givenPrice).analysed();
    if (!dualise) {
      runScaled(given);
      return;
    }
    ProblemForm reduced = presolve(dual, "presolve of the dual");
    if (found != null) {
      return;
    }
    runScaled(reduced);
    if (persist && !monitor.solved() && certificate() == null && givenCost <= SECOND_ATTEMPT) {
      monitor.decide("changing to the problem as given, as its dual has stalled");
      runScaled(given);
    }
  }

  private static String work(double cost) {
    return Double.isFinite(cost)
        ? String.format(Locale.ROOT, "about %.1e operations", cost)
        : "more memory than there is";
  }

  /**
   * Solves in units that suit the data, and then in those that suit the best point, while that
   * helps.
   */
  private void runScaled(ProblemForm form) {
    Scaling scaling = Scaling.of(form.program());
    Yardstick yardstick = new Yardstick(form.program(), backend);
    Rebalancing rebalancing = new Rebalancing(monitor);
    while (scaling != null) {
      runMethods(form, scaling);
      Scaling present = scaling;
      scaling =
          certificate() != null || !persist
              ? null
              : rebalancing.next(
                  present, point -> yardstick.balanced(form.fromUser().apply(point), present));
    }
  }

  private void runMethods(ProblemForm plain, Scaling scaling) {
    ProblemForm form = options.keepsUnits() ? plain : plain.scaled(scaling);
    ConicProgram scaled = form.program();
    Context context = new Context(scaled, form.toUser(), this::examine, options, backend, monitor);
    context.estimateBy(new Estimator(plain.program(), scaling, plain.swapped(), backend));
    watch = new CertificateWatch(context.resident(), program, form.certificateToUser(), backend);
    if (priced != null) {
      context.direct.inherit(priced);
      priced = null;
    }
    new ConvexCourse(context, scaled, persist).run(form.start());
  }

  private void examine(Iterate point) {
    Objects.requireNonNull(watch).examine(point);
  }

  private @Nullable Certificate certificate() {
    return found != null || watch == null ? found : watch.best();
  }
}
