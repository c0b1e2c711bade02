package org.somm.bench;

import java.io.IOException;
import org.somm.bench.generate.Chain;
import org.somm.bench.generate.Cubic;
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
}
