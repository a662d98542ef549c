package io.scatterloc.receiver.service;

import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.control.RecordingBuffer;
import io.scatterloc.receiver.control.RecordingOrder;
import io.scatterloc.receiver.source.Deadline;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.receiver.source.RadioWatch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiConsumer;

/** Writes a radio's raw samples as a SigMF recording, with its gaps marked. */
public final class RadioRecording {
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
    private final RecordingOrder order;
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
        order = new RecordingOrder(out, duration, rateHz, radio.channels());
        samples = order.samples();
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
            RecordingBuffer kept = recorder.buffer();
            Runnable show = () -> progress.accept(
                    (double) (kept.written() + kept.missing() + kept.dropped()) / samples, totals(kept));
            try (SigmfWriter writer = SigmfWriter.create(out, source.channels(), rateHz, centerHz, description)) {
                Deadline deadline = new Deadline(duration.plus(GRACE), stop);
                try {
                    recorder.run(writer::write, () -> {
                        watch.look();
                        show.run();
                        return deadline.getAsBoolean();
                    });
                } catch (IOException e) {
                    throw new IOException(out + " ends early (" + totals(kept) + "): " + e.getMessage(), e);
                } finally {
                    show.run();
                    done.run();
                    watch.end();
                }
            }
            return order.conclude(
                    kept.written(),
                    kept.dropped(),
                    kept.missing(),
                    stop.raised() ? "Stopped early" : "The radio fell silent, so the recording is short");
        }
    }

    private String totals(RecordingBuffer kept) {
        return order.totals(kept.written(), kept.missing() + kept.dropped());
    }

    private int blocks(Duration buffer) {
        double wanted = Math.min((double) samples, buffer.toNanos() * 1e-9 * rateHz) / BLOCK_SAMPLES;
        int blockBytes = BLOCK_SAMPLES * radio.channels() * SampleBuffer.BYTES_PER_SAMPLE;
        return (int) Math.min(wanted + 4, (double) MOST_RING_BYTES / blockBytes);
    }
}
