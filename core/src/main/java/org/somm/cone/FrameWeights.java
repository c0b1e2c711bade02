package org.somm.cone;

import org.somm.linalg.dense.Vector;

/** Weights φ(W), which a matrix-free solver can use too. */
public interface FrameWeights extends Weights {
  /**
   * As the other {@code apply}, on the back end.
   *
   * @param rough whether single precision is enough
   */
  default void apply(Vector v, Vector out, boolean rough) {
    apply(v.read(), out.modify());
  }

  /**
   * Adds J*·D·J·v to {@code out}.
   *
   * @param rough whether single precision is enough
   */
  void addProduct(Jacobian jacobian, double[] v, double[] out, boolean rough);

  /** Adds an estimate of the diagonal of J*·D·J to {@code out}. */
  void addDiagonal(Jacobian jacobian, double[] out);

  /** Overwrites {@code out} with an estimate of the diagonal of D, which is not negative. */
  void diagonal(double[] out);

  /** Returns the cost of {@link #addProduct}. */
  double productCost(Jacobian jacobian);

  /** Returns the cost of {@link #assemble}. */
  double assemblyCost(Jacobian jacobian);

  /** Frees the copy of the Jacobian that {@link #addProduct} keeps on the back end. */
  default void releaseJacobian() {}
}
