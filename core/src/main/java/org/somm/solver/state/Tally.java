package org.somm.solver.state;

import org.somm.solver.Counts;

/** Counts the work of a solve. */
public final class Tally {
  private int opening;
  private int outer;
  private int newton;
  private int cg;
  private int projections;

  Tally() {}

  public void countOpening() {
    opening++;
  }

  public void countUpdate() {
    outer++;
  }

  public void countSystem() {
    newton++;
  }

  public void countProduct() {
    cg++;
  }

  public void countProjection() {
    projections++;
  }

  /** Goes on from the counts of earlier work. */
  void carryOn(Counts earlier) {
    opening = earlier.opening();
    outer = earlier.outer();
    newton = earlier.newton();
    cg = earlier.cg();
    projections = earlier.eigendecompositions();
  }

  Counts counts() {
    return new Counts(opening, outer, newton, cg, projections);
  }
}
