package io.scatterloc.model.service;

import java.time.Duration;

/**
 * When events fire.
 *
 * @param marginM how far beyond a zone's edge a tag must be before it has left
 * @param dwell how long it must stay inside, or beyond that margin, before either counts
 * @param silence how long it must go without a position before it is silent
 */
public record EventSettings(double marginM, Duration dwell, Duration silence) {
    public static final EventSettings DEFAULT = new EventSettings(1, Duration.ofSeconds(1), Duration.ofSeconds(10));
}
