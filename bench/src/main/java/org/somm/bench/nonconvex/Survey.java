package org.somm.bench.nonconvex;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.somm.bench.process.IpoptProcess;
import org.somm.bench.process.Settings;
import org.somm.bench.process.SommProcess;
import org.somm.bench.suite.Instance;
import org.somm.bench.targets.Figure;
import org.somm.bench.targets.Lab;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.solver.Options;

/**
 * Measures the rows of the table.
 *
 * @param options the solver's, but for each row's tolerance
 * @param ipopt null to take Ipopt's figures from the references
 */
public record Survey(
    Trials trials, Options options, @Nullable IpoptProcess ipopt, Survey.Progress progress) {
  /** Hears of each solve as it ends. */
  public interface Progress {
    /** Takes a solve, with a remark that may be empty. */
    void ended(Family family, Attempt attempt, String remark);
  }

  /** Returns the figures of a row of stored problems. */
  public List<Figure> measure(Family family, List<Instance> instances)
      throws IOException, InterruptedException {
    Options own = options.toBuilder().tolerance(family.tolerance()).build();
    return switch (family) {
      case NLSDP -> Scores.nlsdp(solve(family, instances, own));
      case LQ -> Scores.lq(solve(family, instances, own));
      case HINF -> Scores.hinf(solve(family, instances, own));
      case POWER -> Scores.power(solve(family, instances, own));
      case CUTE -> besideIpopt(instances, own);
      case CONTROL -> control(instances, own);
      case NO_OPENING -> withoutOpening(instances, own);
      case LARGE_CHAIN -> throw new IllegalArgumentException("the large chain is not stored");
    };
  }

  /** Returns the time of a generated chain, in eigendecompositions of the order of its P. */
  public Figure largeChain(int masses, Path launcher) throws IOException, InterruptedException {
    Settings settings = settings(Family.LARGE_CHAIN);
    SommProcess.prepare(launcher, settings, trials.scratch());
    try (Backend backend = Backends.open("native", 1)) {
      Lab lab = new Lab(launcher, settings, 1, trials.scratch(), backend);
      Attempt chain = trials.chain(masses, settings.tolerance(), lab);
      progress.ended(Family.LARGE_CHAIN, chain, "");
      return Scores.largeChain(chain, lab.eig(2 * masses));
    }
  }

  /** Returns the plant from which an H∞ BMI was made. */
  public static Path plantOf(Instance bmi) {
    String name = bmi.stem().replaceFirst("^hinf-", "");
    return bmi.file().resolveSibling("../compleib/" + name + ".json").normalize();
  }

  private List<Attempt> solve(Family family, List<Instance> instances, Options own)
      throws InterruptedException {
    List<Attempt> attempts = new ArrayList<>();
    for (Instance instance : instances) {
      attempts.add(told(family, trials.solve(instance, own), ""));
    }
    return attempts;
  }

  private List<Figure> control(List<Instance> instances, Options own) {
    List<Attempt> attempts = new ArrayList<>();
    for (Instance bmi : instances) {
      attempts.add(told(Family.CONTROL, trials.design(bmi, plantOf(bmi), own), ""));
    }
    return Scores.control(attempts);
  }

  private List<Figure> besideIpopt(List<Instance> instances, Options own)
      throws IOException, InterruptedException {
    List<BesideIpopt> pairs = new ArrayList<>();
    for (Instance instance : instances) {
      IpoptProcess.Run peer =
          ipopt == null
              ? BesideIpopt.recorded(instance)
              : ipopt.solve(instance.file(), settings(Family.CUTE));
      BesideIpopt pair = new BesideIpopt(trials.solve(instance, own), peer);
      progress.ended(Family.CUTE, pair.somm(), pair.remark());
      pairs.add(pair);
    }
    return BesideIpopt.figures(
        pairs,
        ipopt == null
            ? "Ipopt was not run, as there is no driver; its figures are from reference.tsv"
            : "Ipopt was run through " + ipopt.driver());
  }

  private List<Figure> withoutOpening(List<Instance> instances, Options own)
      throws InterruptedException {
    Options second = own.toBuilder().opening(Options.Opening.NONE).build();
    Options first = second.toBuilder().update(Options.Update.FIRST_ORDER).build();
    List<Attempt> attempts = new ArrayList<>();
    List<Figure> figures = new ArrayList<>();
    for (Instance instance : instances) {
      Attempt attempt = told(Family.NO_OPENING, trials.solve(instance, second), "");
      attempts.add(attempt);
      if (attempt.subject().variables() > Scores.LARGE) {
        Attempt plain = told(Family.NO_OPENING, trials.solve(instance, first), "first-order");
        figures.add(Scores.updates(attempt, plain));
      }
    }
    figures.add(0, Scores.noOpening(attempts));
    return figures;
  }

  private Attempt told(Family family, Attempt attempt, String remark) {
    progress.ended(family, attempt, remark);
    return attempt;
  }

  private Settings settings(Family family) {
    return new Settings(family.tolerance(), options.timeLimit(), 1, List.of());
  }
}
