package org.somm.solver;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.somm.Internal;
import org.somm.problem.Solution;

/** The settings of a solve. Immutable; made by {@link #builder}. */
public final class Options {
  /** The multiplier updates. */
  public enum Update {
    /** The safeguarded, regularised Newton step on the multipliers. */
    SECOND_ORDER,
    /** The classical update y ← Π(y − c·g(x)). */
    FIRST_ORDER,
    /**
     * Algorithm 1 of Chen, Zhu and Zhao as printed: a fixed penalty, no scaling, no regularisation
     * and no safeguard. It converges only from near a nondegenerate solution.
     */
    ALGORITHM_1
  }

  /** How the multiplier method gets its start. */
  public enum Opening {
    /** By estimated cost, changing course when a method stalls. */
    AUTO,
    /** The primal-dual interior method. */
    INTERIOR,
    /** The alternating-direction method, for a {@code ConicProgram} only. */
    ADMM,
    /** The multiplier method from the start. */
    NONE
  }

  /** Where the dense linear algebra runs. */
  public enum BackendChoice {
    /** The fastest that loads. */
    AUTO,
    /** The bundled OpenBLAS. */
    NATIVE,
    /** Pure Java. */
    JAVA,
    /** An NVIDIA GPU. */
    CUDA
  }

  private final Builder values;

  private Options(Builder values) {
    this.values = values;
  }

  /** Returns the default settings. */
  public static Options defaults() {
    return builder().build();
  }

  /** Starts from the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Starts from these settings. */
  public Builder toBuilder() {
    return values.copy();
  }

  /** Returns the bound on the residuals. */
  public double tolerance() {
    return values.tolerance;
  }

  /** Returns the time limit in seconds. */
  public double timeLimit() {
    return values.timeLimit;
  }

  /** Returns the limit on iterations. */
  public int iterationLimit() {
    return values.iterationLimit;
  }

  /** Returns the most threads to use. */
  public int threads() {
    return values.threads;
  }

  /** Returns the choice of back end. */
  public BackendChoice backend() {
    return values.backend;
  }

  /** Returns the number of the GPU. */
  public int device() {
    return values.device;
  }

  /** Returns the multiplier update. */
  public Update update() {
    return values.update;
  }

  /** Returns the opening. */
  public Opening opening() {
    return values.opening;
  }

  /** Returns the fixed penalty, if there is one. */
  public OptionalDouble penalty() {
    return Double.isNaN(values.penalty)
        ? OptionalDouble.empty()
        : OptionalDouble.of(values.penalty);
  }

  /** Tells whether presolve and scaling are off, so that the penalty is in the user's units. */
  @Internal
  public boolean keepsUnits() {
    return penalty().isPresent() || update() == Update.ALGORITHM_1;
  }

  /** Returns the warm start, if there is one. */
  public Optional<Solution> start() {
    return Optional.ofNullable(values.start);
  }

  /** Returns the number of starts on a nonconvex problem. */
  public int starts() {
    return values.starts;
  }

  /** Returns the seed of the starts after the first. */
  public long seed() {
    return values.seed;
  }

  /** Returns who receives the state after each iteration. */
  @Internal
  public Consumer<Snapshot> snapshots() {
    return values.snapshots;
  }

  /** Returns the seconds after which an iterate is fetched from a device for a snapshot. */
  @Internal
  public double snapshotInterval() {
    return values.snapshotInterval;
  }

  /** Returns the state to resume from, if there is one. */
  @Internal
  public @Nullable Snapshot resume() {
    return values.resume;
  }

  /** Returns the listener. */
  public Listener listener() {
    return values.listener;
  }

  /** Returns the test for cancellation. */
  public BooleanSupplier cancelled() {
    return values.cancelled;
  }

  /** Collects settings, and refuses an impossible one at once. */
  public static final class Builder {
    private double tolerance = 1e-8;
    private double timeLimit = Double.POSITIVE_INFINITY;
    private int iterationLimit = Integer.MAX_VALUE;
    private int threads = Runtime.getRuntime().availableProcessors();
    private BackendChoice backend = BackendChoice.AUTO;
    private int device;
    private Update update = Update.SECOND_ORDER;
    private Opening opening = Opening.AUTO;
    private double penalty = Double.NaN;
    private @Nullable Solution start;
    private int starts = 1;
    private long seed;
    private Consumer<Snapshot> snapshots = snapshot -> {};
    private double snapshotInterval = Double.POSITIVE_INFINITY;
    private @Nullable Snapshot resume;
    private Listener listener = iteration -> {};
    private BooleanSupplier cancelled = () -> false;

    private Builder() {}

    /** Sets the bound on the relative KKT residuals in the user's units. The default is 1e-8. */
    public Builder tolerance(double value) {
      require(value > 0 && value < 1, "the tolerance must lie between 0 and 1", value);
      tolerance = value;
      return this;
    }

    /** Sets the seconds after which the best point so far is returned. The default is no limit. */
    public Builder timeLimit(double seconds) {
      require(seconds >= 0, "the time limit must be at least 0", seconds);
      timeLimit = seconds;
      return this;
    }

    /** Limits the iterations of all phases together. The default is no limit. */
    public Builder iterationLimit(int value) {
      require(value >= 0, "the iteration limit must be at least 0", value);
      iterationLimit = value;
      return this;
    }

    /** Sets the most threads to use. The default is the cores that the process may use. */
    public Builder threads(int value) {
      require(value >= 1, "the number of threads must be at least 1", value);
      threads = value;
      return this;
    }

    /** Chooses the back end. An explicit choice that cannot load is an error. */
    public Builder backend(BackendChoice value) {
      backend = Objects.requireNonNull(value);
      return this;
    }

    /** Chooses the GPU, counted from 0 among those that {@code CUDA_VISIBLE_DEVICES} leaves. */
    public Builder device(int value) {
      require(value >= 0, "the number of a device must be at least 0", value);
      device = value;
      return this;
    }

    /** Chooses the multiplier update. */
    public Builder update(Update value) {
      update = Objects.requireNonNull(value);
      return this;
    }

    /** Chooses the opening. */
    public Builder opening(Opening value) {
      opening = Objects.requireNonNull(value);
      return this;
    }

    /**
     * Fixes the penalty c of the multiplier method. This turns scaling and presolve off, so that c
     * is in the user's units. By default the solver chooses and adapts it.
     */
    public Builder penalty(double value) {
      require(value > 0 && Double.isFinite(value), "the penalty must be positive", value);
      penalty = value;
      return this;
    }

    /** Starts from an earlier solution of this problem or a nearby one. */
    public Builder start(Solution value) {
      start = Objects.requireNonNull(value);
      return this;
    }

    /**
     * Solves a nonconvex problem from this many starts, and returns the best solution. The first is
     * the given start, and the others are random points around it. The limits cover all together.
     */
    public Builder starts(int value) {
      require(value >= 1, "the number of starts must be at least 1", value);
      starts = value;
      return this;
    }

    /** Sets the seed of the random starts. The default is 0. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Sets who receives the state after each iteration, before the listener hears of it. */
    @Internal
    public Builder snapshots(Consumer<Snapshot> value) {
      snapshots = value;
      return this;
    }

    /**
     * Sets the seconds after which an iterate is fetched from a device for a snapshot. The last one
     * is then fetched too. By default, only those that might be solutions are.
     */
    @Internal
    public Builder snapshotInterval(double seconds) {
      snapshotInterval = seconds;
      return this;
    }

    /** Resumes from a snapshot of a solve of the same problem. It takes the place of any start. */
    @Internal
    public Builder resume(@Nullable Snapshot value) {
      resume = value;
      return this;
    }

    /** Sets who hears of iterations and decisions. By default nobody does. */
    public Builder listener(Listener value) {
      listener = Objects.requireNonNull(value);
      return this;
    }

    /** Sets a test that is polled often, and ends the solve with its best point when true. */
    public Builder cancelled(BooleanSupplier value) {
      cancelled = Objects.requireNonNull(value);
      return this;
    }

    /** Returns the settings. */
    public Options build() {
      return new Options(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.tolerance = tolerance;
      copy.timeLimit = timeLimit;
      copy.iterationLimit = iterationLimit;
      copy.threads = threads;
      copy.backend = backend;
      copy.device = device;
      copy.update = update;
      copy.opening = opening;
      copy.penalty = penalty;
      copy.start = start;
      copy.starts = starts;
      copy.seed = seed;
      copy.snapshots = snapshots;
      copy.snapshotInterval = snapshotInterval;
      copy.resume = resume;
      copy.listener = listener;
      copy.cancelled = cancelled;
      return copy;
    }

    private static void require(boolean condition, String rule, Number value) {
      if (!condition) {
        throw new IllegalArgumentException(rule + ", not " + value);
      }
    }
  }
}
