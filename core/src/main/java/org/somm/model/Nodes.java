package org.somm.model;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.SparseMatrix;
import org.somm.linalg.Vectors;

/** Makes nodes from operands of fitting shapes. Constants are folded, and cheap forms chosen. */
final class Nodes {
  private Nodes() {}

  static Node folded(Node node) {
    int size = node.size();
    if (size == 0) {
      return Constant.filled(node.rows, node.columns, 0);
    }
    if (node.degree > 0 || node.parametric) {
      return node;
    }
    double[][] in = new double[node.inputs.length][];
    Arrays.setAll(in, slot -> ((Constant) node.inputs[slot]).entries());
    return new Constant(node.rows, node.columns, node.value(in, Products.STANDALONE));
  }

  static Node combination(double[] factors, Node... terms) {
    return Arrays.stream(terms).anyMatch(Scattered.class::isInstance)
        ? new Scattered(factors, terms)
        : folded(new Sum(factors, terms));
  }

  /** Returns a + factor·b. */
  static Node plus(Node a, double factor, Node b) {
    return combination(new double[] {1, factor}, a, b);
  }

  static Node scaled(double factor, Node a) {
    if (a instanceof Constant constant && constant.isSparse()) {
      SparseMatrix matrix = constant.sparse();
      return new Constant(matrix.withValues(Vectors.times(factor, matrix.values())));
    }
    return combination(new double[] {factor}, a);
  }

  static Node gather(Node a, int rows, int columns, IntUnaryOperator source) {
    return folded(new Gather(a, rows, columns, source));
  }

  static Node mapped(int rows, int columns, SparseMatrix map, Node a) {
    return folded(new Mapped(rows, columns, map, a));
  }

  /** Returns the node of a list of terms. Vectors gain nothing from being sparse. */
  static Node scattered(SparseTerms entries) {
    if (entries.values() instanceof Constant constant) {
      SparseMatrix.Builder matrix = SparseMatrix.builder(entries.rows(), entries.columns());
      for (int k = 0; k < entries.count(); k++) {
        matrix.add(
            entries.row()[k],
            entries.column()[k],
            entries.factor()[k] * constant.entries()[entries.source()[k]]);
      }
      return new Constant(matrix.build());
    }
    return isMatrix(entries.rows(), entries.columns()) ? new Scattered(entries) : entries.dense();
  }

  private static boolean isMatrix(int rows, int columns) {
    return rows > 1 && columns > 1;
  }

  static Node asDiagonal(Node vector) {
    int[] all = IntStream.range(0, vector.size()).toArray();
    return scattered(SparseTerms.at(all.length, all.length, all, all, vector));
  }

  /** Returns Σ aᵢⱼ·bᵢⱼ. */
  static Node dot(Node a, Node b) {
    Node first = b instanceof Constant ? b : a;
    if (!(first instanceof Constant constant && constant.isSparse())) {
      return total(hadamard(a, b));
    }
    SparseMatrix.Builder map = SparseMatrix.builder(1, a.size());
    constant.sparse().forEach((i, j, value) -> map.add(0, j * a.rows + i, value));
    return mapped(1, 1, map.build(), b instanceof Constant ? a : b);
  }

  static Node transposed(Node a) {
    if (a.isScalar() || (a instanceof Leaf leaf && leaf.symmetric)) {
      return a;
    }
    if (a instanceof Constant constant && constant.isSparse()) {
      return new Constant(constant.sparse().transposed());
    }
    SparseTerms entries = Scattered.entriesOf(a);
    if (entries != null) {
      return scattered(entries.transposed());
    }
    return gather(a, a.columns, a.rows, k -> k % a.columns * a.rows + k / a.columns);
  }

  /** Repeats a scalar to the shape of another node, and returns any other matrix as it is. */
  static Node spread(Node a, Node shape) {
    return a.isScalar() && !shape.isScalar() ? gather(a, shape.rows, shape.columns, k -> 0) : a;
  }

  static Node concatenation(int rows, int columns, Node... parts) {
    return folded(new Concatenation(rows, columns, parts));
  }

  /** Returns one column with the entries of all the parts. */
  static Node stacked(Node... parts) {
    return concatenation(Node.size(Arrays.stream(parts).mapToLong(Node::size).sum(), 1), 1, parts);
  }

  static Node beside(Node... parts) {
    long columns = Arrays.stream(parts).mapToLong(part -> part.columns).sum();
    return concatenation(parts[0].rows, Node.size(columns, 1), parts);
  }

  static Node above(Node... parts) {
    return parts[0].columns == 1
        ? stacked(parts)
        : transposed(beside(Arrays.stream(parts).map(Nodes::transposed).toArray(Node[]::new)));
  }

  static Node total(Node a) {
    return a.isScalar() ? a : folded(new Total(a));
  }

  static Node triangle(Node a) {
    return folded(new Triangle(a));
  }

  static Node diagonal(Node a) {
    return gather(a, a.rows, 1, k -> k * (a.rows + 1));
  }

  static Node trace(Node a) {
    if (a instanceof Spectral function) {
      return function.trace();
    }
    // trace(A·B) = ⟨Aᵀ, B⟩ saves the product.
    return total(
        a instanceof MatrixProduct ? hadamard(transposed(a.inputs[0]), a.inputs[1]) : diagonal(a));
  }

  /** Multiplies entry by entry. Either factor may be a scalar. */
  static Node hadamard(Node a, Node b) {
    if (a.isScalar() && a instanceof Constant factor) {
      return scaled(factor.entries()[0], b);
    }
    if (b.isScalar() && b instanceof Constant factor) {
      return scaled(factor.entries()[0], a);
    }
    if (a.equals(b) && a instanceof Norm norm && norm.euclidean) {
      return squaredNorm(norm.argument);
    }
    Node sparse = a.isScalar() ? multiple(b, a) : b.isScalar() ? multiple(a, b) : null;
    return sparse != null ? sparse : folded(new Hadamard(spread(a, b), spread(b, a)));
  }

  /** Returns a matrix times a scalar that varies as a list of terms, if the matrix has one. */
  private static @Nullable Node multiple(Node matrix, Node scalar) {
    if (matrix instanceof Constant constant && isMatrix(matrix.rows, matrix.columns)) {
      return scattered(SparseTerms.of(constant.sparse(), scalar));
    }
    SparseTerms terms = Scattered.entriesOf(matrix);
    if (terms == null) {
      return null;
    }
    SparseTerms merged = terms.merged();
    return scattered(
        SparseTerms.at(
            matrix.rows,
            matrix.columns,
            merged.row(),
            merged.column(),
            hadamard(merged.values(), scalar)));
  }

  /** Returns a product with a diagonal or a sparse factor that varies, if it has a cheap form. */
  private static @Nullable Node sparseProduct(Node a, Node b) {
    if (a instanceof Constant left && left.isSparse()) {
      // The outer product of two sparse vectors is an element matrix.
      SparseTerms terms =
          b instanceof Constant right && right.isSparse() && a.columns == 1
              ? SparseTerms.of(right.sparse(), Constant.filled(1, 1, 1))
              : Scattered.entriesOf(b);
      SparseTerms product = terms == null ? null : terms.after(left.sparse());
      return product == null ? null : scattered(product);
    }
    if (b instanceof Constant right && right.isSparse()) {
      SparseTerms terms = Scattered.entriesOf(a);
      SparseTerms product =
          terms == null ? null : terms.transposed().after(right.sparse().transposed());
      return product == null ? null : scattered(product.transposed());
    }
    Node ofRows = Scattered.diagonalOf(a);
    if (ofRows != null) {
      return hadamard(gather(ofRows, b.rows, b.columns, k -> k % b.rows), b);
    }
    Node ofColumns = Scattered.diagonalOf(b);
    return ofColumns == null
        ? null
        : hadamard(a, gather(ofColumns, a.rows, a.columns, k -> k / a.rows));
  }

  static Node product(Node a, Node b) {
    if (a.isScalar() || b.isScalar()) {
      return hadamard(a, b);
    }
    Node cheap = sparseProduct(a, b);
    if (cheap != null) {
      return cheap;
    }
    if (a instanceof Constant left && left.isSparse()) {
      return folded(new SparseProduct(left.sparse().transposed(), b));
    }
    if (b instanceof Constant right && right.isSparse()) {
      return transposed(folded(new SparseProduct(right.sparse(), transposed(a))));
    }
    return folded(new MatrixProduct(a, b));
  }

  static Node apply(Elementary function, Node a) {
    return folded(new Entrywise(function, a));
  }

  static Node power(Node a, double exponent) {
    Constant.requireFinite(exponent);
    if (exponent == 0) {
      return Constant.filled(a.rows, a.columns, 1);
    }
    if (exponent == 1) {
      return a;
    }
    return exponent == 2 ? hadamard(a, a) : apply(Elementary.power(exponent), a);
  }

  static Node squaredNorm(Node a) {
    return total(hadamard(a, a));
  }

  static Node norm(Node a) {
    return folded(new Norm(apply(Elementary.SQRT, squaredNorm(a)), a, true));
  }

  static Node sumOfMagnitudes(Node a) {
    return folded(new Norm(total(apply(Elementary.ABS, a)), a, false));
  }

  /**
   * Visits every node below a root after its inputs, without recursion. It does not enter a node
   * that is done, and a visit must leave its node done.
   */
  static void walk(Node root, Predicate<Node> done, Consumer<Node> visit) {
    walk(root, node -> node.inputs, done, visit);
  }

  /** As the other {@code walk}, with the given nodes below each. */
  static void walk(
      Node root, Function<Node, Node[]> below, Predicate<Node> done, Consumer<Node> visit) {
    Deque<Node> pending = new ArrayDeque<>();
    pending.push(root);
    while (!pending.isEmpty()) {
      Node node = pending.element();
      if (done.test(node)) {
        pending.pop();
        continue;
      }
      int depth = pending.size();
      Node[] inputs = below.apply(node);
      for (int slot = inputs.length - 1; slot >= 0; slot--) {
        if (!done.test(inputs[slot])) {
          pending.push(inputs[slot]);
        }
      }
      if (pending.size() == depth) {
        visit.accept(pending.pop());
      }
    }
  }

  /**
   * Opens the nested sums below a root, each once, and returns the other terms with their factors.
   */
  static Map<Node, Double> opened(
      Node root,
      Predicate<Node> isSum,
      Function<Node, Node[]> parts,
      Function<Node, double[]> factors) {
    Set<Node> seen = new HashSet<>();
    Deque<Node> outermostFirst = new ArrayDeque<>();
    walk(
        root,
        parts,
        node -> !isSum.test(node) || seen.contains(node),
        node -> {
          seen.add(node);
          outermostFirst.push(node);
        });
    Map<Node, Double> terms = new LinkedHashMap<>(Map.of(root, 1.0));
    for (Node sum : outermostFirst) {
      double factor = Objects.requireNonNull(terms.remove(sum));
      Node[] own = parts.apply(sum);
      for (int k = 0; k < own.length; k++) {
        terms.merge(own[k], factor * factors.apply(sum)[k], Double::sum);
      }
    }
    return terms;
  }
}
