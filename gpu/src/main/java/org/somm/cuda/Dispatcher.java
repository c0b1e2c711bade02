package org.somm.cuda;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.somm.linalg.BackendUnavailableException;
import org.somm.linalg.dense.BackendRequest;

/** Decides which operations run on the device, runs them there, and gives it up when it is full. */
final class Dispatcher implements AutoCloseable {
  /** About what a CPU computes while one entry crosses the bus: 10¹¹ flops against 10⁹ entries. */
  private static final int FLOPS_PER_ENTRY = 100;

  /**
   * Opening takes about a second, in which a CPU does this many operations for each cube of the
   * usual threshold.
   */
  private static final double OPENING_CUBES = 3_000;

  private final BackendRequest request;
  private final int threshold;
  private @Nullable Device device;
  private @Nullable String opened;
  private boolean retired;

  /** The operations that the CPU has done in place of a device that is not yet open. */
  private double forgone;

  /** An automatic choice opens the device only once that {@link #repays}. */
  Dispatcher(BackendRequest request, int threshold) {
    this.request = request;
    this.threshold = threshold;
    if (!request.automatic()) {
      open();
    }
  }

  /** Returns a dispatcher that leaves every operation to the CPU. */
  Dispatcher absent() {
    Dispatcher absent =
        new Dispatcher(
            new BackendRequest(1, request.device(), true, request.threshold(), request.log()),
            threshold);
    absent.retired = true;
    return absent;
  }

  private Device open() {
    device = Device.open(request.device());
    opened = device.context().description();
    return device;
  }

  boolean hasOpened() {
    return opened != null;
  }

  String describe(String cpu) {
    return opened == null
        ? cpu + "; a GPU will be tried from order " + threshold
        : opened + "; below order " + threshold + ", " + cpu;
  }

  void log(String message) {
    request.log().accept(message);
  }

  /** Tells whether the device is the better place. A low threshold also excuses more traffic. */
  boolean pays(Operation operation) {
    if (retired || operation.target().size() == 0) {
      return false;
    }
    if (device != null && operation.continuesOnDevice()) {
      return true;
    }
    double flops = operation.flops();
    return isLarge(operation.largestSize())
        && flops >= Math.min(FLOPS_PER_ENTRY, threshold) * operation.traffic()
        && repays(
            Double.isFinite(flops) ? flops : (double) FLOPS_PER_ENTRY * operation.largestSize());
  }

  /**
   * Tells whether the device is open for work that suits it. How much more will come is unknown, so
   * it opens when such work adds up to the cost of opening. At worst that doubles a short solve.
   */
  boolean repays(double flops) {
    forgone += flops;
    return device != null || (forgone >= OPENING_CUBES * Math.pow(threshold, 3) && begin() != null);
  }

  /**
   * Runs the call, given the target's place on the device, if that pays. Returns false if the
   * operation is left to the CPU.
   */
  boolean offer(Operation operation, BiConsumer<Device, Operand> call) {
    return pays(operation)
        && attempt(
            operation,
            (open, target) -> {
              call.accept(open, target);
              return true;
            });
  }

  /** Tells whether so many entries are enough to start work on the device. */
  boolean isLarge(long entries) {
    return !retired && entries >= (long) threshold * threshold;
  }

  /** As {@link #offer}, for a cheap call that only reads matrices. It goes where they are. */
  boolean offerReading(List<MirroredMatrix> matrices, Consumer<Device> call) {
    boolean there = Operation.areOnDevice(matrices) || threshold == 0;
    return there && matrices.get(0).size() > 0 && run(call);
  }

  /** Runs a call that changes no matrix, and returns false if there is no device for it. */
  boolean run(Consumer<Device> call) {
    Device open = begin();
    if (open == null) {
      return false;
    }
    try {
      call.accept(open);
      return true;
    } catch (DeviceFullException e) {
      return retire(open, e);
    }
  }

  /**
   * Runs a call that may decline, and returns whether it is done. One that works in place must
   * reserve all its memory before it writes, and may decline only if the host still has the target.
   */
  boolean attempt(Operation operation, BiPredicate<Device, Operand> call) {
    Device open = begin();
    if (open == null) {
      return false;
    }
    MirroredMatrix target = operation.target();
    try {
      return change(open, operation, call);
    } catch (DeviceFullException e) {
      if (e.midway && operation.inPlace() && target.isOnlyOnDevice()) {
        throw new BackendUnavailableException(
            e.getMessage() + ", and a matrix was lost; choose the native back end", e);
      }
      return retire(open, e);
    }
  }

  private static boolean change(
      Device open, Operation operation, BiPredicate<Device, Operand> call) {
    MirroredMatrix target = operation.target();
    boolean done = false;
    try {
      for (MirroredMatrix input : operation.inputs()) {
        if (input.size() > 0) {
          input.on(open);
        }
      }
      done = call.test(open, operation.inPlace() ? target.on(open) : target.storageOn(open));
      return done;
    } finally {
      if (done) {
        target.changedOnDevice();
      } else {
        target.distrustDevice();
      }
    }
  }

  private @Nullable Device begin() {
    if (device == null && !retired) {
      try {
        log("large matrices go to the cuda back end (" + open().context().description() + ")");
      } catch (BackendUnavailableException e) {
        retired = true;
        log("passing over the cuda back end: " + e.getMessage());
      }
    }
    if (device != null) {
      device.context().enter();
      device.memory().beginOperation();
    }
    return device;
  }

  /** Hands all further work to the CPU, and returns false as the failed operation's outcome. */
  private boolean retire(Device open, DeviceFullException cause) {
    if (!request.automatic()) {
      throw new BackendUnavailableException(
          cause.getMessage() + "; the auto back end would continue on the CPU", cause);
    }
    open.memory().evacuate();
    close();
    log(cause.getMessage() + "; continuing on the CPU");
    return false;
  }

  @Override
  public void close() {
    Device open = device;
    device = null;
    retired = true;
    if (open != null) {
      open.cleanup().close();
    }
  }
}
