package org.somm.bench.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TraceTest {
  @Test
  void stepsGoByTheirMethodButForTheFirstAndTheLast() {
    List<String> lines =
        List.of(
            "start 0 0 0",
            "ADMM 900 5000000000 0",
            "ADMM 1400 6000000000 0",
            "ADMM 1410 7000000000 0",
            "ADMM 1430 9000000000 0",
            "multiplier 1530 10000000000 7",
            "multiplier 9530 12000000000 9");
    assertThat(Trace.of(lines))
        .containsExactly(
            new Trace("first", 1, 900, 5, 0),
            new Trace("ADMM", 3, 20, 4, 0),
            new Trace("multiplier", 1, 100, 1, 7),
            new Trace("last", 1, 8000, 2, 2));
  }
}
