package org.somm.cuda;

import java.util.Objects;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Matrix;

/**
 * A matrix of the CPU's back end that may have a copy on the device. Entries cross the bus only
 * when the side that needs them is out of date, and the host gets storage only when it needs some.
 */
final class MirroredMatrix implements Matrix {
  /** Where the entries are up to date. */
  private enum Current {
    HOST,
    DEVICE,
    BOTH
  }

  final Precision precision;
  private final Backend cpu;
  private final Matrix host;
  private final Buffer buffer = new Buffer(this::hostToModify);
  private volatile Current current = Current.HOST;

  private int rows;
  private int columns;

  /** Whether the host's matrix has the present shape, and whether it has ever had any. */
  private volatile boolean shaped;

  private boolean used;

  MirroredMatrix(Backend cpu, int rows, int columns, Precision precision) {
    this.cpu = cpu;
    this.precision = precision;
    host = precision == Precision.SINGLE ? cpu.singleMatrix(0, 0) : cpu.matrix(0, 0);
    reshape(rows, columns);
  }

  /** Wraps an array as one column. */
  MirroredMatrix(Backend cpu, double[] entries) {
    this.cpu = cpu;
    precision = Precision.DOUBLE;
    host = cpu.wrap(entries);
    rows = entries.length;
    columns = 1;
    shaped = true;
    used = true;
  }

  static MirroredMatrix mirror(Matrix matrix) {
    return (MirroredMatrix) matrix;
  }

  static boolean isDouble(Matrix matrix) {
    return mirror(matrix).precision == Precision.DOUBLE;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Matrix reshape(int newRows, int newColumns) {
    Matrix.requireShape(newRows, newColumns);
    if (newRows * newColumns != size()) {
      current = Current.HOST;
    }
    shaped &= newRows == rows && newColumns == columns;
    rows = newRows;
    columns = newColumns;
    return this;
  }

  private Matrix host() {
    if (!shaped) {
      synchronized (this) {
        host.reshape(rows, columns);
        used = true;
        shaped = true;
      }
    }
    return host;
  }

  @Override
  public void readStretch(int offset, int length, double[] to) {
    if (current == Current.DEVICE && precision == Precision.DOUBLE) {
      Objects.checkFromIndexSize(offset, length, Math.min(size(), to.length));
      buffer.held().download(offset, length, to);
    } else {
      Matrix.super.readStretch(offset, length, to);
    }
  }

  @Override
  public void writeStretch(double[] from, int offset, int length) {
    if (isOnDevice() && precision == Precision.DOUBLE) {
      Objects.checkFromIndexSize(offset, length, Math.min(size(), from.length));
      buffer.held().upload(from, offset, length);
      current = Current.DEVICE;
    } else {
      Matrix.super.writeStretch(from, offset, length);
    }
  }

  @Override
  public double[] read() {
    return hostToRead().read();
  }

  @Override
  public double[] modify() {
    return hostToModify().modify();
  }

  @Override
  public double[] overwrite() {
    return hostToOverwrite().overwrite();
  }

  Matrix hostToRead() {
    if (current == Current.DEVICE) {
      // Sibling back ends may all want the same matrix, and share the device's context.
      synchronized (MirroredMatrix.class) {
        if (current == Current.DEVICE) {
          download();
        }
      }
    }
    return host();
  }

  Matrix hostToModify() {
    hostToRead();
    return hostToOverwrite();
  }

  Matrix hostToOverwrite() {
    current = Current.HOST;
    return host();
  }

  /** Returns the entries as doubles, which for a single-precision matrix takes a copy. */
  private double[] widened() {
    if (precision == Precision.DOUBLE) {
      return read();
    }
    Matrix wide = cpu.matrix(0, 0);
    cpu.copy(hostToRead(), wide);
    return wide.read();
  }

  private void download() {
    Matrix wide = precision == Precision.DOUBLE ? host() : cpu.matrix(rows, columns);
    buffer.held().download(precision, size(), wide.overwrite());
    if (precision == Precision.SINGLE) {
      cpu.copy(wide, host());
    }
    current = Current.BOTH;
  }

  @Override
  public boolean isOnDevice() {
    return current != Current.HOST;
  }

  boolean isOnlyOnDevice() {
    return current == Current.DEVICE;
  }

  /** Returns the copy on the device, brought up to date. */
  Operand on(Device device) {
    Operand operand = storageOn(device);
    if (current == Current.HOST) {
      if (used) {
        device.context().upload(precision, widened(), size(), operand.address());
      } else {
        device.context().zero(operand.address(), operand.bytes());
      }
      current = Current.BOTH;
    }
    return operand;
  }

  /** Returns the place on the device, whatever it holds. */
  Operand storageOn(Device device) {
    return new Operand(
        buffer.reserve(device.memory(), precision.bytes(size())), rows(), columns(), precision);
  }

  /** Stops trusting the device's copy if the host has one, so that a failed call spoils nothing. */
  void distrustDevice() {
    if (current == Current.BOTH) {
      current = Current.HOST;
    }
  }

  void changedOnDevice() {
    current = Current.DEVICE;
  }

  /** Gives back the device's storage, and any entries that only it held. */
  void release() {
    current = Current.HOST;
    buffer.free();
  }
}
