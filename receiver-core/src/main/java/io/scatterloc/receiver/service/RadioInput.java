package io.scatterloc.receiver.service;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.source.Deadline;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.receiver.source.RadioWatch;
import io.scatterloc.receiver.source.Rehearsal;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A radio, which may be absent at the start or at any time after it. */
public final class RadioInput implements Input {
    private static final Logger LOG = LoggerFactory.getLogger(RadioInput.class);

    private final String deviceArgs;
    private final RadioSource source;
    private final RadioWatch watch;
    private final Duration warmUp;
    private final Supplier<SampleSource> likeness;

    /** @param likeness a short signal like the site's to warm up on, since a radio cannot be read ahead of time */
    public RadioInput(RadioPlan radio, Duration warmUp, Supplier<SampleSource> likeness) {
        this.warmUp = warmUp;
        this.likeness = likeness;
        deviceArgs = radio.deviceArgs();
        source = new RadioSource(radio, HostClock.SYSTEM);
        watch = new RadioWatch(source);
    }

    @Override
    public SampleSource source() {
        return source;
    }

    @Override
    public String describe() {
        return "receiving from " + deviceArgs;
    }

    @Override
    public void open(BooleanSupplier stop) throws IOException {
        watch.open(stop);
    }

    @Override
    public void warmUp(PipelinePlan plan, BooleanSupplier stop) throws IOException, InterruptedException {
        if (warmUp.isZero() || stop.getAsBoolean()) {
            return;
        }
        int blockSamples = SamplingPlan.of(plan.site(), plan.receiver()).blockSamples();
        try (SampleSource signal = likeness.get();
                Rehearsal rehearsal = new Rehearsal(signal, blockSamples, new Deadline(warmUp, stop))) {
            WarmUp.run(plan, rehearsal, warmUp, stop);
        } catch (BadInputException e) {
            // A site that the simulator refuses is still one that the radio can receive.
            LOG.warn("Starting without a warm-up, so the first seconds may lose samples: {}", e.getMessage());
        }
    }

    @Override
    public long openedAtSample() {
        return source.openedAtSample();
    }

    @Override
    public Map<String, LongSupplier> losses(LongSupplier total) {
        return watch.losses();
    }

    @Override
    public Optional<LongSupplier> attempts() {
        return Optional.of(watch::attempts);
    }

    @Override
    public void bind(Meters meters, Monitor monitor) {
        watch.bind(meters);
    }

    @Override
    public void look() {
        watch.look();
    }

    @Override
    public void end() {
        watch.end();
    }
}
