package io.scatterloc.usrp;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A receive stream that heals itself: it restarts when samples stop, and reopens the radio when restarts do not help.
 *
 * <p>One thread calls {@link #read} and {@link #close}; any thread may read the counters. The first read begins to open
 * the radio. Opening and freeing take seconds, so a background thread does them while reads come back empty. With
 * several {@link RadioConfig#streamers() streamers}, further threads write to the buffer, but only during a read.
 */
public final class RadioStream implements AutoCloseable {
    /** Called from within {@link #read}, so samples queue up until it returns. */
    public interface Listener {
        /** The radio has been opened and tuned. */
        default void opened(RadioInfo info) {}

        /** Something went wrong, and the stream is dealing with it. The text is UHD's, where it gave any. */
        default void fault(Fault fault, String text) {}
    }

    private record Tally(AtomicLong faults, AtomicLong lostSamples) {}

    private static final long PATIENCE_NANOS = 100_000_000;
    private static final int MOST_LEAD_FACTOR = 8;

    private final Recovery recovery;
    private final Listener listener;
    private final int channels;
    private final long trustedSamples;
    private final Opener opener;
    private final Timeline timeline;
    private final BufferAddresses addresses = new BufferAddresses();
    private final Map<Fault, Tally> tallies = new EnumMap<>(Fault.class);
    private final AtomicLong restarts = new AtomicLong();
    private final AtomicLong opens = new AtomicLong();

    private volatile boolean streaming;

    private @Nullable Radio radio;
    private @Nullable UhdException fatal;
    private boolean closed;
    /** Whether a start has been issued, and the stream has not been stopped since. */
    private boolean started;

    private int failedStarts;
    private int leadFactor = 1;
    private long silentAtNanos;
    private long returnedAtNanos;
    private long samplesSinceStart;

    public RadioStream(RadioConfig config, Recovery recovery, Listener listener) {
        this.recovery = recovery;
        this.listener = listener;
        channels = config.channels().size();
        for (Fault fault : Fault.values()) {
            tallies.put(fault, new Tally(new AtomicLong(), new AtomicLong()));
        }
        opener = new Opener(config, recovery);
        timeline = new Timeline(config.sampleRateHz());
        trustedSamples = (long) (config.sampleRateHz() * recovery.silence().toNanos() * 1e-9);
    }

    /**
     * Has UHD write the next samples into a buffer, as 16-bit I and Q in the host's byte order. The buffer is filled
     * unless a fault cuts the run short. When nothing comes, the call returns within about 200 ms with an empty chunk.
     * While samples flow it allocates nothing, for buffers that it has seen before.
     *
     * @param planarDirect channel i starts at byte {@code i * capacitySamples * 4}; position and limit are ignored
     * @param capacitySamples room for each channel
     * @param out receives the description of what was written
     * @throws UhdException only if {@link UhdException#permanent() permanent}; every later read throws it again
     */
    public void read(ByteBuffer planarDirect, int capacitySamples, Chunk out) {
        if (closed) {
            throw new IllegalStateException("the stream is closed");
        }
        if (fatal != null) {
            throw fatal;
        }
        long address = addresses.of(planarDirect, capacitySamples, channels);
        timeline.clear(out);
        out.openCount = opens.get();
        Radio open = radio;
        if (open == null) {
            awaitRadio();
            return;
        }
        // Time that the caller spent elsewhere is not the radio's silence.
        silentAtNanos += System.nanoTime() - returnedAtNanos;
        try {
            fill(open, address, capacitySamples, out);
        } catch (UhdException e) {
            reopen(open, String.valueOf(e.getMessage()));
        } finally {
            returnedAtNanos = System.nanoTime();
            Reference.reachabilityFence(planarDirect);
        }
    }

    private void fill(Radio open, long address, int capacity, Chunk out) {
        long giveUpNanos = System.nanoTime() + PATIENCE_NANOS;
        do {
            if (!started && !start(open)) {
                return;
            }
            int count = open.streamers().receive(address, capacity);
            long now = System.nanoTime();
            if (count > 0) {
                arrived(open.streamers(), count, now, out);
                return;
            }
            interrupted(open, now);
        } while (radio != null && System.nanoTime() - giveUpNanos < 0);
    }

    private void arrived(Streamers streamers, int count, long now, Chunk out) {
        long jump = timeline.jump(streamers.fullSeconds(), streamers.fractionSeconds());
        if (jump < 0) {
            report(Fault.BAD_PACKET, "the radio's time stamps ran backwards");
            timeline.clockChanged();
        } else if (jump > 0 && !timeline.suspectsLoss()) {
            report(Fault.LOST_PACKET, "the radio's time stamps jumped ahead with no error reported");
        }
        timeline.describe(streamers.fullSeconds(), streamers.fractionSeconds(), count, now, out);
        if (out.lossCause != null) {
            tally(out.lossCause).lostSamples().addAndGet(out.lostSamples);
        }
        silentAtNanos = now + recovery.silence().toNanos();
        if (!streaming) {
            streaming = true;
        }
        // One packet after each start is no recovery: such a radio must still be reopened, and ever less often.
        samplesSinceStart += count;
        if (samplesSinceStart >= trustedSamples) {
            failedStarts = 0;
            leadFactor = 1;
            opener.resetBackoff();
        }
    }

    private void interrupted(Radio open, long now) {
        Streamers streamers = open.streamers();
        switch (streamers.outcome()) {
            case Streamer.NONE -> {
                // A pause is a fault only once it has lasted: see below.
            }
            case Streamer.OVERFLOW ->
                report(streamers.outOfSequence() ? Fault.LOST_PACKET : Fault.OVERFLOW, streamers.outcomeText());
            case Streamer.LATE_COMMAND -> {
                leadFactor = Math.min(2 * leadFactor, MOST_LEAD_FACTOR);
                restart(open, Fault.LATE_START, streamers.outcomeText());
                return;
            }
            case Streamer.ALIGNMENT -> {
                restart(open, Fault.ALIGNMENT, streamers.outcomeText());
                return;
            }
            default -> report(Fault.BAD_PACKET, streamers.outcomeText());
        }
        // Whatever UHD reports, and even if it promises to restart by itself, only samples count as progress.
        if (now - silentAtNanos >= 0) {
            restart(open, Fault.TIMEOUT, streamers.outcomeText());
        }
    }

    private void restart(Radio open, Fault fault, String text) {
        streaming = false;
        report(fault, text);
        if (failedStarts++ >= recovery.restartsBeforeReopen()) {
            reopen(
                    open,
                    recovery.restartsBeforeReopen() + " restarts did not bring samples back (" + text
                            + "); reopening the radio. If this goes on, check its links, then power-cycle it");
            return;
        }
        restarts.incrementAndGet();
        started = false;
        silentAtNanos = System.nanoTime() + recovery.silence().toNanos();
        open.streamers().stop();
    }

    /** Starts the stream, once what was in flight at the last stop has been thrown away. */
    private boolean start(Radio open) {
        if (!open.streamers().drain()) {
            if (System.nanoTime() - silentAtNanos >= 0) {
                throw new UhdException("the radio goes on streaming after being told to stop", false);
            }
            return false;
        }
        long leadNanos = recovery.startLead().toNanos() * leadFactor;
        open.startIn(leadNanos * 1e-9);
        silentAtNanos = System.nanoTime() + leadNanos + recovery.silence().toNanos();
        samplesSinceStart = 0;
        started = true;
        return true;
    }

    private void reopen(Radio open, String why) {
        streaming = false;
        radio = null;
        opener.replace(open);
        timeline.clockChanged();
        report(Fault.DEVICE_ERROR, why);
    }

    private void awaitRadio() {
        Radio open;
        try {
            open = opener.poll(PATIENCE_NANOS);
        } catch (UhdException e) {
            if (e.permanent()) {
                fatal = e;
                throw e;
            }
            report(Fault.OPEN_FAILED, String.valueOf(e.getMessage()));
            return;
        }
        if (open != null) {
            radio = open;
            started = false;
            failedStarts = 0;
            returnedAtNanos = System.nanoTime();
            silentAtNanos = returnedAtNanos + recovery.silence().toNanos();
            opens.incrementAndGet();
            listener.opened(open.info());
        }
    }

    private void report(Fault fault, String text) {
        tally(fault).faults().incrementAndGet();
        timeline.suspect(fault);
        listener.fault(fault, text);
    }

    private Tally tally(Fault fault) {
        return Objects.requireNonNull(tallies.get(fault));
    }

    /** How often this fault has happened. */
    public long faults(Fault fault) {
        return tally(fault).faults().get();
    }

    /** Samples of each channel lost in gaps that began with this fault. A gap is counted when it ends. */
    public long lostSamples(Fault fault) {
        return tally(fault).lostSamples().get();
    }

    /** How often the stream has been stopped and started again without reopening the radio. */
    public long restarts() {
        return restarts.get();
    }

    /** How often the radio has been opened, the first time included. */
    public long opens() {
        return opens.get();
    }

    /** True from the first samples until a restart or reopen is needed, and again once samples return. */
    public boolean streaming() {
        return streaming;
    }

    /** Stops and frees the radio. After two seconds it returns anyway, and leaves a radio that hangs to a daemon thread. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            streaming = false;
            opener.close(radio);
            radio = null;
        }
    }
}
