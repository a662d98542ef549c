package io.scatterloc.model.service;

import java.time.Duration;

/** How much history is kept: the oldest goes when it exceeds either limit. */
public record HistorySettings(boolean enabled, Duration maxAge, long maxBytes) {
    public static final HistorySettings DEFAULT = new HistorySettings(true, Duration.ofDays(366), 5_000_000_000L);
}
