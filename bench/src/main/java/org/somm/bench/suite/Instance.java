package org.somm.bench.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.somm.io.InputException;
import org.somm.io.ProblemFiles;
import org.somm.io.sdpa.CsdpSolution;
import org.somm.problem.ConicProgram;
import org.somm.problem.Constraint;

/** A problem file, with what the {@code reference.tsv} beside it says about it. */
public record Instance(Path file, Reference reference) {
  private static final Pattern ENDING = Pattern.compile("(?i)\\.(dat-s|dat|sdpa)(\\.gz)?$");
  private static final Pattern ANY_ENDING =
      Pattern.compile("(?i)\\.(dat-s|dat|sdpa|cbf|mat|nl|json)(\\.gz)?$");

  /** Returns the problem in a file, or the SDPA problems directly in a folder, by name. */
  public static List<Instance> at(Path path) throws IOException {
    return at(path, ENDING, ".dat-s, .dat or .sdpa");
  }

  /** Returns the same, but takes every format from a folder. */
  public static List<Instance> ofAnyFormatAt(Path path) throws IOException {
    return at(path, ANY_ENDING, "problem");
  }

  private static List<Instance> at(Path path, Pattern ending, String kind) throws IOException {
    boolean folder = Files.isDirectory(path);
    if (!folder && !Files.isRegularFile(path)) {
      throw new InputException(path, 0, "there is no such file or folder");
    }
    Map<String, Reference> references =
        Reference.read(folder ? path.resolve(Reference.FILE) : path.resolveSibling(Reference.FILE));
    List<Instance> instances = new ArrayList<>();
    for (Path file : folder ? problemsIn(path, ending, kind) : List.of(path)) {
      instances.add(new Instance(file, references.getOrDefault(key(file), Reference.UNKNOWN)));
    }
    return instances;
  }

  /** Returns the file's name without its endings. */
  public String name() {
    return ENDING.matcher(file.getFileName().toString()).replaceFirst("");
  }

  /** Returns the same, but for the endings of every format. */
  public String stem() {
    return ANY_ENDING.matcher(file.getFileName().toString()).replaceFirst("");
  }

  /** Tells whether this is the problem's name, with or without its endings. */
  public boolean isCalled(String name) {
    return name.equals(name()) || key(name).equals(key(file));
  }

  /** Reads the problem, with any integer variables taken as continuous. */
  public ConicProgram read() throws InputException {
    if (ProblemFiles.readRelaxed(file).problem() instanceof ConicProgram program
        && program.isLinear()
        && CsdpSolution.holds(program)) {
      return program;
    }
    throw new InputException(file, 0, "it is not an SDPA problem");
  }

  /** Reads the problem, and returns the order of its largest PSD block. */
  public int largestOrder() throws InputException {
    return read().constraints().stream()
        .filter(block -> block.kind() == Constraint.Kind.PSD)
        .mapToInt(Constraint::size)
        .reduce(0, Math::max);
  }

  /** A file keeps its reference when it is unpacked. */
  static String key(String fileName) {
    return fileName.replaceFirst("(?i)\\.gz$", "");
  }

  private static String key(Path file) {
    return key(file.getFileName().toString());
  }

  private static List<Path> problemsIn(Path folder, Pattern ending, String kind)
      throws InputException {
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> files =
          entries
              .filter(file -> ending.matcher(file.toString()).find() && !Files.isDirectory(file))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new InputException(folder, 0, "the folder has no " + kind + " file");
      }
      return files;
    } catch (IOException e) {
      throw InputException.of(folder, e);
    }
  }
}
