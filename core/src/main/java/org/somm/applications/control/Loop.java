package org.somm.applications.control;

import org.somm.linalg.dense.Dense;
import org.somm.linalg.dense.RealSchur;

/**
 * A closed loop that is affine in the parameters x of the gain:
 *
 * <pre>
 * [A B]   [a b]   [toState ]           [fromState]ᵀ
 * [C D] = [c d] + [toOutput]·diag(x)·[fromInput]
 * </pre>
 *
 * The last four matrices have a column for each parameter.
 */
record Loop(
    Dense a,
    Dense b,
    Dense c,
    Dense d,
    Dense toState,
    Dense toOutput,
    Dense fromState,
    Dense fromInput) {
  int states() {
    return a.rows();
  }

  int parameters() {
    return toState.columns();
  }

  /** Returns the same loop with its origin moved to x. */
  Loop at(double[] x) {
    Dense state = toState.timesDiagonal(x);
    Dense output = toOutput.timesDiagonal(x);
    return with(
        a.plus(state.outer(fromState)),
        b.plus(state.outer(fromInput)),
        c.plus(output.outer(fromState)),
        d.plus(output.outer(fromInput)));
  }

  /** Returns the dual loop, whose response is the transpose. */
  Loop transposed() {
    return new Loop(
        a.transposed(),
        c.transposed(),
        b.transposed(),
        d.transposed(),
        fromState,
        fromInput,
        toState,
        toOutput);
  }

  /** Returns the loop with A − σI. */
  Loop shifted(double sigma) {
    return with(a.shifted(-sigma), b, c, d);
  }

  private Loop with(Dense newA, Dense newB, Dense newC, Dense newD) {
    return new Loop(newA, newB, newC, newD, toState, toOutput, fromState, fromInput);
  }

  /** Returns the loop whose parameter k is measured in {@code units[k]}. */
  Loop inUnits(double[] units) {
    return new Loop(
        a,
        b,
        c,
        d,
        toState.timesDiagonal(units),
        toOutput.timesDiagonal(units),
        fromState,
        fromInput);
  }

  /** Returns the loop in the coordinates of the Schur form of its A. */
  Loop in(RealSchur schur) {
    return changed(schur.form(), schur.basis(), schur.inverseBasis());
  }

  /** Returns the loop in coordinates in which the positive definite form P is the identity. */
  Loop whitening(Dense p) {
    Dense factor = p.cholesky();
    Dense basis = factor.solve(Dense.identity(states()));
    return changed(factor.times(a).times(basis), basis, factor);
  }

  /** Returns the loop in the coordinates of an orthonormal basis. */
  Loop rotated(Dense basis) {
    return changed(basis.inner(a).times(basis), basis, basis.transposed());
  }

  private Loop changed(Dense newA, Dense basis, Dense inverse) {
    return new Loop(
        newA,
        inverse.times(b),
        c.times(basis),
        d,
        inverse.times(toState),
        toOutput,
        basis.inner(fromState),
        fromInput);
  }

  /** Returns the loop with its rows ẋ and z, and its columns w, multiplied by the given factors. */
  Loop scaled(double rate, double output, double input) {
    return new Loop(
        a.times(rate),
        b.times(rate * input),
        c.times(output),
        d.times(output * input),
        toState.times(rate),
        toOutput.times(output),
        fromState,
        fromInput.times(input));
  }
}
