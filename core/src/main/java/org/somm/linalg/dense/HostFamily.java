package org.somm.linalg.dense;

import java.util.Arrays;
import org.somm.linalg.SparseMatrix;

/** A family of sparse matrices on the Java heap. */
record HostFamily(SparseMatrix members) implements MatrixFamily {
  @Override
  public int size() {
    return members.columns();
  }

  @Override
  public void combine(double[] weights, Matrix out) {
    HostMatrix host = checked(out, weights);
    if (!host.single) {
      members.apply(weights, host.doubles);
      return;
    }
    float[] entries = host.floats;
    int[] starts = members.starts();
    int[] indices = members.indices();
    double[] values = members.values();
    Arrays.fill(entries, 0, host.size(), 0);
    for (int j = 0; j < members.columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        entries[indices[k]] += (float) (values[k] * weights[j]);
      }
    }
  }

  @Override
  public void innerProducts(Matrix matrix, double[] out) {
    HostMatrix host = checked(matrix, out);
    if (!host.single) {
      members.applyTransposed(host.doubles, out);
      return;
    }
    float[] entries = host.floats;
    int[] starts = members.starts();
    int[] indices = members.indices();
    double[] values = members.values();
    for (int j = 0; j < members.columns(); j++) {
      double sum = 0;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        sum += values[k] * entries[indices[k]];
      }
      out[j] = sum;
    }
  }

  private HostMatrix checked(Matrix matrix, double[] onePerMember) {
    if (onePerMember.length < members.columns()) {
      throw new IllegalArgumentException(
          "the family has " + members.columns() + " members, not " + onePerMember.length);
    }
    HostMatrix host = (HostMatrix) matrix;
    if (host.size() != members.rows()) {
      throw new IllegalArgumentException(
          "the family's members have " + members.rows() + " places, not " + host.size());
    }
    return host;
  }
}
