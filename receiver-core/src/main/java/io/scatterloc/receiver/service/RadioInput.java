package io.scatterloc.receiver.service;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.Niceness;
import io.scatterloc.receiver.pipeline.PipelinePlan;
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
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A radio, which may be absent at the start or at any time after it. */
public final class RadioInput implements Input {
    private static final Logger LOG = LoggerFactory.getLogger(RadioInput.class);

    /**
     * A radio overflows if its reader has no more than an equal share of busy cores. The threads after it have the
     * ring to fall back on, and can shed work, so they give way.
     */
    private static final Pattern FOLLOWERS =
            Pattern.compile("(carrier|channelise|decode|locate|report)-.*|output-files");

    private static final int FOLLOWER_NICENESS = 4;

    /** The thread that supervises also takes in the packets for learning, which can wait longer still. */
    private static final int SUPERVISOR_NICENESS = 10;

    private final String deviceArgs;
    private final RadioSource source;
    private final RadioWatch watch;
    private final WarmUp warmUp;
    private final Supplier<SampleSource> likeness;
    private boolean readerFavoured;

    /** @param likeness a short signal like the site's to warm up on, since a radio cannot be read ahead of time */
    public RadioInput(RadioPlan radio, Duration warmUp, Supplier<SampleSource> likeness) {
        this.warmUp = new WarmUp(warmUp);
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
    public void beginWarmUp(PipelinePlan plan, BooleanSupplier stop) {
        source.reserve(
                plan.blocks(), SamplingPlan.of(plan.site(), plan.receiver()).blockSamples());
        warmUp.begin(enough -> rehearse(plan, enough), stop);
    }

    @Override
    public void awaitWarmUp() throws IOException, InterruptedException {
        warmUp.await();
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
        if (!readerFavoured) {
            readerFavoured = true;
            Niceness.lowerThreads(FOLLOWER_NICENESS, FOLLOWERS.asMatchPredicate());
            Niceness.lowerThisThread(SUPERVISOR_NICENESS);
        }
        watch.look();
    }

    @Override
    public void end() {
        watch.end();
    }

    @Override
    public void close() {
        warmUp.close();
        source.close();
    }

    private void rehearse(PipelinePlan plan, BooleanSupplier enough) throws IOException, InterruptedException {
        int blockSamples = SamplingPlan.of(plan.site(), plan.receiver()).blockSamples();
        try (SampleSource signal = likeness.get();
                Rehearsal rehearsal = new Rehearsal(signal, blockSamples, enough)) {
            WarmUp.rehearse(plan, rehearsal, enough);
        } catch (BadInputException e) {
            // A site that the simulator refuses is still one that the radio can receive.
            LOG.warn("Starting without a warm-up, so the first seconds may lose samples: {}", e.getMessage());
        }
    }
}
