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

    private final CaptureFiles files;
    private final boolean loop;
    private final @Nullable Instant startAt;
    private final WarmUp warmUp;
    private final SigmfCapture capture;
    private final PacedSource source;

    /** @param startAt when the first sample is due; null for as soon as possible */
    public ReplayInput(CaptureFiles files, Receiver receiver, boolean loop, @Nullable Instant startAt, Duration warmUp)
            throws IOException {
        this.files = files;
        this.loop = loop;
        this.startAt = startAt;
        this.warmUp = new WarmUp(warmUp);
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
    public void beginWarmUp(PipelinePlan plan, BooleanSupplier stop) {
        warmUp.begin(enough -> rehearse(plan, enough), stop);
    }

    @Override
    public void awaitWarmUp() throws IOException, InterruptedException {
        warmUp.await();
    }

    @Override
    public void awaitStart(BooleanSupplier stop) throws InterruptedException {
        if (startAt == null) {
            return;
        }
        if (Instant.now().isAfter(startAt.plus(MOST_LATE))) {
            throw new BadInputException(
                    "--start-at " + startAt + " passed while starting; allow more time, or shorten --warm-up");
        }
        while (!stop.getAsBoolean() && Instant.now().isBefore(startAt)) {
            Thread.sleep(5);
        }
        if (!stop.getAsBoolean()) {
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
        warmUp.close();
        capture.close();
    }

    private void rehearse(PipelinePlan plan, BooleanSupplier enough) throws IOException, InterruptedException {
        try (SigmfCapture rehearsal = SigmfCapture.open(files, plan.receiver())) {
            double rateHz = plan.receiver().sampleRateHz();
            try {
                WarmUp.rehearse(plan, new RepeatedCapture(rehearsal, RepeatedCapture.FOREVER, rateHz), enough);
            } catch (StageFailure failure) {
                rehearsal.requireWhole();
                throw failure;
            }
        }
    }
}
