package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.result.Report;
import java.util.concurrent.atomic.AtomicLongArray;

/** A pipeline's totals. Each has one writing thread, and any thread may read it. Samples count for one channel. */
@SuppressWarnings("EnumOrdinal") // the index never leaves this class
public final class Counts {
    private final AtomicLongArray values = new AtomicLongArray(Count.values().length);

    private final AtomicLongArray missed = new AtomicLongArray(MissReason.values().length);

    /** When the decoder last finished a block, by {@link System#nanoTime}. */
    volatile long progressNanos;

    /** The number of the sample after that block. */
    volatile long decodedToSample;

    /** What is counted. */
    public enum Count {
        /** Delivered by the source, whether or not the ring had room. */
        SAMPLES_RECEIVED,
        SAMPLES_LOST_RING_FULL,
        /** Missing between the source's blocks. */
        SAMPLES_LOST_AT_SOURCE,
        SAMPLES_PROCESSED,
        GAPS,
        /** Rises in the power of the tags' band, whatever they held. */
        BURSTS,
        CANDIDATES,
        PREAMBLE_MATCHES,
        CRC_FAILURES,
        /** As the decoder finds them, some time before they are reported. */
        DECODED,
        BURST_FRAMES,
        /** Decoded packets whose shift lay outside {@code clocks.tag_ppm}, and the largest such error in ppm. */
        OUTSIDE_TAG_PPM,
        LARGEST_TAG_PPM,
        /** Decoded packets whose bit rate lay outside {@code clocks.bit_ppm}, and the largest such error in ppm. */
        OUTSIDE_BIT_PPM,
        LARGEST_BIT_PPM,
        /** Decoded while further cancellation was shed. */
        SAMPLES_HURRIED,
        SHED_RETRIES,
        /** Reported without a position, because the tag had just been given one. */
        FIXES_SHED,
        /** Decoded, but the packet ring had no room. */
        PACKETS_DROPPED,
        PACKETS_COLLIDED,
        PACKETS,
        POSITIONS
    }

    public long get(Count count) {
        return values.getAcquire(count.ordinal());
    }

    /** Packets that the locator could give no position. */
    public long missed(MissReason reason) {
        return missed.getAcquire(reason.ordinal());
    }

    public long samplesLost() {
        return get(Count.SAMPLES_LOST_RING_FULL) + get(Count.SAMPLES_LOST_AT_SOURCE);
    }

    /** Counts a report's packet, with its position or the reason why it has none. */
    public void add(Report report) {
        add(Count.PACKETS, 1);
        add(Count.POSITIONS, report.fix().isPresent() ? 1 : 0);
        report.miss().ifPresent(this::miss);
    }

    private void miss(MissReason reason) {
        missed.setRelease(reason.ordinal(), missed.getPlain(reason.ordinal()) + 1);
    }

    void add(Count count, long amount) {
        set(count, values.getPlain(count.ordinal()) + amount);
    }

    void set(Count count, long value) {
        values.setRelease(count.ordinal(), value);
    }
}
