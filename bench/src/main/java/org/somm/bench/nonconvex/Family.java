package org.somm.bench.nonconvex;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.somm.bench.suite.Instance;
import org.somm.io.InputException;

/** The rows of the table: which files each takes, and at what tolerance. */
public enum Family {
  NLSDP("nlsdp", ".*\\.json", 1e-7),
  LQ("bmi", "lq-.*\\.json", 1e-8),
  HINF("bmi", "hinf-.*\\.json", 1e-6),
  POWER("power", ".*\\.json", 1e-6),
  CUTE("cute", ".*\\.nl", 1e-8),
  /** The BMIs name the plants, and give their reference norms. */
  CONTROL("bmi", "hinf-.*\\.json", 1e-8),
  NO_OPENING("nlsdp", "(chain|unstable-chain|conditioned|least-eigenvalue)-.*\\.json", 1e-7),
  /** Its one problem is generated. */
  LARGE_CHAIN("", "", 1e-7);

  private final String folder;
  private final String files;
  private final double tolerance;

  Family(String folder, String files, double tolerance) {
    this.folder = folder;
    this.files = files;
    this.tolerance = tolerance;
  }

  double tolerance() {
    return tolerance;
  }

  /** Returns the stored problems of this row, given the folder of public problems. */
  public List<Instance> instances(Path data) throws IOException {
    if (this == LARGE_CHAIN) {
      return List.of();
    }
    List<Instance> found =
        Instance.ofAnyFormatAt(data.resolve(folder)).stream()
            .filter(one -> String.valueOf(one.file().getFileName()).matches(files + "(\\.gz)?"))
            .toList();
    if (found.isEmpty()) {
      throw new InputException(data.resolve(folder), 0, "it has no problem of the row " + this);
    }
    return found;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
