package io.scatterloc.usrp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All the streamers of one open radio, read as one stream by one thread at a time.
 *
 * <p>Each streamer has UHD write its channels straight into the caller's buffer: the first on the caller's thread, and
 * each other on a thread of its own. Only samples that every streamer has are delivered, so a gap in one is a gap in
 * all. Between calls the samples wait in the sockets' buffers.
 */
final class Streamers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Streamers.class);
    /** Far above the rounding of a stamp, and below one tick of the master clock at a decimation of up to 1,000. */
    private static final double GRID_TOLERANCE_SAMPLES = 5e-4;

    private final RunReader[] readers;
    private final Worker[] workers;
    private final Stamp latestStart;

    // The arguments of the call in progress, which the workers share.
    private boolean draining;
    private long buffer;
    private int capacity;
    private @Nullable Stamp notBefore;
    private boolean dropAll;

    private RunReader faulty;
    private int outcome;
    private boolean running;

    private Streamers(RunReader[] readers, double sampleRateHz) {
        this.readers = readers;
        faulty = readers[0];
        latestStart = new Stamp(sampleRateHz);
        workers = new Worker[readers.length - 1];
        for (int i = 1; i < readers.length; i++) {
            RunReader reader = readers[i];
            workers[i - 1] = new Worker("usrp-receive-" + i, () -> serve(reader));
        }
    }

    /** Shares the channels out in stream order. Call it once an open: recreating streamers has crashed UHD. */
    static Streamers open(Device device, RadioConfig config) {
        int count = config.streamers();
        int channels = config.channels().size();
        List<RunReader> readers = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                int first = i * channels / count;
                long[] own = config.channels().subList(first, (i + 1) * channels / count).stream()
                        .mapToLong(RadioConfig.Channel::index)
                        .toArray();
                Streamer streamer = Streamer.open(device, own, config.sampleRateHz());
                readers.add(new RunReader(streamer, first, count == 1, config.sampleRateHz()));
            }
        } catch (RuntimeException e) {
            readers.forEach(reader -> reader.streamer.close());
            throw e;
        }
        return new Streamers(readers.toArray(RunReader[]::new), config.sampleRateHz());
    }

    void startAt(DeviceTime time) {
        running = true;
        notBefore = null;
        for (RunReader reader : readers) {
            reader.reset();
            reader.streamer.startAt(time);
        }
    }

    void stop() {
        running = false;
        for (RunReader reader : readers) {
            reader.streamer.stop();
        }
    }

    /**
     * Throws away what is in flight after a stop, for a short while. Returns whether every stream has gone quiet. Each
     * streamer uses its own thread, because the sockets of those that waited for a silent one are full.
     */
    boolean drain() {
        draining = true;
        serveAll();
        boolean quiet = true;
        for (RunReader reader : readers) {
            quiet &= reader.isQuiet();
        }
        return quiet;
    }

    /**
     * Receives the next unbroken run into the start of a planar buffer. Returns its length; if that is zero,
     * {@link #outcome} says why.
     */
    int receive(long address, int capacitySamples) {
        if (takeFault()) {
            return 0;
        }
        buffer = address;
        capacity = capacitySamples;
        readAll();
        int common = capacitySamples;
        for (RunReader reader : readers) {
            if (reader.count() < common) {
                common = reader.count();
                faulty = reader;
            }
        }
        if (common > 0 && !startTogether()) {
            common = 0;
        }
        for (RunReader reader : readers) {
            reader.keepFrom(common, address, capacitySamples);
        }
        if (common == 0 && outcome == Streamer.NONE) {
            takeFault();
        }
        return common;
    }

    private boolean takeFault() {
        for (RunReader reader : readers) {
            outcome = reader.takeFault();
            if (outcome != Streamer.NONE) {
                faulty = reader;
                return true;
            }
        }
        return false;
    }

    private void readAll() {
        // UHD takes 50 ms to restart a streamer that overflowed. The others would overflow in turn if they waited.
        dropAll = false;
        for (RunReader reader : readers) {
            dropAll |= reader.awaitsRestart();
        }
        draining = false;
        serveAll();
    }

    private void serve(RunReader reader) {
        if (draining) {
            reader.drain();
        } else {
            reader.read(buffer, capacity, notBefore, dropAll);
        }
    }

    private void serveAll() {
        for (Worker worker : workers) {
            worker.begin();
        }
        try {
            serve(readers[0]);
        } finally {
            for (Worker worker : workers) {
                worker.awaitEnd();
            }
        }
    }

    /** Says whether all runs begin at one time. If they do not, the next ones will begin where the latest did. */
    private boolean startTogether() {
        notBefore = null;
        latestStart.set(readers[0].start, 0);
        for (RunReader reader : readers) {
            double samples = latestStart.samplesTo(reader.start);
            long whole = Math.round(samples);
            if (Math.abs(samples - (double) whole) > GRID_TOLERANCE_SAMPLES) {
                // UHD times its restart after an overflow by the master clock, which may put that streamer's samples
                // between the others'. A quarter of a sample at 61.44 MS/s is 1.2 m of path.
                outcome = Streamer.ALIGNMENT;
                faulty = reader;
                return false;
            }
            if (whole != 0) {
                notBefore = latestStart;
            }
            if (whole > 0) {
                latestStart.set(reader.start, 0);
            }
        }
        return notBefore == null;
    }

    /** With {@link #fractionSeconds}, the time stamp of the run's first sample. */
    long fullSeconds() {
        return readers[0].start.fullSeconds;
    }

    double fractionSeconds() {
        return readers[0].start.fractionSeconds;
    }

    /** One of {@link Streamer}'s codes. A pause, and a step towards alignment, give {@link Streamer#NONE}. */
    int outcome() {
        return outcome;
    }

    boolean outOfSequence() {
        return faulty.streamer.outOfSequence();
    }

    String outcomeText() {
        if (outcome == Streamer.ALIGNMENT && faulty.streamer.outcome() != Streamer.ALIGNMENT) {
            return "the streamers' time stamps no longer lie on one grid of samples";
        }
        return faulty.streamer.outcomeText();
    }

    /** Stops, drains and frees. Call it once. */
    @Override
    public void close() {
        try {
            if (running) {
                stop();
                drain();
            }
        } catch (RuntimeException e) {
            LOG.debug("Freeing a stream that could not be stopped: {}", e.getMessage());
        }
        for (Worker worker : workers) {
            worker.close();
        }
        for (RunReader reader : readers) {
            reader.streamer.close();
        }
    }
}
