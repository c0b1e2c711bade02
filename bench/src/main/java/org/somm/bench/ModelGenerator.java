package org.somm.bench;

import java.io.IOException;
import org.somm.bench.generate.Buckling;
import org.somm.bench.generate.Chain;
import org.somm.bench.generate.Cubic;
import org.somm.bench.generate.Steering;
import org.somm.io.ProblemFiles;
import org.somm.io.text.Memory;
import org.somm.model.Model;
import org.somm.problem.Problem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The subcommands of {@code bench/run generate} that write a model as polynomial JSON. */
abstract class ModelGenerator extends GenerateCommand.Generator {
  /** A model holds each node's value as a dense matrix, and some copies of its derivatives. */
  private static final double BYTES_PER_ENTRY = 400;

  /** Returns about how many entries the model's matrices have together. */
  abstract double entries();

  abstract Model model();

  @Override
  String write() throws IOException {
    Memory.require(file, 0, "the problem", BYTES_PER_ENTRY * entries());
    Problem problem = Cubic.expand(model().problem());
    ProblemFiles.write(file, problem);
    return problem.variables() + " variables";
  }

  @Command(name = "chain", description = "Decentralised LQ control of masses on springs.")
  static final class OfChain extends ModelGenerator {
    @Option(
        names = "--masses",
        paramLabel = "N",
        required = true,
        description = "The number of masses. P has order 2N.")
    int masses;

    @Option(names = "--unstable", description = "Make the damping negative.")
    boolean unstable;

    @Override
    double entries() {
      return 4.0 * masses * masses;
    }

    @Override
    Model model() {
      return Chain.generate(masses, unstable, seed).model();
    }
  }

  @Command(name = "buckling", description = "The lightest truss column that does not buckle.")
  static final class OfBuckling extends ModelGenerator {
    @Option(
        names = "--levels",
        paramLabel = "L",
        required = true,
        description = "The nodes along the column.")
    int levels;

    @Option(
        names = "--across",
        paramLabel = "W",
        required = true,
        description = "The nodes across it.")
    int across;

    @Override
    double entries() {
      return Math.pow(2.0 * across * (levels - 1), 2);
    }

    @Override
    Model model() {
      return Buckling.generate(levels, across, seed).model();
    }
  }

  @Command(name = "steering", description = "Covariance steering, with cubic equalities.")
  static final class OfSteering extends ModelGenerator {
    @Option(
        names = "--states",
        paramLabel = "N",
        required = true,
        description = "The order of each covariance.")
    int states;

    @Option(names = "--steps", paramLabel = "T", required = true, description = "The horizon.")
    int steps;

    @Override
    double entries() {
      // Each step has a dense block of the Jacobian.
      return steps * Math.pow(states, 4) / 2;
    }

    @Override
    Model model() {
      return Steering.generate(states, steps, seed).model();
    }
  }
}
