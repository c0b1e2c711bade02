package org.somm.linalg.factor;

import java.util.List;

/** The storage behind an {@link IndefiniteSystem}. It may add unknowns after the system's own. */
interface IndefiniteMatrix {

  /** Returns what receives the terms. */
  Assembly terms();

  void clear();

  /** Overwrites {@code out} with the diagonal of the system's matrix. */
  void diagonal(double[] out);

  /** Returns the diagonal of the stored matrix after a shift of the system's own unknowns. */
  double[] shiftedDiagonal(double[] shift);

  /** Raises largest[i] to each |scales[i]·Kᵢⱼ·scales[j]| off the diagonal. */
  void raiseToLargest(double[] scales, double[] largest);

  /**
   * Factorises the matrix with the given diagonal, after scaling the other entries from both sides.
   * It stops, with unknowns left over, if the matrix is singular or more than {@code negatives}
   * pivots are negative.
   */
  List<Eliminated> eliminate(double[] scales, double[] diagonal, int negatives);
}
