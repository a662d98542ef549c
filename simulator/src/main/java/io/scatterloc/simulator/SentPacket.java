package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;

/**
 * The truth about one packet.
 *
 * @param tag lower-case hexadecimal, as the receiver writes it; {@code payload} likewise
 * @param whole whether all of it lies within the run
 * @param overlaps how many other packets are on the air during some of it
 */
public record SentPacket(
        double startSeconds,
        double endSeconds,
        String tag,
        String payload,
        Point position,
        boolean whole,
        int overlaps) {}
