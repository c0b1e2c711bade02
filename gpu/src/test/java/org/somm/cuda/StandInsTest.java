package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;
import jcuda.jcusolver.JCusolverDn;
import jcuda.jcusolver.cusolverDnHandle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The other tests prove something only if the stand-ins notice misuse. */
@ExtendWith(StandIns.class)
class StandInsTest {
  private final Pointer host = Pointer.to(new double[100]);
  private final CUdeviceptr memory = new CUdeviceptr();
  private DeviceContext context;

  @BeforeEach
  void allocate() {
    context = new DeviceContext(0);
    context.enter();
    assertThat(JCudaDriver.cuMemAlloc(memory, 400)).isZero();
  }

  @AfterEach
  void free() {
    if (context != null) {
      context.enter();
      JCudaDriver.cuMemFree(memory);
      context.close();
    }
  }

  private static void assertRefused(int status, String reason) {
    assertThat(status).isNotZero();
    assertThat(StandIns.takeViolations()).contains(reason);
  }

  @Test
  void boundsAreChecked() {
    assertThat(JCudaDriver.cuMemcpyHtoD(memory, host, 400)).isZero();
    assertThat(StandIns.bytesMoved()).isEqualTo(400);
    assertRefused(JCudaDriver.cuMemcpyHtoD(memory.withByteOffset(1), host, 400), "out of bounds");
  }

  @Test
  void soAreThoseOfAKernel() {
    try (DeviceKernels kernels = new DeviceKernels()) {
      kernels.launch("weighRows", 50, 1, memory, 0, memory);
      assertThat(StandIns.takeViolations()).isEmpty();
      kernels.launch("weighRows", 51, 1, memory, 0, memory);
      assertThat(StandIns.takeViolations()).contains("weighRows: out of bounds");
    }
  }

  @Test
  void liveAndFreedMemoryAreKnown() {
    int before = StandIns.live();
    CUdeviceptr other = new CUdeviceptr();
    JCudaDriver.cuMemAlloc(other, 8);
    assertThat(StandIns.live()).isEqualTo(before + 1);
    JCudaDriver.cuMemFree(other);
    assertRefused(JCudaDriver.cuMemFree(other), "freed memory");
  }

  @Test
  void aThreadNeedsTheRightContext() {
    assertRefused(
        CompletableFuture.supplyAsync(
                () -> JCudaDriver.cuMemcpyHtoD(memory, host, 8), task -> new Thread(task).start())
            .join(),
        "no context");
    try (DeviceContext second = new DeviceContext(1)) {
      second.enter();
      assertRefused(JCudaDriver.cuMemcpyHtoD(memory, host, 8), "another context");
    }
  }

  @Test
  void pointersAndWorkspacesAreChecked() {
    assertRefused(JCudaDriver.cuMemcpyHtoD(memory, memory, 8), "not a host pointer");
    cusolverDnHandle handle = new cusolverDnHandle();
    JCusolverDn.cusolverDnCreate(handle);
    assertRefused(
        JCusolverDn.cusolverDnDpotrf(handle, 0, 2, memory, 2, memory, 1, memory), "too small");
    assertRefused(
        JCusolverDn.cusolverDnDpotrf(handle, 0, 2, memory, 2, memory, 99, memory), "out of bounds");
    assertRefused(
        JCusolverDn.cusolverDnDpotrf(handle, 0, 2, memory, 2, memory, 20, host),
        "not a device pointer");
    JCusolverDn.cusolverDnDestroy(handle);
  }
}
