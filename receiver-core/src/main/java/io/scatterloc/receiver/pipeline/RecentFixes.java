package io.scatterloc.receiver.pipeline;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Remembers which tags were located in the last second of signal, for all locating workers at once.
 *
 * <p>A tag's hash picks one slot, and a single word holds more of the hash beside the time, so no lock is needed. Tags
 * that share a slot evict each other, which only means that they are located more often.
 */
final class RecentFixes {
    private static final long RECENT_MILLIS = 1000;
    private static final int SLOT_BITS = 14;
    private static final long MILLIS_MASK = (1L << 40) - 1;

    private final AtomicLongArray slots = new AtomicLongArray(1 << SLOT_BITS);

    private final long recentMillis;

    /** @param silence the memory is at most half of this, so that shedding fixes makes no tag fall silent */
    RecentFixes(Duration silence) {
        recentMillis = Math.min(RECENT_MILLIS, silence.toMillis() / 2);
    }

    void add(String tag, double seconds) {
        long hash = hash(tag);
        slots.setOpaque(slot(hash), fingerprint(hash) | millis(seconds));
    }

    /** Another worker may already have located a later packet, so the second reaches both ways. */
    boolean contains(String tag, double seconds) {
        long hash = hash(tag);
        long entry = slots.getOpaque(slot(hash));
        return (entry & ~MILLIS_MASK) == fingerprint(hash)
                && Math.abs(millis(seconds) - (entry & MILLIS_MASK)) < recentMillis;
    }

    private static long hash(String tag) {
        long hash = 0;
        for (int i = 0; i < tag.length(); i++) {
            hash = (hash ^ (hash >>> 32) ^ tag.charAt(i)) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }

    private static int slot(long hash) {
        return (int) (hash >>> (Long.SIZE - SLOT_BITS));
    }

    /** Never zero, which is an empty slot. */
    private static long fingerprint(long hash) {
        return ((hash << SLOT_BITS) | Long.MIN_VALUE) & ~MILLIS_MASK;
    }

    private static long millis(double seconds) {
        return (long) (seconds * 1e3) & MILLIS_MASK;
    }
}
