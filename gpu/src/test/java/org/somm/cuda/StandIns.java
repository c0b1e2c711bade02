package org.somm.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.BackendRequest;
import org.somm.linalg.dense.Backends;

/**
 * Builds and loads the stand-ins for the CUDA libraries, and fails a test that leaks or that breaks
 * one of their rules. JCuda's own natives then find them by their names.
 */
final class StandIns implements BeforeEachCallback, AfterEachCallback {
  static final Path FOLDER = Path.of("target", "stand-ins").toAbsolutePath();
  static final boolean REAL_DRIVER = Installation.hasDriver();
  static final List<String> LIBRARIES =
      List.of(
          "libcuda.so.1",
          "libcublas.so.12",
          "libcusparse.so.12",
          "libcusolver.so.11",
          "libcusolverMg.so.11");

  private static final Path JNI = Path.of(System.getProperty("java.home"), "include");

  private static boolean loaded;
  private int liveBefore = -1;

  /** Forgets the counts and the injected failures. */
  static native void reset();

  static native String takeViolations();

  /** Returns the names of the functions that have been called, one to a line. */
  static native String called();

  static native long calls(String function);

  static native long bytesMoved();

  static native long bytesUsed();

  /** Returns the number of allocations, handles, descriptors and holds on a context. */
  static native int live();

  static native void failNext(String function, int status);

  static native void forceNextInfo(int devInfo);

  static native void setCapacity(long bytes);

  static native void setDriverVersion(int version);

  static native void setLargestEigen(int order);

  /** Opens the back end as an explicit choice. */
  static Backend open(int threshold) {
    return Backends.open("cuda", BackendRequest.explicit(1, 0).withThreshold(threshold));
  }

  /** Opens the back end as an automatic choice, and keeps its lines about the GPU. */
  static Backend openAutomatic(int threshold, List<String> log) {
    Backend backend =
        Backends.openBest(new BackendRequest(1, 0, true, OptionalInt.of(threshold), log::add));
    log.removeIf(line -> line.contains("pure Java"));
    return backend;
  }

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "the stand-ins need Linux on x86-64");
    assumeTrue(
        System.getenv("CUDA_VISIBLE_DEVICES") == null, "CUDA_VISIBLE_DEVICES hides stand-ins");
    if (!loaded) {
      assumeTrue(hasCompiler(), "the stand-ins need gcc and the C library's headers");
      load();
      loaded = true;
    }
    reset();
    liveBefore = live();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (liveBefore >= 0) {
      assertThat(takeViolations()).isEmpty();
      assertThat(live() - liveBefore).as("leaks").isZero();
    }
  }

  private static boolean hasCompiler() throws InterruptedException {
    try {
      return failure(
              "gcc",
              "-I" + JNI,
              "-I" + JNI.resolve("linux"),
              "-fsyntax-only",
              "-include",
              "jni.h",
              "-x",
              "c",
              "/dev/null")
          .isEmpty();
    } catch (IOException e) {
      return false;
    }
  }

  private static void load() throws IOException, InterruptedException {
    Files.createDirectories(FOLDER);
    assertThat(failure("sh", "src/test/c/build.sh", FOLDER.toString(), JNI.getParent().toString()))
        .as("gcc's errors")
        .isEmpty();
    LIBRARIES.forEach(name -> System.load(FOLDER.resolve(name).toString()));
    String path = "java.library.path";
    System.setProperty(path, FOLDER + File.pathSeparator + System.getProperty(path));
  }

  /** Returns the output of a command if it fails. */
  static Optional<String> failure(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return process.waitFor() == 0 ? Optional.empty() : Optional.of(output);
  }
}
