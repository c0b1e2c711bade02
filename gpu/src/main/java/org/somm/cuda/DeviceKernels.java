package org.somm.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.somm.linalg.BackendUnavailableException;

/** Launches the kernels of {@code kernels.cu}, which the driver compiles from their PTX. */
final class DeviceKernels implements AutoCloseable {
  /** The threads of a block. */
  private static final int BLOCK = 256;

  private final CUmodule module = new CUmodule();
  private final Map<String, CUfunction> functions = new HashMap<>();

  DeviceKernels() {
    try (InputStream ptx = Objects.requireNonNull(getClass().getResourceAsStream("kernels.ptx"))) {
      byte[] text = ptx.readAllBytes();
      // The driver reads up to a zero.
      Status.driver(
          JCudaDriver.cuModuleLoadData(module, Arrays.copyOf(text, text.length + 1)),
          "cuModuleLoadData");
    } catch (IOException e) {
      throw new BackendUnavailableException("cannot read somm's kernels: " + e.getMessage(), e);
    }
  }

  /**
   * Runs a kernel on a positive number of threads.
   *
   * @param arguments those after the count: integers, doubles, addresses and operands
   */
  void launch(String kernel, long count, Object... arguments) {
    Pointer[] parameters =
        Stream.concat(Stream.of(count), Arrays.stream(arguments))
            .map(DeviceKernels::parameter)
            .toArray(Pointer[]::new);
    int blocks = (int) ((count - 1) / BLOCK + 1);
    Status.driver(
        JCudaDriver.cuLaunchKernel(
            function(kernel), blocks, 1, 1, BLOCK, 1, 1, 0, null, Pointer.to(parameters), null),
        "cuLaunchKernel of " + kernel);
  }

  private static Pointer parameter(Object argument) {
    if (argument instanceof Double real) {
      return Pointer.to(new double[] {real});
    }
    if (argument instanceof Number whole) {
      return Pointer.to(new long[] {whole.longValue()});
    }
    return Pointer.to(argument instanceof Operand matrix ? matrix.address() : (Pointer) argument);
  }

  private CUfunction function(String kernel) {
    return functions.computeIfAbsent(
        kernel,
        name -> {
          CUfunction function = new CUfunction();
          Status.driver(
              JCudaDriver.cuModuleGetFunction(function, module, name), "cuModuleGetFunction");
          return function;
        });
  }

  @Override
  public void close() {
    Status.driver(JCudaDriver.cuModuleUnload(module), "cuModuleUnload");
  }
}
