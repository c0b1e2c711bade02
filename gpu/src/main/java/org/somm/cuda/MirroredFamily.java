package org.somm.cuda;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;

/** A family of sparse matrices that stays on the device, so that only its weights cross the bus. */
final class MirroredFamily implements MatrixFamily {
  private final SparseMatrix members;
  private final MatrixFamily host;
  private final Dispatcher dispatcher;
  private final SparseRows byMember;
  private final Buffer places = new Buffer();
  private @Nullable UsedPlaces used;

  /** The places where some member has an entry, and a row for each. Most places may be empty. */
  private record UsedPlaces(int[] places, SparseRows rows) {
    static UsedPlaces of(SparseMatrix members) {
      BitSet marks = new BitSet(members.rows());
      Arrays.stream(members.indices(), 0, members.entries()).forEach(marks::set);
      int[] places = marks.stream().toArray();
      long[] words = marks.toLongArray();
      int[] before = new int[words.length];
      for (int w = 1; w < words.length; w++) {
        before[w] = before[w - 1] + Long.bitCount(words[w - 1]);
      }
      int[] numbers =
          Arrays.stream(members.indices(), 0, members.entries())
              .map(
                  i ->
                      before[i / Long.SIZE]
                          + Long.bitCount(words[i / Long.SIZE] & ((1L << (i % Long.SIZE)) - 1)))
              .toArray();
      SparseMatrix compact =
          new SparseMatrix(places.length, members.starts(), numbers, members.values());
      return new UsedPlaces(places, new SparseRows(compact.transposed()));
    }
  }

  MirroredFamily(SparseMatrix members, MatrixFamily host, Dispatcher dispatcher) {
    this.members = members;
    this.host = host;
    this.dispatcher = dispatcher;
    byMember = new SparseRows(members);
  }

  @Override
  public int size() {
    return members.columns();
  }

  /**
   * A large matrix that is combined begins a product of conjugate gradients. Once it is on the
   * device the rest follows it there. A vector stays where it is.
   */
  @Override
  public void combine(double[] weights, Matrix out) {
    MirroredMatrix sum = MirroredMatrix.mirror(out);
    double worth = out.columns() > 1 ? Operation.ALWAYS_PAYS : Operation.NEVER_PAYS;
    if (!fits(sum, weights)
        || !dispatcher.offer(
            Operation.overwriting(sum, worth),
            (device, result) -> combine(device, weights, result))) {
      host.combine(weights, sum.hostToOverwrite());
    }
  }

  private void combine(Device device, double[] weights, Operand out) {
    if (used == null) {
      used = UsedPlaces.of(members);
    }
    CUdeviceptr where =
        places.integers(device.context(), device.memory(), used.places, used.places.length);
    device.sparse().multiply(used.rows, weights, where, out);
  }

  @Override
  public void innerProducts(Matrix matrix, double[] out) {
    MirroredMatrix dense = MirroredMatrix.mirror(matrix);
    if (!fits(dense, out)
        || !dispatcher.offerReading(
            List.of(dense), device -> device.sparse().multiply(byMember, dense.on(device), out))) {
      host.innerProducts(dense.hostToRead(), out);
    }
  }

  private boolean fits(MirroredMatrix matrix, double[] onePerMember) {
    return members.entries() > 0
        && matrix.size() == members.rows()
        && onePerMember.length >= members.columns();
  }

  @Override
  public void release() {
    byMember.free();
    places.free();
    if (used != null) {
      used.rows.free();
    }
    host.release();
  }
}
