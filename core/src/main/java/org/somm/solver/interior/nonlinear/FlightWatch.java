package org.somm.solver.interior.nonlinear;

/**
 * Notices when the objective draws the iterates away from the constraints. It may have no lower
 * bound off them, and a filter takes its fall for progress.
 */
final class FlightWatch {

  /**
   * Steps of this length in all would have removed a violation that the linearisation describes.
   */
  private static final double LENGTH = 4;

  /** The share of the violation that they leave in a flight. */
  private static final double LEFT = 0.1;

  /** Meanwhile the objective falls by more than this multiple of one plus its size. */
  private static final double FALL = 1;

  /** A violation below this is no flight. */
  private static final double FEASIBLE = 1e-4;

  private Filter.Measures mark;
  private double travelled;

  FlightWatch(Filter.Measures start) {
    mark = start;
  }

  /** Takes the length of a step and the point that it reached, and tells whether that has fled. */
  boolean after(double length, Filter.Measures point) {
    travelled += length;
    if (point.violation() < Math.max(FEASIBLE, LEFT * mark.violation())) {
      mark = point;
      travelled = 0;
    }
    return travelled >= LENGTH
        && point.objective() < mark.objective() - FALL * (1 + Math.abs(mark.objective()));
  }
}
