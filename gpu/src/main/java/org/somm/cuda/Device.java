package org.somm.cuda;

import jcuda.driver.CUdeviceptr;
import org.somm.linalg.BackendUnavailableException;

/** An open GPU: its context, its memory, the kernels and the three libraries. */
record Device(
    DeviceContext context,
    DeviceMemory memory,
    DeviceKernels kernels,
    DeviceBlas blas,
    DeviceLapack lapack,
    DeviceSparse sparse,
    Cleanup cleanup) {

  /**
   * Opens the device, or gives back what it took and throws {@link BackendUnavailableException}.
   */
  static Device open(int number) {
    Cleanup cleanup = new Cleanup();
    try {
      DeviceContext context = new DeviceContext(number);
      cleanup.add(context::close);
      context.enter();
      DeviceMemory memory = new DeviceMemory(context);
      cleanup.add(memory::close);
      DeviceKernels kernels = new DeviceKernels();
      cleanup.add(kernels::close);
      DeviceBlas blas = new DeviceBlas(context, memory);
      cleanup.add(blas::close);
      DeviceLapack lapack = new DeviceLapack(context, memory, blas);
      cleanup.add(lapack::close);
      DeviceSparse sparse = new DeviceSparse(context, memory, kernels);
      cleanup.add(sparse::close);
      cleanup.add(context::enter);
      return new Device(context, memory, kernels, blas, lapack, sparse, cleanup);
    } catch (DeviceFullException | BackendUnavailableException e) {
      try (cleanup) {
        throw new BackendUnavailableException(String.valueOf(e.getMessage()), e);
      }
    }
  }

  /** Copies a vector from the host into a buffer, for the current operation. */
  CUdeviceptr upload(double[] values, Buffer into) {
    CUdeviceptr address = into.reserve(memory, Precision.DOUBLE.bytes(values.length));
    context.upload(Precision.DOUBLE, values, values.length, address);
    return address;
  }
}
