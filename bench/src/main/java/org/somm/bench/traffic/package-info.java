/**
 * Measures what a solve on a device leaves to the host and the bus, on the stand-ins for NVIDIA's
 * libraries. Its probe uses only the promised API of the core, so that it runs on any release.
 */
@Internal
@NullMarked
package org.somm.bench.traffic;

import org.jspecify.annotations.NullMarked;
import org.somm.Internal;
