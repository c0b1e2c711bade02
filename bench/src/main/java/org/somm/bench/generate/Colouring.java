package org.somm.bench.generate;

import java.util.Arrays;
import java.util.BitSet;
import org.somm.linalg.SparseMatrix;

/**
 * Groups the variables so that no entry of a Jacobian depends on two of one colour. All the
 * variables of a colour can then be moved at once, and their effects still told apart.
 *
 * <p>An entry that depends only on variables before its own column is left out, since their columns
 * show the same terms. So variables that multiply many others, such as gains, should come first:
 * otherwise each needs a colour of its own.
 */
final class Colouring {
  /** A column for each stored entry of the Jacobian, with the variables that it may depend on. */
  private final SparseMatrix causes;

  private final int[] colours;

  /** Colours greedily, given the derivatives at a point where no entry vanishes by chance. */
  Colouring(SparseMatrix jacobian, SparseMatrix hessian) {
    causes = causes(jacobian, hessian);
    colours = new int[jacobian.columns()];
    SparseMatrix effects = causes.transposed();
    BitSet taken = new BitSet();
    for (int j = 0; j < colours.length; j++) {
      taken.clear();
      for (int k = effects.starts()[j]; k < effects.starts()[j + 1]; k++) {
        int entry = effects.indices()[k];
        for (int at = causes.starts()[entry]; causes.indices()[at] < j; at++) {
          taken.set(colours[causes.indices()[at]]);
        }
      }
      colours[j] = taken.nextClearBit(0);
    }
  }

  int count() {
    return Arrays.stream(colours).max().orElse(-1) + 1;
  }

  /** Returns the point at which the variables of these colours are {@code value}, and others 0. */
  double[] point(double value, int colour, int otherColour) {
    return Arrays.stream(colours)
        .mapToDouble(own -> own == colour || own == otherColour ? value : 0)
        .toArray();
  }

  /** Returns the variable of a colour on which a stored entry may depend, or −1. */
  int cause(int entry, int colour) {
    for (int at = causes.starts()[entry]; at < causes.starts()[entry + 1]; at++) {
      if (colours[causes.indices()[at]] == colour) {
        return causes.indices()[at];
      }
    }
    return -1;
  }

  /** ∂gᵣ/∂xⱼ can depend on xᵢ only if gᵣ does, and the Hessian couples i with j. */
  private static SparseMatrix causes(SparseMatrix jacobian, SparseMatrix hessian) {
    SparseMatrix rows = jacobian.transposed();
    SparseMatrix.Builder causes = SparseMatrix.builder(jacobian.columns(), jacobian.entries());
    int[] found = new int[jacobian.columns()];
    for (int j = 0; j < jacobian.columns(); j++) {
      for (int entry = jacobian.starts()[j]; entry < jacobian.starts()[j + 1]; entry++) {
        if (jacobian.values()[entry] == 0) {
          continue;
        }
        int row = jacobian.indices()[entry];
        boolean byRow = length(rows, row) < length(hessian, j);
        SparseMatrix shorter = byRow ? rows : hessian;
        int column = byRow ? row : j;
        int count = 0;
        for (int k = shorter.starts()[column]; k < shorter.starts()[column + 1]; k++) {
          int i = shorter.indices()[k];
          if (hessian.get(i, j) != 0 && rows.get(i, row) != 0) {
            found[count++] = i;
          }
        }
        if (count > 0 && found[count - 1] >= j) {
          for (int k = 0; k < count; k++) {
            causes.add(found[k], entry, 1);
          }
        }
      }
    }
    return causes.build();
  }

  private static int length(SparseMatrix matrix, int column) {
    return matrix.starts()[column + 1] - matrix.starts()[column];
  }
}
