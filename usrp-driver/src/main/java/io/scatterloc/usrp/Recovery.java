package io.scatterloc.usrp;

import java.time.Duration;

/**
 * How patient a {@link RadioStream} is.
 *
 * @param startLead how far ahead of the radio's clock a start is scheduled; a late start doubles it, up to 8 times
 * @param silence how long to go without samples before restarting; UHD's own restart after an overflow takes 50 ms
 * @param restartsBeforeReopen restarts in a row that may fail before the radio is reopened
 * @param firstBackoff the pause before reopening, which doubles while the radio stays away
 * @param longestBackoff the limit of that pause
 */
public record Recovery(
        Duration startLead,
        Duration silence,
        int restartsBeforeReopen,
        Duration firstBackoff,
        Duration longestBackoff) {

    public static final Recovery DEFAULT = new Recovery(
            Duration.ofMillis(100), Duration.ofMillis(300), 3, Duration.ofMillis(100), Duration.ofMillis(500));

    public Recovery {
        if (startLead.toNanos() <= 0 || silence.toNanos() <= 0 || firstBackoff.toNanos() <= 0) {
            throw new IllegalArgumentException("startLead, silence and firstBackoff must be positive");
        }
        if (restartsBeforeReopen < 0) {
            throw new IllegalArgumentException("restartsBeforeReopen cannot be negative: " + restartsBeforeReopen);
        }
        if (longestBackoff.compareTo(firstBackoff) < 0) {
            throw new IllegalArgumentException("longestBackoff cannot be shorter than firstBackoff");
        }
    }
}
