package org.somm.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.somm.problem.polynomial.Terms;

/**
 * A sparse matrix that varies, such as a sum of element matrices with a scalar each. Sums, and
 * products with sparse constants, stay in this form at the cost of their terms. It is never part of
 * a graph: whatever needs all its entries gets one {@link #settled} node for the whole.
 */
final class Scattered extends Node {
  private static final Node ONE = Constant.filled(1, 1, 1);

  /** The terms, unless this is a sum of {@link #parts}, which may be any nodes. */
  private final @Nullable SparseTerms own;

  private final double[] factors;
  private final Node[] parts;
  private volatile @Nullable Node settled;

  Scattered(SparseTerms entries) {
    super(entries.rows(), entries.columns(), entries.values().degree, entries.values().parametric);
    own = entries;
    factors = new double[0];
    parts = new Node[0];
  }

  Scattered(double[] factors, Node... parts) {
    super(parts[0].rows, parts[0].columns, highestDegree(parts), anyParametric(parts));
    own = null;
    this.factors = Constant.requireFinite(factors);
    this.parts = parts;
  }

  /** Returns the vector on the diagonal, if the node was made from one, and otherwise null. */
  static @Nullable Node diagonalOf(Node node) {
    if (!(node instanceof Scattered matrix) || matrix.own == null || node.rows != node.columns) {
      return null;
    }
    SparseTerms terms = matrix.own;
    boolean plain =
        terms.count() == node.rows
            && terms.values().size() == node.rows
            && IntStream.range(0, node.rows)
                .allMatch(
                    k ->
                        terms.row()[k] == k
                            && terms.column()[k] == k
                            && terms.source()[k] == k
                            && terms.factor()[k] == 1);
    return plain ? terms.values() : null;
  }

  /** Returns the terms of a node, or null unless it is made of sparse matrices alone. */
  static @Nullable SparseTerms entriesOf(Node node) {
    if (!(node instanceof Scattered matrix)) {
      return null;
    }
    Map<Node, Double> whole = new LinkedHashMap<>();
    SparseTerms entries = matrix.collect(whole);
    return whole.isEmpty() ? entries : null;
  }

  @Override
  Node settled() {
    Node known = settled;
    if (known == null) {
      Map<Node, Double> terms = new LinkedHashMap<>();
      SparseTerms sparse = collect(terms);
      Node scattered = sparse == null ? null : sparse.dense();
      if (scattered != null) {
        terms.put(scattered, 1.0);
      }
      known =
          scattered != null && terms.size() == 1
              ? scattered
              : new Sum(
                  terms.values().stream().mapToDouble(v -> v).toArray(),
                  terms.keySet().toArray(Node[]::new));
      settled = known;
    }
    return known;
  }

  /**
   * Opens the sums, each once. Returns the sparse terms, if any, and puts the others into {@code
   * whole}. An inner sum that is in a graph already counts among those, which keeps a recurrence
   * linear in its length.
   */
  private @Nullable SparseTerms collect(Map<Node, Double> whole) {
    Map<Node, Double> terms =
        Nodes.opened(
            this,
            node ->
                node instanceof Scattered sum
                    && sum.own == null
                    && (sum.settled == null || sum.equals(this)),
            sum -> ((Scattered) sum).parts,
            sum -> ((Scattered) sum).factors);
    Map<SparseTerms, Double> sparse = new LinkedHashMap<>();
    terms.forEach(
        (term, factor) -> {
          if (term instanceof Scattered matrix && matrix.own != null) {
            sparse.merge(matrix.own, factor, Double::sum);
          } else if (term instanceof Constant constant && constant.isSparse()) {
            sparse.put(SparseTerms.of(constant.sparse(), ONE), factor);
          } else {
            whole.merge(term.settled(), factor, Double::sum);
          }
        });
    return sparse.isEmpty() ? null : SparseTerms.sum(sparse);
  }

  @Override
  void partials(int entry, double[][] in, Terms terms) {
    throw new IllegalStateException("a graph holds the settled node");
  }
}
