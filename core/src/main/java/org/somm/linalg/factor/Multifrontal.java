package org.somm.linalg.factor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.somm.linalg.dense.Backend;

/**
 * A sparse indefinite matrix, factorised by a {@link Front} for each panel of its layout. A front
 * takes what its children have left, with the unknowns that they could not eliminate.
 */
final class Multifrontal implements IndefiniteMatrix {

  /** What a front leaves to its parent: the unknowns from {@code first} on, and their matrix. */
  private record Remainder(int[] unknowns, int first, int delayed, double[] entries) {}

  private final AugmentedMatrix matrix;
  private final IndexLists columns;
  private final PanelLayout layout;
  private final Front front;

  /** The entries of the pattern that each panel takes in, and the column that holds each entry. */
  private final IndexLists entriesOf;

  private final int[] holders;

  /** The unknowns of the present front, and the place of each in it. */
  private final int[] members;

  private final int[] places;

  Multifrontal(AugmentedPattern pattern, PanelLayout layout, Backend backend) {
    this.layout = layout;
    matrix = new AugmentedMatrix(pattern);
    columns = pattern.columns();
    front = new Front(backend);
    members = new int[pattern.size()];
    places = new int[pattern.size()];
    holders = new int[columns.entries()];
    int[] columnOf = Ordering.inverse(layout.nodes);
    IndexLists panelOfEntry = new IndexLists();
    for (int j = 0; j < pattern.size(); j++) {
      for (int k = columns.start(j); k < columns.end(j); k++) {
        holders[k] = j;
        panelOfEntry.add(layout.panelOf[Math.min(columnOf[j], columnOf[columns.indices()[k]])]);
        panelOfEntry.close();
      }
    }
    entriesOf = panelOfEntry.transposed(layout.panels.count());
  }

  @Override
  public Assembly terms() {
    return matrix;
  }

  @Override
  public void clear() {
    matrix.clear();
  }

  @Override
  public void diagonal(double[] out) {
    matrix.schurDiagonal(out);
  }

  @Override
  public double[] shiftedDiagonal(double[] shift) {
    matrix.setShift(shift);
    return matrix.diagonal().clone();
  }

  @Override
  public void raiseToLargest(double[] scales, double[] largest) {
    for (int k = 0; k < holders.length; k++) {
      int i = columns.indices()[k];
      int j = holders[k];
      double size = Math.abs(scales[i] * matrix.values()[k] * scales[j]);
      largest[i] = Math.max(largest[i], size);
      largest[j] = Math.max(largest[j], size);
    }
  }

  @Override
  public List<Eliminated> eliminate(double[] scales, double[] diagonal, int negatives) {
    List<Eliminated> factor = new ArrayList<>();
    Map<Integer, List<Remainder>> waiting = new HashMap<>();
    for (int panel = 0, seen = 0; panel < layout.panels.count() && seen <= negatives; panel++) {
      List<Remainder> children = Objects.requireNonNullElse(waiting.remove(panel), List.of());
      int candidates = open(panel, children);
      addOwn(panel, scales, diagonal);
      children.forEach(this::addRemainder);
      Eliminated part = front.eliminate(candidates);
      factor.add(part);
      seen += part.negatives();

      int firstBelow = layout.rows.start(panel) + layout.panels.width(panel);
      if (firstBelow < layout.rows.end(panel)) {
        waiting
            .computeIfAbsent(
                layout.panelOf[layout.rows.indices()[firstBelow]], p -> new ArrayList<>())
            .add(
                new Remainder(
                    part.unknowns(), part.count(), candidates - part.count(), front.remainder()));
      }
    }
    return factor;
  }

  /** Starts a panel's front, and returns the number of its unknowns that may be eliminated. */
  private int open(int panel, List<Remainder> children) {
    int count = 0;
    for (Remainder child : children) {
      System.arraycopy(child.unknowns, child.first, members, count, child.delayed);
      count += child.delayed;
    }
    int candidates = count + layout.panels.width(panel);
    for (int k = layout.rows.start(panel); k < layout.rows.end(panel); k++) {
      members[count++] = layout.nodes[layout.rows.indices()[k]];
    }
    for (int i = 0; i < count; i++) {
      places[members[i]] = i;
    }
    front.reset(members, count);
    return candidates;
  }

  private void addOwn(int panel, double[] scales, double[] diagonal) {
    for (int j = layout.panels.first(panel); j < layout.panels.first(panel + 1); j++) {
      int node = layout.nodes[j];
      front.add(places[node], places[node], diagonal[node]);
    }
    for (int e = entriesOf.start(panel); e < entriesOf.end(panel); e++) {
      int k = entriesOf.indices()[e];
      int i = columns.indices()[k];
      front.add(places[i], places[holders[k]], scales[i] * matrix.values()[k] * scales[holders[k]]);
    }
  }

  private void addRemainder(Remainder child) {
    for (int j = child.first, at = 0; j < child.unknowns.length; j++) {
      int column = places[child.unknowns[j]];
      for (int i = j; i < child.unknowns.length; i++) {
        front.add(places[child.unknowns[i]], column, child.entries[at++]);
      }
    }
  }
}
