package org.somm.cuda;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * Every allocation of one back end. The solver never frees a matrix, so a block is freed when its
 * owner has become unreachable, or when room is needed and no block has gone unused for longer.
 */
final class DeviceMemory implements AutoCloseable {
  /**
   * The libraries allocate too, for their kernels and scratch. Idle blocks yield to leave them
   * this.
   */
  private static final long HEADROOM = 256L << 20;

  /** On a small device the headroom is one part in this many. */
  private static final int HEADROOM_PARTS = 16;

  /** Abandoned blocks may fill one part in this many of the device, or else these bytes. */
  private static final int GARBAGE_PARTS = 8;

  private static final long LEAST_GARBAGE = 64L << 20;

  private final DeviceContext context;
  private final Set<Block> blocks = new LinkedHashSet<>();
  private final ReferenceQueue<Buffer> abandoned = new ReferenceQueue<>();
  private long operation;
  private long allocatedSinceCollection;

  /** One allocation, which does not keep its owner alive. */
  final class Block extends WeakReference<Buffer> {
    private final CUdeviceptr address;
    final long bytes;
    private long lastUse = operation;

    private Block(Buffer owner, CUdeviceptr address, long bytes) {
      super(owner, abandoned);
      this.address = address;
      this.bytes = bytes;
    }

    /** Returns the address, which then stays valid until the next operation begins. */
    CUdeviceptr pin() {
      lastUse = operation;
      return address;
    }

    boolean isAllocated() {
      return blocks.contains(this);
    }

    /** Copies the start of the block to the host, from any thread and without pinning it. */
    void download(Precision precision, int count, double[] to) {
      context.enter();
      context.download(precision, address, count, to);
    }

    /** Copies a stretch of doubles to the same positions on the host, in the same way. */
    void download(int offset, int length, double[] to) {
      long start = Precision.DOUBLE.bytes(offset);
      context.enter();
      context.download(
          address.withByteOffset(start),
          Precision.DOUBLE.bytes(length),
          Pointer.to(to).withByteOffset(start));
    }

    /** Does the reverse. */
    void upload(double[] from, int offset, int length) {
      long start = Precision.DOUBLE.bytes(offset);
      context.enter();
      context.upload(
          Pointer.to(from).withByteOffset(start),
          Precision.DOUBLE.bytes(length),
          address.withByteOffset(start));
    }

    void free() {
      if (blocks.remove(this)) {
        context.enter();
        Status.driver(JCudaDriver.cuMemFree(address), "cuMemFree");
      }
    }

    private void evict() {
      Buffer owner = get();
      if (owner != null) {
        owner.save();
      }
      free();
    }
  }

  DeviceMemory(DeviceContext context) {
    this.context = context;
  }

  /** Unpins all blocks, and frees those whose owners are gone. */
  void beginOperation() {
    operation++;
    for (Reference<?> gone = abandoned.poll(); gone != null; gone = abandoned.poll()) {
      ((Block) gone).free();
    }
  }

  /** Returns a pinned block, or throws {@link DeviceFullException} with only pinned blocks left. */
  Block allocate(Buffer owner, long bytes) {
    collectIfDue(bytes);
    boolean evicted = true;
    while (evicted && spare() < bytes) {
      evicted = evictOldest();
    }
    CUdeviceptr address = new CUdeviceptr();
    int status;
    // The free memory may be in pieces, or another process may take it first.
    while ((status = JCudaDriver.cuMemAlloc(address, bytes)) == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      if (!evictOldest()) {
        long needed = bytes + blocks.stream().mapToLong(block -> block.bytes).sum();
        throw new DeviceFullException(
            "one operation needs at least " + (((needed - 1) >> 20) + 1) + " MiB", false);
      }
    }
    Status.driver(status, "cuMemAlloc");
    Block block = new Block(owner, address, bytes);
    blocks.add(block);
    return block;
  }

  /**
   * A matrix on the device takes almost no heap, so the collector has no reason of its own to run.
   * The JDK treats its direct buffers in the same way.
   */
  private void collectIfDue(long bytes) {
    allocatedSinceCollection += bytes;
    if (allocatedSinceCollection > Math.max(LEAST_GARBAGE, context.totalBytes() / GARBAGE_PARTS)) {
      allocatedSinceCollection = 0;
      System.gc();
      blocks.stream().filter(block -> block.refersTo(null)).toList().forEach(Block::free);
    }
  }

  private static long spare() {
    long[] free = new long[1];
    long[] total = new long[1];
    Status.driver(JCudaDriver.cuMemGetInfo(free, total), "cuMemGetInfo");
    return free[0] - Math.min(HEADROOM, total[0] / HEADROOM_PARTS);
  }

  private boolean evictOldest() {
    Optional<Block> oldest =
        blocks.stream()
            .filter(block -> block.lastUse < operation)
            .min(Comparator.comparingLong(block -> block.lastUse));
    oldest.ifPresent(Block::evict);
    return oldest.isPresent();
  }

  /** Moves to the host whatever only the device holds, and frees everything. */
  void evacuate() {
    List.copyOf(blocks).forEach(Block::evict);
  }

  @Override
  public void close() {
    try (Cleanup cleanup = new Cleanup()) {
      blocks.forEach(block -> cleanup.add(block::free));
    }
  }
}
