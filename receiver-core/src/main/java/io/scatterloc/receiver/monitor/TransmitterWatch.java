package io.scatterloc.receiver.monitor;

import io.scatterloc.outputs.FaultLog;
import io.scatterloc.receiver.pipeline.SignalGauges;
import io.scatterloc.receiver.pipeline.SignalGauges.Carrier;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs one transmitter as it is found and lost, and counts its outages. One that keeps flickering is summarised. */
final class TransmitterWatch {
    private static final Logger LOG = LoggerFactory.getLogger(TransmitterWatch.class);

    /** Of signal. A lock that is back sooner, as after a gap, is not worth a line. */
    private static final double ABSENT_SECONDS = 0.25;

    private static final long CALM_NANOS = Duration.ofMinutes(1).toNanos();
    private static final int CHANGES_IN_FULL = 3;

    private enum State {
        AWAITED,
        PRESENT,
        ABSENT
    }

    private final String id;
    private final SignalGauges signal;
    private final Carrier carrier;
    private final boolean takesTurns;
    private final double absentSamples;
    private final AtomicLong outages = new AtomicLong();
    private final FaultLog flicker = new FaultLog(LOG::warn);
    private State state = State.AWAITED;
    private long lockedAtSample = -1;
    private long changedNanos = System.nanoTime();
    private long changesSinceCalm;

    /** One that takes turns may be off for the rest of its {@code cycleSeconds}. */
    TransmitterWatch(String id, SignalGauges signal, int transmitter, double sampleRateHz, double cycleSeconds) {
        takesTurns = cycleSeconds > 0;
        this.id = id;
        this.signal = signal;
        carrier = signal.carrier(transmitter);
        absentSamples = (ABSENT_SECONDS + cycleSeconds) * sampleRateHz;
    }

    String id() {
        return id;
    }

    Carrier carrier() {
        return carrier;
    }

    /** Whether it is locked, or was in its last turn. Any thread may ask. */
    boolean locked() {
        long lockedAt = carrier.lockedAtSample();
        return carrier.locked() || (takesTurns && lockedAt >= 0 && signal.samples() - lockedAt <= absentSamples);
    }

    long outages() {
        return outages.get();
    }

    /** @param last whether the stream has ended, so that a transmitter still awaited will not come */
    void look(boolean last) {
        long samples = signal.samples();
        long lockedAt = carrier.lockedAtSample();
        if (state != State.PRESENT && lockedAt > lockedAtSample && change(State.PRESENT)) {
            LOG.info(String.format(
                    Locale.ROOT,
                    "Transmitter %s found: SNR %.1f dB, clock %+.2f ppm",
                    id,
                    carrier.snrDb(),
                    carrier.clockPpm()));
        }
        lockedAtSample = lockedAt;
        boolean overdue = samples - lockedAt > absentSamples;
        if (state == State.PRESENT && overdue) {
            outages.incrementAndGet();
            if (change(State.ABSENT)) {
                LOG.warn("Transmitter {} lost", id);
            }
        } else if (state == State.AWAITED && (overdue || (last && samples > 0 && !takesTurns))) {
            state = State.ABSENT;
            LOG.warn(
                    "Transmitter {} not found; check that it is on, its offset_hz and pilots,"
                            + " and that its clock is within clocks.transmitter_ppm",
                    id);
        }
        if (last) {
            flicker.flush();
        } else {
            flicker.look();
        }
    }

    /** Returns whether the change deserves a line of its own. */
    private boolean change(State next) {
        long now = System.nanoTime();
        changesSinceCalm = now - changedNanos > CALM_NANOS ? 1 : changesSinceCalm + 1;
        changedNanos = now;
        state = next;
        if (changesSinceCalm <= CHANGES_IN_FULL) {
            return true;
        }
        flicker.report("Transmitter " + id + " comes and goes, and is now " + (next == State.PRESENT ? "on" : "off"));
        return false;
    }
}
