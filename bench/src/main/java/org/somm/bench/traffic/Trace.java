package org.somm.bench.traffic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What some steps of a {@link Probe} took.
 *
 * @param bytes the median of what crossed the bus in a step, either way
 * @param seconds the time of all the steps, outside the stand-ins
 * @param products those of all the steps
 */
public record Trace(String name, int steps, double bytes, double seconds, long products) {
  /**
   * Reads the probe's lines. The first step includes all the preparation and the last the check of
   * the answer, so those stand apart. The others go by their method.
   */
  public static List<Trace> of(List<String> lines) {
    Map<String, List<long[]>> groups = new LinkedHashMap<>();
    for (int k = 1; k < lines.size(); k++) {
      String[] before = lines.get(k - 1).split(" ", -1);
      String[] after = lines.get(k).split(" ", -1);
      long[] change = new long[after.length - 1];
      Arrays.setAll(change, i -> Long.parseLong(after[i + 1]) - Long.parseLong(before[i + 1]));
      String name = k == 1 ? "first" : k == lines.size() - 1 ? "last" : after[0];
      groups.computeIfAbsent(name, unused -> new ArrayList<>()).add(change);
    }
    return groups.entrySet().stream().map(group -> of(group.getKey(), group.getValue())).toList();
  }

  private static Trace of(String name, List<long[]> steps) {
    long[] bytes = steps.stream().mapToLong(step -> step[0]).sorted().toArray();
    return new Trace(
        name,
        steps.size(),
        (bytes[bytes.length / 2] + bytes[(bytes.length - 1) / 2]) / 2.0,
        1e-9 * steps.stream().mapToDouble(step -> step[1]).sum(),
        steps.stream().mapToLong(step -> step[2]).sum());
  }
}
