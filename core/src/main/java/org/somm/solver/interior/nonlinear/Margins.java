package org.somm.solver.interior.nonlinear;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.somm.cone.Barrier;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;
import org.somm.problem.Evaluation;

/** Chooses how to relax curved cones, and how far, so that a point is well inside them. */
final class Margins {

  /** The first σ, as a multiple of the least that would do. */
  private static final double HEADROOM = 2;

  /** The step along g beyond which a cone counts as satisfied. */
  private static final double ENDLESS = 1e10;

  private final Structure structure;
  private final Slacks slacks;
  private final double[] units;

  /** Prepares for a problem whose rows scaling has multiplied by {@code units}. */
  Margins(Structure structure, Slacks slacks, double[] units) {
    this.structure = structure;
    this.slacks = slacks;
    this.units = units;
  }

  /** Returns margins for the given cones, each with a first σ of at least {@code least}. */
  List<Margin> of(List<Structure.Curved> blocks, Evaluation at, double least) {
    double[] g = at.constraints();
    List<Structure.Curved> satisfied = new ArrayList<>(structure.curved);
    satisfied.removeAll(new HashSet<>(slacks.violated(g)));
    SparseMatrix jacobian = SparseMatrix.of(at.jacobian());
    SparseMatrix byRow = jacobian.transposed();
    List<Margin> margins = new ArrayList<>();
    for (Structure.Curved block : blocks) {
      Partner partner = block.isHeld() ? Partner.of(block, satisfied, jacobian, byRow) : null;
      if (partner == null) {
        double sigma = HEADROOM * depth(block, structure.centre, g) + least;
        margins.add(Margin.along(block, structure.centre).sized(1, sigma));
      } else {
        addPartnered(partner.marginOf(block, units), g, least, margins);
      }
    }
    return margins;
  }

  /** Returns the least σ for which g + σ·direction is in the cone. */
  private double depth(Structure.Curved block, double[] direction, double[] g) {
    Barrier barrier = slacks.barrier(block);
    barrier.setSlack(direction);
    return 1 / barrier.slackStep(g, ENDLESS);
  }

  /** Adds the margin, and one along the identity for the rows that the partner does not reach. */
  private void addPartnered(Margin margin, double[] g, double least, List<Margin> margins) {
    Structure.Curved block = margin.block();
    double[] rest = new double[g.length];
    double[] reached = g.clone();
    for (int i = block.from(); i < block.to(); i++) {
      if (margin.source()[i - block.from()] < 0) {
        rest[i] = structure.centre[i];
        reached[i] = 0;
      }
    }
    double[] direction = rest.clone();
    margin.add(1, g, direction);
    double sigma = HEADROOM * depth(block, direction, reached) + least;
    if (Vectors.isZero(rest)) {
      margins.add(margin.sized(1, sigma));
      return;
    }
    double[] shifted = g.clone();
    margin.add(sigma, g, shifted);
    double lift = least;
    while (Double.isFinite(lift)
        && !slacks.barrier(block).setSlack(Vectors.plus(shifted, lift, rest))) {
      lift *= 2;
    }
    lift *= HEADROOM;
    // At the start both margins count the same.
    margins.add(margin.sized(lift / sigma, sigma));
    margins.add(Margin.along(block, rest).sized(1, lift));
  }
}
