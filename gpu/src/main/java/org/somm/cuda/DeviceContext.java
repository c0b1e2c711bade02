package org.somm.cuda;

import java.nio.charset.StandardCharsets;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;
import org.somm.linalg.BackendUnavailableException;

/**
 * The primary context of one device, which is the one that NVIDIA's libraries share, and copies in
 * it. All work is in the default stream, so a copy to the host waits for the calls before it.
 */
final class DeviceContext implements AutoCloseable {
  private final CUdevice device = new CUdevice();
  private final CUcontext context = new CUcontext();
  private final String description;
  private final long totalBytes;

  DeviceContext(int number) {
    String version = Libraries.start();
    int[] count = new int[1];
    Status.driver(JCudaDriver.cuDeviceGetCount(count), "cuDeviceGetCount");
    if (number >= count[0]) {
      throw new BackendUnavailableException(
          "there is no GPU number "
              + number
              + ": the NVIDIA driver sees "
              + count[0]
              + ", counted from 0"
              + Libraries.visibility(),
          null);
    }
    Status.driver(JCudaDriver.cuDeviceGet(device, number), "cuDeviceGet");
    byte[] name = new byte[256];
    Status.driver(JCudaDriver.cuDeviceGetName(name, name.length, device), "cuDeviceGetName");
    long[] total = new long[1];
    Status.driver(JCudaDriver.cuDeviceTotalMem(total, device), "cuDeviceTotalMem");
    totalBytes = total[0];
    description =
        "GPU "
            + number
            + ", "
            + new String(name, StandardCharsets.UTF_8).split("\0", -1)[0]
            + ", "
            + (total[0] >> 20)
            + " MiB, driver for CUDA "
            + version;
    Status.driver(
        JCudaDriver.cuDevicePrimaryCtxRetain(context, device), "cuDevicePrimaryCtxRetain");
  }

  String description() {
    return description;
  }

  long totalBytes() {
    return totalBytes;
  }

  /** Binds the context to the calling thread, which may be new or have served another device. */
  void enter() {
    Status.driver(JCudaDriver.cuCtxSetCurrent(context), "cuCtxSetCurrent");
  }

  /** Returns a pointer to a copy of the first entries in the given precision, or to the array. */
  static Pointer onHost(Precision precision, double[] entries, int count) {
    if (precision == Precision.DOUBLE) {
      return Pointer.to(entries);
    }
    float[] rounded = new float[count];
    for (int i = 0; i < count; i++) {
      rounded[i] = (float) entries[i];
    }
    return Pointer.to(rounded);
  }

  /** Returns a pointer to a factor such as α, which the libraries read from the host. */
  static Pointer scalar(Precision precision, double value) {
    return onHost(precision, new double[] {value}, 1);
  }

  void upload(Precision precision, double[] from, int count, CUdeviceptr to) {
    upload(onHost(precision, from, count), precision.bytes(count), to);
  }

  void upload(Pointer from, long bytes, CUdeviceptr to) {
    Status.driver(JCudaDriver.cuMemcpyHtoD(to, from, bytes), "cuMemcpyHtoD");
  }

  void download(Precision precision, CUdeviceptr from, int count, double[] to) {
    if (precision == Precision.DOUBLE) {
      download(from, precision.bytes(count), Pointer.to(to));
      return;
    }
    float[] rounded = new float[count];
    download(from, precision.bytes(count), Pointer.to(rounded));
    for (int i = 0; i < count; i++) {
      to[i] = rounded[i];
    }
  }

  void download(CUdeviceptr from, long bytes, Pointer to) {
    Status.driver(JCudaDriver.cuMemcpyDtoH(to, from, bytes), "cuMemcpyDtoH");
  }

  void copy(CUdeviceptr from, long bytes, CUdeviceptr to) {
    Status.driver(JCudaDriver.cuMemcpyDtoD(to, from, bytes), "cuMemcpyDtoD");
  }

  void zero(CUdeviceptr address, long bytes) {
    Status.driver(JCudaDriver.cuMemsetD8(address, (byte) 0, bytes), "cuMemsetD8");
  }

  @Override
  public void close() {
    Status.driver(JCudaDriver.cuDevicePrimaryCtxRelease(device), "cuDevicePrimaryCtxRelease");
  }
}
