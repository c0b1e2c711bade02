package org.somm.bench.check;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.somm.bench.suite.Instance;

/** The public test problems. A test that asks for a missing one is skipped. */
public final class PublicData {
  private PublicData() {}

  public static Path file(String path) {
    Path file = Path.of(System.getProperty("somm.data", "../../shared/data")).resolve(path);
    assumeTrue(Files.exists(file), file + " is missing");
    return file;
  }

  /** Returns a problem by its folder and name, such as sdplib/theta1. */
  static Instance instance(String name) throws IOException {
    return Instance.at(file(name + ".dat-s.gz")).get(0);
  }
}
