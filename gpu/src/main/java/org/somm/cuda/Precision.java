package org.somm.cuda;

/** The two kinds of entry on the device. */
enum Precision {
  DOUBLE(Double.BYTES, 1e100),
  SINGLE(Float.BYTES, 1e12);

  private final int width;
  private final double safe;

  Precision(int width, double safe) {
    this.width = width;
    this.safe = safe;
  }

  long bytes(long entries) {
    return width * entries;
  }

  /** Returns the size of an entry, in words of 32 bits. */
  int words() {
    return width / Integer.BYTES;
  }

  /** Tells whether sums of squares of this magnitude stay far from overflow and underflow. */
  boolean isSafe(double magnitude) {
    return magnitude == 0 || (magnitude >= 1 / safe && magnitude <= safe);
  }
}
