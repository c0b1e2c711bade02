package org.somm.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** The nodes of a model, each after its inputs. Those of the constraints come first. */
final class Tape {
  final Node[] nodes;

  /** The positions of each node's inputs. */
  final int[][] inputs;

  /** The position of the column of all constraints. */
  final int constraints;

  final int objective;

  /** The number of coordinates of a point. */
  final int coordinates;

  /** Whether a curved node depends on each node, so that Hessian products need its tangent. */
  final boolean[] feedsCurvature;

  Tape(Node objective, Node constraints, int coordinates) {
    this.coordinates = coordinates;
    IdentityHashMap<Node, Integer> positions = new IdentityHashMap<>();
    List<Node> order = new ArrayList<>();
    for (Node root : List.of(constraints, objective)) {
      Nodes.walk(
          root,
          positions::containsKey,
          node -> {
            positions.put(node, order.size());
            order.add(node);
          });
    }
    nodes = order.toArray(Node[]::new);
    inputs = new int[nodes.length][];
    Arrays.setAll(inputs, i -> Arrays.stream(nodes[i].inputs).mapToInt(positions::get).toArray());
    this.constraints = Objects.requireNonNull(positions.get(constraints));
    this.objective = Objects.requireNonNull(positions.get(objective));
    feedsCurvature = new boolean[nodes.length];
    for (int i = nodes.length - 1; i >= 0; i--) {
      for (int input : inputs[i]) {
        feedsCurvature[input] |= feedsCurvature[i] || nodes[i].isCurved();
      }
    }
  }

  /** Picks the arrays of a node's inputs from those of all nodes. */
  double[][] ofInputs(int node, double[][] arrays) {
    double[][] picked = new double[inputs[node].length][];
    for (int slot = 0; slot < picked.length; slot++) {
      picked[slot] = arrays[inputs[node][slot]];
    }
    return picked;
  }
}
