package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;
import java.math.BigInteger;

/**
 * A packet sent exactly as told.
 *
 * @param gainDb on top of what the tag's position gives
 * @param clockPpm the tag's clock error, on its shift and its bit rate
 */
public record ScriptedPacket(
        Point position, double startSeconds, BigInteger id, BigInteger payload, double gainDb, double clockPpm) {
    public ScriptedPacket(Point position, double startSeconds, long id, long payload, double gainDb, double clockPpm) {
        this(position, startSeconds, BigInteger.valueOf(id), BigInteger.valueOf(payload), gainDb, clockPpm);
    }

    /** With no extra gain and a perfect clock. */
    public ScriptedPacket(Point position, double startSeconds, long id, long payload) {
        this(position, startSeconds, id, payload, 0, 0);
    }
}
