package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;
import java.math.BigInteger;

/**
 * A packet sent exactly as told.
 *
 * @param gainDb on top of what the tag's position gives
 * @param clockPpm the tag's clock error, on its shift and its bit rate
 * @param bitPpm the further error of its bit rate; a positive one shortens the packet
 * @param chirpPpm the further error of its shift at the start, which settles in about 1 ms
 */
public record ScriptedPacket(
        Point position,
        double startSeconds,
        BigInteger id,
        BigInteger payload,
        double gainDb,
        double clockPpm,
        double bitPpm,
        double chirpPpm) {
    public ScriptedPacket(
            Point position, double startSeconds, BigInteger id, BigInteger payload, double gainDb, double clockPpm) {
        this(position, startSeconds, id, payload, gainDb, clockPpm, 0, 0);
    }

    public ScriptedPacket(Point position, double startSeconds, long id, long payload, double gainDb, double clockPpm) {
        this(position, startSeconds, BigInteger.valueOf(id), BigInteger.valueOf(payload), gainDb, clockPpm);
    }

    /** With no extra gain and a perfect clock. */
    public ScriptedPacket(Point position, double startSeconds, long id, long payload) {
        this(position, startSeconds, id, payload, 0, 0);
    }

    public ScriptedPacket withBitPpm(double other) {
        return new ScriptedPacket(position, startSeconds, id, payload, gainDb, clockPpm, other, chirpPpm);
    }

    public ScriptedPacket withChirpPpm(double other) {
        return new ScriptedPacket(position, startSeconds, id, payload, gainDb, clockPpm, bitPpm, other);
    }
}
