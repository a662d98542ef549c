package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;
import java.math.BigInteger;

/**
 * One packet as its tag sends it.
 *
 * @param gain in amplitude, on top of the room's
 * @param clockError the tag's, as a fraction
 * @param phaseRadians of the tag's square wave at the start
 */
record Emission(
        double startSeconds,
        double endSeconds,
        BigInteger id,
        BigInteger payload,
        Point position,
        double gain,
        double clockError,
        double phaseRadians) {}
