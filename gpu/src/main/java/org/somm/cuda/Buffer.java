package org.somm.cuda;

import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/**
 * Device storage that is allocated on first use, grows, and may be taken away between operations.
 */
final class Buffer {
  private final Runnable save;
  private DeviceMemory.@Nullable Block block;
  private boolean stale;

  /** Creates a buffer whose contents need not outlast an operation, or can be uploaded again. */
  Buffer() {
    this(() -> {});
  }

  /** Creates a buffer that calls {@code save} before its storage is taken away. */
  Buffer(Runnable save) {
    this.save = save;
  }

  /** Returns storage for the current operation. The contents are kept if there was enough of it. */
  CUdeviceptr reserve(DeviceMemory memory, long bytes) {
    if (block == null || !block.isAllocated() || block.bytes < bytes) {
      free();
      // The driver refuses to allocate nothing.
      block = memory.allocate(this, Math.max(1, bytes));
    }
    return block.pin();
  }

  /** Returns storage whose contents come from the host, and fills it if it is new or outdated. */
  CUdeviceptr constant(DeviceMemory memory, long bytes, Consumer<CUdeviceptr> fill) {
    boolean filled = !stale && block != null && block.isAllocated();
    CUdeviceptr address = reserve(memory, bytes);
    if (!filled) {
      fill.accept(address);
      stale = false;
    }
    return address;
  }

  /** As {@link #constant}, for the first numbers of an array. */
  CUdeviceptr integers(DeviceContext context, DeviceMemory memory, int[] array, long count) {
    long bytes = Integer.BYTES * count;
    return constant(memory, bytes, to -> context.upload(Pointer.to(array), bytes, to));
  }

  /** Makes the next {@link #constant} fill the storage again. */
  void outdate() {
    stale = true;
  }

  /** Returns the storage that holds the contents, for a copy outside any operation. */
  DeviceMemory.Block held() {
    if (block == null || !block.isAllocated()) {
      throw new IllegalStateException("a matrix was used after its back end was closed");
    }
    return block;
  }

  void save() {
    save.run();
  }

  void free() {
    if (block != null) {
      block.free();
      block = null;
    }
  }
}
