package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;
import java.math.BigInteger;

/**
 * One packet as its tag sends it.
 *
 * @param gain in amplitude, on top of the room's
 * @param clockError the steady error of the tag's shift, as a fraction
 * @param chirpError the further error of the shift at the start, as a fraction
 * @param driftSeed fixes the phase noise of the shift, so that every receiver hears the same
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
        double chirpError,
        long driftSeed,
        double phaseRadians) {}
