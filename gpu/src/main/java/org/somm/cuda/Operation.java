package org.somm.cuda;

import java.util.ArrayList;
import java.util.List;

/**
 * What an operation touches and costs, which decides where it runs.
 *
 * @param target the matrix that it writes
 * @param inPlace whether the old entries of the target matter
 * @param flops the floating-point operations
 * @param inputs the other matrices that it reads
 */
record Operation(
    MirroredMatrix target, boolean inPlace, double flops, List<MirroredMatrix> inputs) {
  /** The cost of an operation that belongs on the device whenever its matrices are large. */
  static final double ALWAYS_PAYS = Double.POSITIVE_INFINITY;

  /** The cost of one that is never worth a transfer, and so runs where its matrices are. */
  static final double NEVER_PAYS = 0;

  static Operation overwriting(MirroredMatrix target, double flops, MirroredMatrix... inputs) {
    return new Operation(target, false, flops, List.of(inputs));
  }

  static Operation updating(MirroredMatrix target, double flops, MirroredMatrix... inputs) {
    return new Operation(target, true, flops, List.of(inputs));
  }

  /** Tells whether the work is already on the device. One that reads nothing follows its target. */
  boolean continuesOnDevice() {
    List<MirroredMatrix> read = new ArrayList<>(inputs);
    read.removeIf(input -> input.size() == 0);
    if (inPlace || read.isEmpty()) {
      read.add(target);
    }
    return areOnDevice(read);
  }

  /** Tells whether the CPU would have to fetch one of the matrices, or the device has them all. */
  static boolean areOnDevice(List<MirroredMatrix> matrices) {
    boolean all = true;
    for (MirroredMatrix matrix : matrices) {
      if (matrix.isOnlyOnDevice()) {
        return true;
      }
      all &= matrix.isOnDevice();
    }
    return all;
  }

  int largestSize() {
    int largest = target.size();
    for (MirroredMatrix input : inputs) {
      largest = Math.max(largest, input.size());
    }
    return largest;
  }

  /** Returns the entries that running on the device would move, with the result's way back. */
  double traffic() {
    double entries = (inPlace && !target.isOnDevice() ? 2.0 : 1.0) * target.size();
    for (MirroredMatrix input : inputs) {
      entries += input.isOnDevice() ? 0 : input.size();
    }
    return entries;
  }
}
