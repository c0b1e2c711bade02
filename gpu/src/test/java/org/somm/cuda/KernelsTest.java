package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stand-ins run the source of the kernels, and a device runs their PTX. The two must agree. */
class KernelsTest {
  private static final Path PTX = Path.of("src/main/resources/org/somm/cuda/kernels.ptx");

  private static boolean has(String program) throws InterruptedException {
    try {
      return StandIns.failure(program, "--version").isEmpty();
    } catch (IOException e) {
      return false;
    }
  }

  @Test
  void thePtxIsThatOfTheSource() throws IOException, InterruptedException {
    assumeTrue(has("clang-14"), "this needs clang-14");
    assertThat(StandIns.failure("sh", "-c", "src/main/cuda/compile.sh | diff - " + PTX))
        .as("what src/main/cuda/compile.sh would change")
        .isEmpty();
  }

  @Test
  void nvidiasAssemblerTakesIt(@TempDir Path folder) throws IOException, InterruptedException {
    assumeTrue(has("ptxas"), "this needs NVIDIA's ptxas");
    Path binary = folder.resolve("kernels.cubin");
    assertThat(StandIns.failure("ptxas", "-arch=sm_80", PTX.toString(), "-o", binary.toString()))
        .isEmpty();
    assertThat(binary).isNotEmptyFile();
  }
}
