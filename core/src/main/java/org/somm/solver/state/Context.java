package org.somm.solver.state;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.somm.cone.Cone;
import org.somm.cone.Cost;
import org.somm.cone.Projection;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.MatrixFamily;
import org.somm.linalg.dense.Vector;
import org.somm.problem.Cones;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;
import org.somm.problem.Evaluation;
import org.somm.problem.MatrixVariable;
import org.somm.problem.Problem;
import org.somm.problem.Solution;
import org.somm.solver.Options;
import org.somm.solver.Residuals;
import org.somm.solver.Snapshot;
import org.somm.solver.newton.ConjugateGradient;
import org.somm.solver.newton.DirectSolver;
import org.somm.solver.newton.EigenbasisSolver;
import org.somm.solver.newton.GramSystem;
import org.somm.solver.newton.NewtonSolver;
import org.somm.solver.newton.Preconditioning;

/** What the methods share while they work on one problem, in its scaled form. */
public final class Context {
  /** A factor of H + c·J*J may cost as much as this many steps of ADMM. */
  private static final int FACTOR_STEPS = 15;

  public final Problem problem;
  public final Options options;
  public final Backend backend;
  public final Monitor monitor;
  public final Cone cone;
  public final DirectSolver direct;
  public final NewtonSolver newton;

  /** What takes the place of {@link #newton} if the variable is a PSD matrix itself. */
  public final @Nullable EigenbasisSolver eigenbasis;

  /** The problem on the back end, if it is given by its data. */
  private final @Nullable ResidentProgram resident;

  private @Nullable Estimator estimator;

  /** Maps to the scaled problem that this one was derived from, if any. */
  private UnaryOperator<Solution> toScaled = UnaryOperator.identity();

  private final UnaryOperator<Solution> toUser;
  private final Consumer<Iterate> observer;
  private @Nullable Projection projection;
  private @Nullable GramSystem gramSystem;

  public Context(
      Problem problem,
      UnaryOperator<Solution> toUser,
      Consumer<Iterate> observer,
      Options options,
      Backend backend,
      Monitor monitor) {
    this.observer = observer;
    this.problem = problem;
    this.toUser = toUser;
    this.options = options;
    this.backend = backend;
    this.monitor = monitor;
    cone = Cones.of(problem.constraints());
    resident =
        problem instanceof ConicProgram program ? ResidentProgram.of(program, backend) : null;
    direct =
        new DirectSolver(
            backend, cone, problem.variables(), Constraint.offsets(problem.constraints()));
    ConjugateGradient iterative = new ConjugateGradient(this::countProduct);
    Consumer<String> log = options.listener()::decision;
    // A convex problem has the splitting solver, with a factor that never needs renewing.
    Preconditioning preconditioning =
        problem instanceof ConicProgram ? null : new Preconditioning(backend, log);
    newton = new NewtonSolver(direct, iterative, preconditioning, log);
    eigenbasis = problem instanceof ConicProgram program ? eigenbasis(program, iterative) : null;
  }

  private static @Nullable EigenbasisSolver eigenbasis(
      ConicProgram program, ConjugateGradient iterative) {
    MatrixVariable shape = MatrixVariable.of(program);
    return shape == null
        ? null
        : new EigenbasisSolver(
            program.matrix(),
            Constraint.offsets(program.constraints()),
            shape.block(),
            shape.curvature(),
            iterative);
  }

  /** Lets iterates on a device stay there, until their estimated residuals near the tolerance. */
  public void estimateBy(Estimator residuals) {
    estimator = residuals;
  }

  /** Returns a convex problem as the back end holds it. */
  public ResidentProgram resident() {
    return Objects.requireNonNull(resident);
  }

  public Vector vector(double[] entries) {
    return Vector.of(backend, entries);
  }

  /** Returns the functions at x. Where data give g, it is left to {@link #constraints}. */
  public Evaluation evaluate(double[] x) {
    return resident == null ? problem.evaluate(x) : resident.data().evaluateLazily(x);
  }

  /** Returns g at x, which must not be changed. Data give it in the place of another vector. */
  public Vector constraints(Evaluation at, double[] x, Vector beside) {
    return resident == null ? vector(at.constraints()) : resident.constraints(x, beside.zeros());
  }

  /** Returns J for a few products. One that changes with x is not worth moving to a device. */
  public MatrixFamily jacobian(Evaluation at) {
    return resident == null ? MatrixFamily.onHost(at.jacobian()) : resident.matrix();
  }

  /** Counts a step of an iterative solver, and enforces the limits. */
  public void countProduct() {
    monitor.poll();
    monitor.tally.countProduct();
  }

  /** Returns the solver for H + c·J*J. It factorises only if the matrices are constant. */
  public GramSystem gramSystem(SparseMatrix hessian, SparseMatrix jacobian) {
    if (gramSystem == null || !gramSystem.serves(hessian, jacobian)) {
      double budget = isConvex() ? FACTOR_STEPS * splittingStepCost(hessian, jacobian) : 0;
      // The old one may be collected while the new one is built.
      gramSystem = null;
      gramSystem = new GramSystem(hessian, jacobian, backend, budget, monitor::poll);
    }
    return gramSystem;
  }

  /** Returns the cost of a step of ADMM. */
  public double splittingStepCost(SparseMatrix hessian, SparseMatrix jacobian) {
    return cone.projectionCost()
        + 20 * Cost.SCALAR * ((double) jacobian.entries() + hessian.entries());
  }

  public Projection projection() {
    if (projection == null) {
      projection = cone.projection(backend);
    }
    return projection;
  }

  /** Returns the context of a related problem, whose points {@code back} maps to this one's. */
  public Context forProblem(Problem related, UnaryOperator<Solution> back) {
    Context derived = new Context(related, toUser, observer, options, backend, monitor);
    derived.toScaled = point -> toScaled.apply(back.apply(point));
    return derived;
  }

  /**
   * Returns the penalty that gives y and c·s the same size, so that neither is lost in z = y − c·s.
   */
  public double penaltyAt(Solution point) {
    double ratio = Vectors.norm(point.multipliers()) / Vectors.norm(point.slack());
    return options
        .penalty()
        .orElse(
            ratio > 0 && Double.isFinite(ratio) && !options.keepsUnits()
                ? Math.max(isConvex() ? 1e-6 : 1, Math.min(1e6, ratio))
                : 1);
  }

  /** Measures a point that is no iterate, and keeps it if it is the best. */
  public void consider(Solution point) {
    monitor.consider(toUser.apply(toScaled.apply(point)), false);
  }

  public boolean isConvex() {
    return problem instanceof ConicProgram;
  }

  /**
   * Publishes an iteration, and returns its residuals in the user's units. See {@link
   * Monitor#record}.
   */
  public Residuals record(Snapshot.@Nullable Stage stage, Solution point, double parameter) {
    Solution scaled = toScaled.apply(point);
    Residuals residuals = monitor.record(stage, toUser.apply(scaled), parameter);
    observer.accept(Iterate.of(backend, scaled));
    return residuals;
  }

  /** As above, for a point on the back end. */
  public Residuals record(Snapshot.@Nullable Stage stage, Iterate point, double parameter) {
    if (estimator == null || !point.multipliers().isOnDevice()) {
      return record(stage, point.solution(), parameter);
    }
    Estimate estimate = estimator.of(resident(), point, () -> toUser.apply(point.solution()));
    Residuals residuals = monitor.record(stage, estimate, parameter);
    observer.accept(point);
    return residuals;
  }
}
