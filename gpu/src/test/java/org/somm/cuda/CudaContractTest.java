package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.somm.linalg.contract.BackendContract;
import org.somm.linalg.dense.Backend;

@ExtendWith(StandIns.class)
class CudaContractTest {
  @TestFactory
  Stream<DynamicTest> withEverythingOnTheDevice() {
    return Stream.concat(BackendContract.checks().stream(), BackendContract.checksAt(101).stream())
        .map(
            check ->
                dynamicTest(
                    check.name(),
                    () -> {
                      try (Backend backend = StandIns.open(0)) {
                        check.run(backend);
                      }
                    }));
  }

  /** Matrices move between the CPU and the device, and are evicted, in the midst of the checks. */
  @Test
  void withAThresholdOnASmallDevice() {
    StandIns.setCapacity(250_000);
    try (Backend backend = StandIns.open(5)) {
      assertThat(BackendContract.checks())
          .filteredOn(check -> !check.name().contains("large"))
          .allSatisfy(check -> check.run(backend));
    }
    assertThat(StandIns.called())
        .contains("Dgemm", "Sgemm", "Dsyrk", "Dpotrf", "Dpotri", "Dsyevd", "Ssyevd", "SpMV");
  }
}
