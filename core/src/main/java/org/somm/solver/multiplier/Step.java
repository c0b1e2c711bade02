package org.somm.solver.multiplier;

import org.somm.linalg.dense.Vector;

/** A change of the variables and the multipliers. */
public record Step(double[] x, Vector y) {}
