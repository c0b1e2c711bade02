package org.somm.applications;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.somm.solver.Result;

/** The outcome of a {@link NearestCorrelation}. */
public final class CorrelationResult {
  private final Result result;
  private final double @Nullable [][] matrix;
  private final double distance;

  CorrelationResult(Result result, double @Nullable [][] matrix, double distance) {
    this.result = result;
    this.matrix = matrix;
    this.distance = distance;
  }

  /** Returns this outcome with warnings about its input ahead of the solver's. */
  CorrelationResult warnedOf(List<String> warnings) {
    List<String> all = Stream.concat(warnings.stream(), result.warnings().stream()).toList();
    return new CorrelationResult(
        result.described(result.status(), result.message(), all), matrix, distance);
  }

  /** Returns the status, residuals and work. Its objective is ½·‖H ∘ (X − A)‖² at the matrix. */
  public Result result() {
    return result;
  }

  /**
   * Returns X, unless the problem is infeasible. Whatever the status, it is symmetric with an
   * exactly unit diagonal, and its eigenvalues meet their bounds to rounding. The array is not
   * copied. For {@link NearestCorrelation#ofCovariance}, it is that X scaled back.
   */
  public Optional<double[][]> matrix() {
    return Optional.ofNullable(matrix);
  }

  /** Returns ‖A − X‖ in the Frobenius norm over the known entries, unweighted; NaN without an X. */
  public double distance() {
    return distance;
  }
}
