package org.somm.solver.multiplier;

/**
 * The two halves of an iteration of the method. The projection holds the frame of the point, before
 * and after each.
 */
sealed interface Scheme permits Alternation, PrimalDual {
  Augmented minimise(Augmented point);

  Augmented update(Augmented point);

  /** Notes a start so close to a solution that second-order steps need no minimisation. */
  void startClose();

  /** Tells whether the last minimisation was cut short by its own success, and so is no stall. */
  default boolean isAdvancing() {
    return false;
  }
}
