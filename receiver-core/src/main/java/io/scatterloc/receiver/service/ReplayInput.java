package io.scatterloc.receiver.service;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.StageFailure;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.PacedSource;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A capture, paced at its sample rate as if a radio delivered it. */
public final class ReplayInput implements Input {
    private static final Duration MOST_LATE = Duration.ofSeconds(1);

    /** Enough to allocate the rings, and too short to be taken for a hang. */
    private static final Duration PREPARING = Duration.ofSeconds(10);

    private final CaptureFiles files;
    private final boolean loop;
    private final @Nullable Instant startAt;
    private final Duration warmUp;
    private final SigmfCapture capture;
    private final PacedSource source;

    /** @param startAt when the first sample is due; null for as soon as possible */
    public ReplayInput(CaptureFiles files, Receiver receiver, boolean loop, @Nullable Instant startAt, Duration warmUp)
            throws IOException {
        this.files = files;
        this.loop = loop;
        this.startAt = startAt;
        this.warmUp = warmUp;
        capture = Captures.open(files, receiver);
        double rateHz = receiver.sampleRateHz();
        source = new PacedSource(
                new RepeatedCapture(capture, loop ? RepeatedCapture.FOREVER : 1, rateHz),
                rateHz,
                MOST_LATE.toNanos(),
                HostClock.SYSTEM);
    }

    @Override
    public SampleSource source() {
        return source;
    }

    @Override
    public String describe() {
        return "replaying " + files + (loop ? " in a loop" : "");
    }

    @Override
    public void warmUp(PipelinePlan plan, BooleanSupplier stop) throws IOException, InterruptedException {
        try (SigmfCapture rehearsal = SigmfCapture.open(files, plan.receiver())) {
            double rateHz = plan.receiver().sampleRateHz();
            try {
                WarmUp.run(plan, new RepeatedCapture(rehearsal, RepeatedCapture.FOREVER, rateHz), warmUp, stop);
            } catch (StageFailure failure) {
                rehearsal.requireWhole();
                throw failure;
            }
        }
        await(PREPARING, stop);
    }

    @Override
    public void awaitStart(BooleanSupplier stop) throws InterruptedException {
        await(Duration.ZERO, stop);
        if (startAt != null && !stop.getAsBoolean()) {
            source.startAt(startAt);
        }
    }

    @Override
    public void bind(Meters meters, Monitor monitor) {
        Captures.watch(capture, monitor);
        monitor.warnOf(source::slips, "The capture cannot be read at its sample rate. Schedule slips");
        meters.counter("replay.slips", "Times the replay fell a second behind", source::slips);
    }

    @Override
    public void close() throws IOException {
        capture.close();
    }

    private void await(Duration lead, BooleanSupplier stop) throws InterruptedException {
        if (startAt != null && Instant.now().isAfter(startAt.plus(MOST_LATE))) {
            throw new BadInputException(
                    "--start-at " + startAt + " passed while starting; allow more time, or shorten --warm-up");
        }
        while (startAt != null
                && !stop.getAsBoolean()
                && Instant.now().plus(lead).isBefore(startAt)) {
            Thread.sleep(5);
        }
    }
}
