package org.somm.linalg.contract;

import java.util.List;
import java.util.stream.Stream;

/** The checks of every operation of a {@link Backend}. They are seeded, and independent. */
public final class BackendContract {
  /** Empty, below and above the switches to LAPACK and to divide and conquer, and many panels. */
  static final List<Integer> ORDERS = List.of(0, 1, 2, 3, 4, 7, 26, 70);

  /** An order at which back ends use their threads. */
  static final int LARGE = 400;

  private BackendContract() {}

  /** Returns all the checks. */
  public static List<Check> checks() {
    return Stream.of(
            StorageChecks.all(),
            ProductChecks.all(),
            FamilyChecks.all(),
            EntrywiseChecks.all(),
            FactorChecks.all(),
            CholeskyChecks.all(),
            EigenChecks.all())
        .flatMap(List::stream)
        .toList();
  }

  /** Returns checks at one large order, whose own arithmetic grows only like its square. */
  public static List<Check> checksAt(int order) {
    return LargeChecks.at(order);
  }
}
