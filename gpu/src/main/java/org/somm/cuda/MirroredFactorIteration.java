package org.somm.cuda;

import static org.somm.cuda.MirroredMatrix.mirror;
import static org.somm.cuda.Operation.ALWAYS_PAYS;

import java.util.Arrays;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Entrywise;
import org.somm.linalg.dense.FactorIteration;
import org.somm.linalg.dense.HostFactorIteration;
import org.somm.linalg.dense.Matrix;

/**
 * Conjugate gradients on a large factor, on the device. The host shares the four vectors, and takes
 * over at any operation if the device is given up.
 */
final class MirroredFactorIteration implements FactorIteration {
  private final HostFactorIteration host;
  private final Entrywise entrywise;
  private final Dispatcher dispatcher;
  private final Data data;
  private final MirroredMatrix step;
  private final MirroredMatrix residual;
  private final MirroredMatrix search;
  private final MirroredMatrix product;
  private final MirroredMatrix factor;

  /** The inverse of the preconditioner's diagonal. */
  private final MirroredMatrix inverses;

  private final SparseRows slack;
  private final SparseRows pull;
  private final Buffer rows = new Buffer();
  private final Buffer columns = new Buffer();
  private final Buffer numbers = new Buffer();

  MirroredFactorIteration(HostFactorIteration host, Backend backend, Dispatcher dispatcher) {
    this.host = host;
    this.dispatcher = dispatcher;
    entrywise = backend.entrywise();
    data = host.data();
    step = mirror(host.step());
    residual = mirror(host.residual());
    search = mirror(host.search());
    product = mirror(host.product());
    factor = mirror(backend.wrap(data.factor()));
    inverses = mirror(backend.wrap(Arrays.stream(data.diagonal()).map(d -> 1 / d).toArray()));
    slack = new SparseRows(data.slack());
    pull = new SparseRows(data.pull());
  }

  @Override
  public double[] sample() {
    double[] samples = new double[data.rows().length];
    boolean done =
        samples.length > 0
            && dispatcher.run(
                device -> {
                  CUdeviceptr out = reserve(device, samples.length);
                  device
                      .kernels()
                      .launch(
                          "sample",
                          samples.length,
                          data.rank(),
                          rows.integers(
                              device.context(), device.memory(), data.rows(), samples.length),
                          columns.integers(
                              device.context(), device.memory(), data.columns(), samples.length),
                          search.on(device),
                          factor.on(device),
                          out);
                  device.context().download(Precision.DOUBLE, out, samples.length, samples);
                });
    return done ? samples : host.sample();
  }

  @Override
  public void multiply(double[] along) {
    pull.outdate();
    if (!dispatcher.offer(
        Operation.overwriting(product, ALWAYS_PAYS, search, factor),
        (device, out) -> {
          device.context().zero(out.address(), out.bytes());
          device.sparse().addProduct(slack, search.on(device), out);
          device.sparse().addProduct(pull, factor.on(device), out);
          CUdeviceptr dots = rowDots(device, out, factor.on(device));
          device.context().download(Precision.DOUBLE, dots, inverses.size(), along);
        })) {
      host.multiply(along);
    }
  }

  @Override
  public double project(double[] along, double shift) {
    boolean done =
        dispatcher.offer(
            Operation.updating(product, ALWAYS_PAYS, search, factor, inverses),
            (device, out) ->
                device
                    .kernels()
                    .launch(
                        "project",
                        out.size(),
                        data.rank(),
                        device.upload(along, numbers),
                        factor.on(device),
                        shift,
                        inverses.on(device),
                        search.on(device),
                        out));
    return done ? entrywise.dot(search, product) : host.project(along, shift);
  }

  @Override
  public double advance(double length) {
    if (length != 0) {
      entrywise.combine(new double[] {1, length}, new Matrix[] {step, search}, step);
      entrywise.combine(new double[] {1, length}, new Matrix[] {residual, product}, residual);
    }
    double[] size = new double[1];
    boolean done =
        dispatcher.run(
            device -> {
              CUdeviceptr squares = rowDots(device, residual.on(device), residual.on(device));
              size[0] = device.blas().dot(inverses.size(), squares, inverses.on(device).address());
            });
    return done ? size[0] : host.advance(0);
  }

  @Override
  public void turn(double weight) {
    if (!dispatcher.offer(
        Operation.updating(search, ALWAYS_PAYS, residual, inverses),
        (device, out) ->
            device
                .kernels()
                .launch(
                    "turn",
                    out.size(),
                    data.rank(),
                    weight,
                    inverses.on(device),
                    residual.on(device),
                    out))) {
      host.turn(weight);
    }
  }

  private CUdeviceptr rowDots(Device device, Operand a, Operand b) {
    CUdeviceptr out = reserve(device, inverses.size());
    device.kernels().launch("rowDots", inverses.size(), data.rank(), a, b, out);
    return out;
  }

  private CUdeviceptr reserve(Device device, int count) {
    return numbers.reserve(device.memory(), Precision.DOUBLE.bytes(count));
  }

  @Override
  public double[] finish() {
    double[] result = host.finish();
    List.of(step, residual, search, product, factor, inverses).forEach(MirroredMatrix::release);
    List.of(slack, pull).forEach(SparseRows::free);
    List.of(rows, columns, numbers).forEach(Buffer::free);
    return result;
  }
}
