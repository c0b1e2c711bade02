package org.somm.cuda;

import static org.somm.cuda.MirroredMatrix.isDouble;
import static org.somm.cuda.MirroredMatrix.mirror;
import static org.somm.cuda.Operation.NEVER_PAYS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.somm.io.conic.Part;
import org.somm.linalg.dense.Entrywise;
import org.somm.linalg.dense.LinearFraction;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.PairWeights;
import org.somm.linalg.dense.SymmetricTerms;

/**
 * Runs the passes over entries where their matrices are. Arguments that do not fit go to the host,
 * which words the refusal.
 */
final class MirroredEntrywise implements Entrywise {
  private final Entrywise host;
  private final Dispatcher dispatcher;
  private final Buffer numbers = new Buffer();
  private final List<Buffer> indices = List.of(new Buffer(), new Buffer(), new Buffer());

  MirroredEntrywise(Entrywise host, Dispatcher dispatcher) {
    this.host = host;
    this.dispatcher = dispatcher;
  }

  @Override
  public void combine(double[] factors, Matrix[] terms, Matrix out) {
    boolean fits = terms.length > 0 && factors.length == terms.length && isDouble(out);
    List<MirroredMatrix> inputs = new ArrayList<>();
    for (int k = 0; k < terms.length; k++) {
      fits &= terms[k].hasShapeOf(out) && isDouble(terms[k]) && (k == 0 || !terms[k].equals(out));
      inputs.add(mirror(terms[k]));
    }
    if (!fits
        || !dispatcher.offer(
            new Operation(mirror(out), terms[0].equals(out), NEVER_PAYS, inputs),
            (device, sum) -> combine(device, factors, inputs, terms[0].equals(out), sum))) {
      host.combine(factors, terms, out);
    }
  }

  private static void combine(
      Device device, double[] factors, List<MirroredMatrix> terms, boolean inPlace, Operand sum) {
    if (!inPlace) {
      device.context().copy(terms.get(0).on(device).address(), sum.bytes(), sum.address());
    }
    if (factors[0] != 1) {
      device.blas().scale(factors[0], sum);
    }
    for (int k = 1; k < factors.length; k++) {
      device.blas().add(factors[k], terms.get(k).on(device), sum);
    }
  }

  @Override
  public double dot(Matrix a, Matrix b) {
    double[] sum = new double[1];
    boolean done =
        a.hasShapeOf(b)
            && isDouble(a)
            && isDouble(b)
            && dispatcher.offerReading(
                List.of(mirror(a), mirror(b)),
                device ->
                    sum[0] =
                        device
                            .blas()
                            .dot(
                                a.size(),
                                mirror(a).on(device).address(),
                                mirror(b).on(device).address()));
    return done ? sum[0] : host.dot(a, b);
  }

  @Override
  public double maxAbs(Matrix a) {
    double[] largest = new double[1];
    boolean done =
        isDouble(a)
            && dispatcher.offerReading(
                List.of(mirror(a)),
                device -> largest[0] = device.blas().maxAbs(mirror(a).on(device)));
    return done ? largest[0] : host.maxAbs(a);
  }

  @Override
  public void copyColumns(Matrix from, int first, int count, Matrix to) {
    boolean fits =
        first >= 0
            && count >= 0
            && first + count <= from.columns()
            && isDouble(from)
            && isDouble(to);
    long skipped = Precision.DOUBLE.bytes((long) first * from.rows());
    if (!fits
        || !dispatcher.offer(
            Operation.overwriting(mirror(to.reshape(from.rows(), count)), NEVER_PAYS, mirror(from)),
            (device, out) ->
                device
                    .context()
                    .copy(
                        mirror(from).on(device).address().withByteOffset(skipped),
                        out.bytes(),
                        out.address()))) {
      host.copyColumns(from, first, count, to);
    }
  }

  @Override
  public void scaleColumns(double[] factors, Matrix a) {
    if (factors.length != a.columns()
        || !isDouble(a)
        || !dispatcher.offer(
            Operation.updating(mirror(a), NEVER_PAYS),
            (device, out) -> device.blas().scaleColumns(device.upload(factors, numbers), out))) {
      host.scaleColumns(factors, a);
    }
  }

  /** A decomposition or products follow, so a large matrix is unpacked on the device. */
  @Override
  public void unpack(Matrix packed, int offset, Part part, Matrix square) {
    if (!packed.holdsPacked(square, offset)
        || !launch(
            Operation.overwriting(mirror(square), worth(square.size()), mirror(packed)),
            "unpack",
            (device, out) -> List.of(out.rows(), mirror(packed).on(device), offset, out))) {
      host.unpack(packed, offset, part, square);
    }
  }

  private double worth(long entries) {
    return dispatcher.isLarge(entries) ? Operation.ALWAYS_PAYS : NEVER_PAYS;
  }

  @Override
  public void pack(Matrix square, Part part, @Nullable Matrix plus, Matrix packed, int offset) {
    List<MirroredMatrix> inputs =
        plus == null ? List.of(mirror(square)) : List.of(mirror(square), mirror(plus));
    if (!packed.holdsPacked(square, offset)
        || square.size() == 0
        || !isDouble(packed)
        || !isDouble(square)
        || (plus != null && !(plus.hasShapeOf(packed) && isDouble(plus)))
        || !dispatcher.offer(
            new Operation(mirror(packed), true, NEVER_PAYS, inputs),
            (device, out) ->
                device
                    .kernels()
                    .launch(
                        "pack",
                        square.size(),
                        square.rows(),
                        mirror(square).on(device),
                        part == Part.FULL ? 1 : 0,
                        plus == null ? 0 : mirror(plus).on(device),
                        out,
                        offset))) {
      host.pack(square, part, plus, packed, offset);
    }
  }

  /** The weights meet the eigenvectors, so they go to the device if those would. */
  @Override
  public void weighPairs(PairWeights weights, Matrix out) {
    int order = out.rows();
    boolean done =
        weights.phi() instanceof LinearFraction phi
            && weights.fit(out)
            && out.size() > 0
            && isDouble(out)
            && dispatcher.isLarge((long) order * order)
            && dispatcher.repays(0)
            && dispatcher.attempt(
                Operation.overwriting(mirror(out), Operation.ALWAYS_PAYS),
                (device, pairs) -> {
                  device
                      .kernels()
                      .launch(
                          "weighPairs",
                          pairs.size(),
                          order,
                          weights.first(),
                          device.upload(weights.values(), numbers),
                          phi.p(),
                          phi.q(),
                          phi.r(),
                          phi.s(),
                          weights.base(),
                          weights.within(),
                          pairs);
                  return true;
                });
    if (!done) {
      host.weighPairs(weights, out);
    }
  }

  @Override
  public void transpose(Matrix from, Matrix to) {
    to.reshape(from.columns(), from.rows());
    if (!launch(
        Operation.overwriting(mirror(to), NEVER_PAYS, mirror(from)),
        "transpose",
        (device, out) -> List.of(from.rows(), mirror(from).on(device), out))) {
      host.transpose(from, to);
    }
  }

  @Override
  public void rotate(SymmetricTerms terms, Matrix transposed, Matrix side, int first, Matrix out) {
    int order = side.rows();
    if (!terms.fit(transposed, side, first, out)
        || terms.values().length == 0
        || !launch(
            Operation.overwriting(mirror(out), NEVER_PAYS, mirror(transposed), mirror(side)),
            "rotate",
            (device, panel) ->
                List.of(
                    order,
                    out.rows() / order,
                    upload(device, terms.starts(), 0),
                    upload(device, terms.rows(), 1),
                    upload(device, terms.columns(), 2),
                    device.upload(terms.values(), numbers),
                    mirror(transposed).on(device),
                    mirror(side).on(device),
                    first,
                    panel))) {
      host.rotate(terms, transposed, side, first, out);
    }
  }

  private CUdeviceptr upload(Device device, int[] array, int buffer) {
    indices.get(buffer).outdate();
    return indices.get(buffer).integers(device.context(), device.memory(), array, array.length);
  }

  @Override
  public void weighRows(Matrix weights, int offset, Matrix a) {
    if (offset < 0
        || offset > weights.size() - a.rows()
        || !launch(
            Operation.updating(mirror(a), NEVER_PAYS, mirror(weights)),
            "weighRows",
            (device, out) -> List.of(a.rows(), mirror(weights).on(device), offset, out))) {
      host.weighRows(weights, offset, a);
    }
  }

  /** Offers a kernel in double precision, with a thread for each entry of the target. */
  private boolean launch(
      Operation operation, String kernel, BiFunction<Device, Operand, List<Object>> arguments) {
    // Each small block comes this way, even while the device is unused.
    boolean fits = isDouble(operation.target());
    for (MirroredMatrix input : operation.inputs()) {
      fits &= isDouble(input);
    }
    return fits
        && dispatcher.offer(
            operation,
            (device, out) ->
                device
                    .kernels()
                    .launch(kernel, out.size(), arguments.apply(device, out).toArray()));
  }
}
