package org.somm.bench;

import java.io.IOException;
import java.io.PrintWriter;
import org.somm.linalg.BackendUnavailableException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code bench/run} command. A subcommand throws an {@link IOException} for bad input. */
@Command(
    name = "bench/run",
    description = "Measure somm.",
    subcommands = {
      AccuracyCommand.class,
      ControlCommand.class,
      GenerateCommand.class,
      JmhCommand.class,
      NonconvexCommand.class,
      PeersCommand.class,
      ReferenceCommand.class,
      RegressionCommand.class,
      ResumeCommand.class,
      TargetsCommand.class,
      TrafficCommand.class,
      UpdatesCommand.class
    })
public final class Main {
  /** The exit code of a measurement that found a fault. */
  static final int FAILED = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs the command line, and exits. */
  public static void main(String[] arguments) {
    System.exit(parser().execute(arguments));
  }

  static CommandLine parser() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (failure, arguments) -> {
              CommandLine command = failure.getCommandLine();
              String name = command.getCommandSpec().qualifiedName();
              return refuse(command.getErr(), failure.getMessage() + " (see " + name + " --help)");
            })
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (failure instanceof IOException
                  || failure instanceof BackendUnavailableException) {
                return refuse(command.getErr(), String.valueOf(failure.getMessage()));
              }
              throw failure;
            });
  }

  /** Keeps the control characters of a file's name or content from the terminal. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  private static int refuse(PrintWriter err, String message) {
    err.println("bench: " + printable(message));
    return CommandLine.ExitCode.USAGE;
  }
}
