package org.somm.cuda;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import jcuda.driver.CUdeviceptr;
import org.somm.linalg.SparseMatrix;

/**
 * A sparse matrix in compressed rows, whose arrays go to the device when they are first needed.
 * Compressed columns of a matrix are compressed rows of its transpose, so nothing is converted.
 */
final class SparseRows {
  private final SparseMatrix transpose;
  private final Buffer starts = new Buffer();
  private final Buffer indices = new Buffer();
  private final Map<Precision, Buffer> values = new EnumMap<>(Precision.class);
  private final Map<Precision, Buffer> workspaces = new EnumMap<>(Precision.class);
  private final Map<Precision, Long> workspaceBytes = new EnumMap<>(Precision.class);

  SparseRows(SparseMatrix transpose) {
    this.transpose = transpose;
  }

  int rows() {
    return transpose.columns();
  }

  int columns() {
    return transpose.rows();
  }

  int entries() {
    return transpose.entries();
  }

  CUdeviceptr starts(DeviceContext context, DeviceMemory memory) {
    return starts.integers(context, memory, transpose.starts(), rows() + 1L);
  }

  CUdeviceptr indices(DeviceContext context, DeviceMemory memory) {
    return indices.integers(context, memory, transpose.indices(), entries());
  }

  CUdeviceptr values(DeviceContext context, DeviceMemory memory, Precision precision) {
    return values
        .computeIfAbsent(precision, unused -> new Buffer())
        .constant(
            memory,
            precision.bytes(entries()),
            to -> context.upload(precision, transpose.values(), entries(), to));
  }

  /** Returns the size of the workspace of a product, and asks for it only the first time. */
  long workspaceBytes(Precision precision, Supplier<Long> ask) {
    return workspaceBytes.computeIfAbsent(precision, unused -> ask.get());
  }

  /** Returns this matrix's own workspace. CUDA 12.3 to 12.6 keep facts about the matrix in it. */
  Buffer workspace(Precision precision) {
    return workspaces.computeIfAbsent(precision, unused -> new Buffer());
  }

  /** Notes that the values have changed on the host. */
  void outdate() {
    values.values().forEach(Buffer::outdate);
  }

  void free() {
    starts.free();
    indices.free();
    values.values().forEach(Buffer::free);
    workspaces.values().forEach(Buffer::free);
  }
}
