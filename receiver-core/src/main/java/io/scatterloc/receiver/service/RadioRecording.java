package io.scatterloc.receiver.service;

import io.scatterloc.formats.Disks;
import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.source.Deadline;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.receiver.source.RadioWatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a radio's raw samples as a SigMF recording, with its gaps marked. */
public final class RadioRecording {
    private static final Logger LOG = LoggerFactory.getLogger(RadioRecording.class);
    private static final int BLOCK_SAMPLES = 16_384;
    private static final long MOST_RING_BYTES = 1L << 30;
    /** How long after the planned end a radio that has gone is still waited for. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Receiver receiver;
    private final RadioPlan radio;
    private final double centerHz;
    private final double rateHz;
    private final Path out;
    private final Duration duration;
    private final long samples;

    /** Checks the settings and the destination now, since opening the radio takes long. */
    public RadioRecording(Configuration configuration, Receiver receiver, Path out, Duration duration)
            throws IOException {
        this.receiver = receiver;
        this.out = out;
        this.duration = duration;
        radio = new RadioPlan(configuration, receiver);
        centerHz = configuration.site().waveform().centerHz();
        rateHz = receiver.sampleRateHz();
        samples = Math.round(duration.toNanos() * 1e-9 * rateHz);
        if (samples == 0) {
            throw new BadInputException("--duration is shorter than one sample; give a length such as 1s");
        }
        checkDestination((double) samples * radio.channels() * SampleBuffer.BYTES_PER_SAMPLE);
    }

    /**
     * Records, and returns whether the recording reached its length.
     *
     * @param buffer how much signal may wait for the disk
     * @param progress is told the share that is done, and the totals in words
     * @param done is called after the last progress, before the totals are logged
     */
    public boolean run(Duration buffer, BiConsumer<Double, String> progress, Runnable done, StopSignal stop)
            throws IOException, InterruptedException {
        try (RadioSource source = new RadioSource(radio, HostClock.SYSTEM)) {
            RadioWatch watch = new RadioWatch(source);
            String description = "Receiver " + receiver.id() + ": " + watch.require(stop) + "; backscatter channels "
                    + receiver.backscatterChannels();
            Recorder recorder = new Recorder(source, samples, BLOCK_SAMPLES, blocks(buffer));
            Runnable show = () -> progress.accept(
                    (double) (recorder.written() + recorder.missing() + recorder.dropped()) / samples,
                    totals(recorder));
            try (SigmfWriter writer = SigmfWriter.create(out, source.channels(), rateHz, centerHz, description)) {
                Deadline deadline = new Deadline(duration.plus(GRACE), stop);
                try {
                    recorder.run(writer::write, () -> {
                        watch.look();
                        show.run();
                        return deadline.getAsBoolean();
                    });
                } catch (IOException e) {
                    throw new IOException(out + " ends early (" + totals(recorder) + "): " + e.getMessage(), e);
                } finally {
                    show.run();
                    done.run();
                    watch.end();
                }
            }
            return conclude(recorder, stop);
        }
    }

    private boolean conclude(Recorder recorder, StopSignal stop) {
        LOG.info("{}: {}", out, totals(recorder));
        if (recorder.dropped() > 0) {
            LOG.warn(
                    "The disk was too slow for {} samples, which are marked as gaps; use a faster one, or raise --buffer",
                    recorder.dropped());
        }
        if (recorder.missing() > 0) {
            LOG.warn("The radio lost {} samples, which are marked as gaps", recorder.missing());
        }
        if (recorder.position() < samples) {
            LOG.warn(stop.raised() ? "Stopped early" : "The radio fell silent, so the recording is short");
            return false;
        }
        return true;
    }

    private String totals(Recorder recorder) {
        return String.format(
                Locale.ROOT,
                "%.3f s written, %.3f s lost",
                recorder.written() / rateHz,
                (recorder.missing() + recorder.dropped()) / rateHz);
    }

    private int blocks(Duration buffer) {
        double wanted = Math.min((double) samples, buffer.toNanos() * 1e-9 * rateHz) / BLOCK_SAMPLES;
        int blockBytes = BLOCK_SAMPLES * radio.channels() * SampleBuffer.BYTES_PER_SAMPLE;
        return (int) Math.min(wanted + 4, (double) MOST_RING_BYTES / blockBytes);
    }

    private void checkDestination(double bytes) throws IOException {
        String base = out.toString().replaceFirst("\\.sigmf-(meta|data)$", "");
        for (String suffix : List.of(".sigmf-meta", ".sigmf-data")) {
            if (Files.exists(Path.of(base + suffix))) {
                throw new BadInputException(base + suffix + " exists already; remove it or choose another name");
            }
        }
        if (Files.isDirectory(out)) {
            throw new BadInputException(out + " is a folder; name the recording, as in " + out.resolve("rx1"));
        }
        long free = Disks.freeBytes(out);
        if (bytes > free) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the recording needs %.2f GB, and the disk of %s has %.2f GB free; shorten --duration",
                    bytes / 1e9,
                    out,
                    free / 1e9));
        }
    }
}
