package org.somm.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.somm.problem.Constraint;

/**
 * Replaces the norms that a model minimises or bounds above by cones. The result is equivalent, and
 * is differentiable where a norm is zero.
 */
final class Epigraphs {
  /** A new variable, which is at least the value of {@code floor} wherever it is feasible. */
  record Bound(String name, Leaf variable, Node floor) {}

  final List<Bound> bounds = new ArrayList<>();
  final List<Block> blocks = new ArrayList<>();

  /** The number of coordinates, with those of the new variables. */
  int coordinates;

  /** The factors of norms that depend on parameters, and whether each was taken to be negative. */
  private final Map<Node, Boolean> signs = new HashMap<>();

  private final Memo data;

  Epigraphs(int coordinates, Setting setting) {
    this.coordinates = coordinates;
    data = dataOf(setting);
  }

  private static Memo dataOf(Setting setting) {
    return Memo.at(setting.with(k -> 0));
  }

  /** Tells whether the same norms would be replaced in another setting. */
  boolean suit(Setting setting) {
    Memo other = dataOf(setting);
    return signs.entrySet().stream()
        .allMatch(sign -> (other.of(sign.getKey())[0] < 0) == sign.getValue());
  }

  /** Returns what to minimise in place of an objective. */
  Node objective(Node objective) {
    return replaced(objective, 1, "the objective");
  }

  /** Returns the block to impose in place of another. Its first row keeps the multiplier. */
  Block constraint(Block block) {
    if (block.constraint().kind() != Constraint.Kind.NONNEGATIVE) {
      return block;
    }
    String name = block.constraint().name();
    Map<Node, Double> terms = terms(block.entries());
    List<Norm> norms = norms(terms, -1);
    if (norms.size() != 1
        || !norms.get(0).euclidean
        || terms.keySet().stream().anyMatch(Epigraphs::isWeightedNorm)) {
      Node smooth = replaced(block.entries(), -1, name);
      return smooth.equals(block.entries())
          ? block
          : Block.of(Constraint.Kind.NONNEGATIVE, name, smooth, false);
    }
    double factor = Objects.requireNonNull(terms.remove(norms.get(0)));
    Node cone = Nodes.stacked(sum(terms), Nodes.scaled(-factor, norms.get(0).argument));
    return new Block(
        Constraint.of(Constraint.Kind.SECOND_ORDER, cone.rows, name),
        cone,
        block.shape(),
        false,
        null);
  }

  private static boolean isWeightedNorm(Node node) {
    return node instanceof Hadamard && node.hasNorm();
  }

  /**
   * Returns a node with new variables for the norms whose factors have the given sign, or itself if
   * it has none.
   */
  private Node replaced(Node root, int sign, String place) {
    Map<Node, Double> terms = terms(root);
    int before = bounds.size();
    String name = "a norm in " + place;
    List<Norm> norms = norms(terms, sign);
    for (Node product : terms.keySet().stream().filter(Epigraphs::isWeightedNorm).toList()) {
      int slot = product.inputs[0].degree == 0 ? 0 : 1;
      Node weight = product.inputs[slot];
      boolean negative = signs.computeIfAbsent(weight, node -> data.of(node)[0] < 0);
      double factor = Objects.requireNonNull(terms.remove(product));
      Node inner =
          replaced(
              product.inputs[1 - slot],
              (int) Math.signum(factor) * (negative ? -sign : sign),
              place);
      terms.put(Nodes.hadamard(weight, inner), factor);
    }
    for (Norm norm : norms) {
      Node argument = norm.argument;
      Node floor = norm.euclidean ? norm : Nodes.apply(Elementary.ABS, argument);
      Leaf bound = new Leaf(floor.rows, floor.columns, false, coordinates);
      coordinates = Node.size((long) coordinates + bound.length(), 1);
      bounds.add(new Bound(name, bound, floor));
      blocks.add(
          norm.euclidean
              ? Block.of(Constraint.Kind.SECOND_ORDER, name, Nodes.stacked(bound, argument), false)
              : Block.of(
                  Constraint.Kind.NONNEGATIVE,
                  name,
                  Nodes.stacked(Nodes.plus(bound, -1, argument), Nodes.plus(bound, 1, argument)),
                  false));
      terms.put(Nodes.total(bound), terms.remove(norm));
    }
    return bounds.size() == before ? root : sum(terms);
  }

  private static List<Norm> norms(Map<Node, Double> terms, int sign) {
    return terms.entrySet().stream()
        .filter(
            term ->
                term.getKey() instanceof Norm
                    && term.getKey().hasNorm()
                    && sign * term.getValue() > 0)
        .map(term -> (Norm) term.getKey())
        .toList();
  }

  private static Node sum(Map<Node, Double> terms) {
    return terms.isEmpty()
        ? Constant.filled(1, 1, 0)
        : Nodes.combination(
            terms.values().stream().mapToDouble(v -> v).toArray(),
            terms.keySet().toArray(Node[]::new));
  }

  /** Writes a node as a linear combination in which every norm under its sums is a term. */
  private static Map<Node, Double> terms(Node root) {
    return Nodes.opened(
        root,
        node -> node instanceof Sum sum && sum.hasNorm(),
        sum -> sum.inputs,
        sum -> ((Sum) sum).factors);
  }
}
