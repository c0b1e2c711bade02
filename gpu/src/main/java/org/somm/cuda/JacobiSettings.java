package org.somm.cuda;

import java.lang.reflect.Field;
import java.nio.ByteOrder;
import jcuda.NativePointerObject;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;
import jcuda.jcusolver.JCusolverDn;
import jcuda.jcusolver.syevjInfo;
import org.somm.linalg.BackendUnavailableException;

/**
 * The default settings of cuSOLVER's method of Jacobi: ascending values, to the machine's accuracy.
 *
 * <p>JCusolver 12.6.0 hands cuSOLVER the value of a new handle, which is null, in place of its
 * address, and the process dies. So the handle first points to a slot on the host, and then takes
 * the value that cuSOLVER has written there.
 */
final class JacobiSettings {
  private JacobiSettings() {}

  /** Returns new settings, which last until the cleanup is closed. */
  static syevjInfo create(Cleanup cleanup) {
    try {
      Pointer slot = new Pointer();
      Status.driver(JCudaDriver.cuMemAllocHost(slot, Long.BYTES), "cuMemAllocHost");
      cleanup.add(() -> Status.driver(JCudaDriver.cuMemFreeHost(slot), "cuMemFreeHost"));
      Field value = NativePointerObject.class.getDeclaredField("nativePointer");
      value.setAccessible(true);
      syevjInfo handle = new syevjInfo();
      value.setLong(handle, value.getLong(slot));
      Status.solver(JCusolverDn.cusolverDnCreateSyevjInfo(handle), "cusolverDnCreateSyevjInfo");
      value.setLong(
          handle, slot.getByteBuffer(0, Long.BYTES).order(ByteOrder.nativeOrder()).getLong(0));
      cleanup.add(
          () ->
              Status.solver(
                  JCusolverDn.cusolverDnDestroySyevjInfo(handle), "cusolverDnDestroySyevjInfo"));
      return handle;
    } catch (ReflectiveOperationException e) {
      throw new BackendUnavailableException("this version of JCuda does not fit somm", e);
    }
  }
}
