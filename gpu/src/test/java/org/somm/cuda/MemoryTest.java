package org.somm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.somm.linalg.Vectors;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backend.Op;
import org.somm.linalg.dense.BackendRequest;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.Vector;

@ExtendWith(StandIns.class)
class MemoryTest {
  private static final int ORDER = 20;
  private static final long BYTES = 8L * ORDER * ORDER;

  private static Matrix square(Backend backend, Matrix a) {
    Matrix product = backend.matrix(ORDER, ORDER);
    backend.multiply(1, a, Op.PLAIN, a, Op.PLAIN, 0, product);
    return product;
  }

  private static void assertIsSquare(Matrix product, long seed) {
    try (Backend cpu = Backends.open("java", 1)) {
      assertThat(product.read())
          .containsExactly(square(cpu, Samples.definite(cpu, ORDER, seed)).read(), within(1e-11));
    }
  }

  @Test
  void smallWorkAllocatesNothing() {
    try (Backend backend = StandIns.open(ORDER + 1)) {
      Matrix product = square(backend, Samples.definite(backend, ORDER, 1));
      assertThat(backend.cholesky(product)).isTrue();
      backend.matrix(500, 500).modify()[0] = 1;
    }
    assertThat(StandIns.calls("cuMemAlloc_v2")).isZero();
  }

  @Test
  void workspacesAreQueriedOnceAndReused() {
    try (Backend backend = StandIns.open(0)) {
      Matrix a = backend.matrix(ORDER, ORDER);
      backend.eigen(a, new double[ORDER]);
      long allocations = StandIns.calls("cuMemAlloc_v2");
      backend.eigen(a, new double[ORDER]);
      assertThat(StandIns.calls("cuMemAlloc_v2")).isEqualTo(allocations);
      assertThat(StandIns.calls("cusolverDnDsyevd")).isEqualTo(2);
      assertThat(StandIns.calls("cusolverDnDsyevd_bufferSize")).isOne();
    }
  }

  @Test
  void anUnreachableMatrixGivesItsMemoryBack() throws InterruptedException {
    try (Backend backend = StandIns.open(0)) {
      Matrix kept = Samples.definite(backend, ORDER, 1);
      Matrix copy = backend.matrix(ORDER, ORDER);
      WeakReference<Matrix> dropped = new WeakReference<>(square(backend, kept));
      // References are queued by another thread, some time after the collection.
      for (int i = 0; i < 500 && (i == 0 || StandIns.bytesUsed() > 2 * BYTES); i++) {
        System.gc();
        Thread.sleep(10);
        backend.copy(kept, copy);
      }
      assertThat(dropped.get()).isNull();
      assertThat(StandIns.bytesUsed()).isEqualTo(2 * BYTES);
      assertThat(StandIns.calls("cuMemcpyDtoH_v2")).isZero();
    }
  }

  @Test
  void abandonedVectorsAreFreedBeforeAnythingIsEvicted() {
    StandIns.setCapacity(200L << 20);
    try (Backend backend = StandIns.open(0)) {
      Vector vector = Vector.of(backend, Vectors.filled(1 << 20, 1));
      for (int k = 0; k < 40; k++) {
        vector = vector.times(-1);
      }
      assertThat(StandIns.calls("cuMemcpyDtoH_v2")).isZero();
      assertThat(vector.norm()).isEqualTo(1 << 10);
    }
  }

  @Test
  void idleMatricesMoveToTheHostWhenRoomIsShort() {
    StandIns.setCapacity(3 * BYTES);
    try (Backend backend = StandIns.open(0)) {
      List<Matrix> products =
          IntStream.range(0, 6)
              .mapToObj(i -> square(backend, Samples.definite(backend, ORDER, i)))
              .toList();
      assertThat(StandIns.calls("cublasDgemm_v2")).isEqualTo(6);
      IntStream.range(0, 6).forEach(i -> assertIsSquare(products.get(i), i));
    }
  }

  @Test
  void whatOnlyTheDeviceHeldSurvivesItsRetirement() {
    StandIns.setCapacity(3 * BYTES);
    List<String> log = new ArrayList<>();
    try (Backend backend = StandIns.openAutomatic(0, log)) {
      Matrix product = square(backend, Samples.definite(backend, ORDER, 1));
      assertThat(backend.cholesky(Samples.definite(backend, 2 * ORDER, 2))).isTrue();
      assertThat(log).last().asString().contains("out of memory", "continuing on the CPU");
      assertThat(StandIns.live()).isZero();
      assertIsSquare(product, 1);
    }
  }

  @Test
  void reshapingKeepsEntriesOnTheDevice() {
    try (Backend backend = StandIns.open(0)) {
      assertIsSquare(
          square(backend, Samples.definite(backend, ORDER, 1)).reshape(ORDER * ORDER, 1), 1);
    }
  }

  @Test
  void eachCallMayComeFromAnotherThreadAndShareItWithAnotherDevice() {
    try (Backend first = StandIns.open(0);
        Backend second = Backends.open("cuda", BackendRequest.explicit(1, 1).withThreshold(0))) {
      assertThat(second.description()).contains("GPU 1, Stand-in B, 1024 MiB");
      Matrix product = onNewThread(() -> square(first, Samples.definite(first, ORDER, 1)));
      assertIsSquare(square(second, Samples.definite(second, ORDER, 2)), 2);
      assertThat(onNewThread(product::read)).isNotEmpty();
      assertIsSquare(product, 1);
    }
  }

  private static <T> T onNewThread(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start()).join();
  }
}
