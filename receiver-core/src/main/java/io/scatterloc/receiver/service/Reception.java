package io.scatterloc.receiver.service;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.Tuning;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** One receiver's pipeline as the work of a {@link Service}. */
public final class Reception implements Work {
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(2);
    private static final Duration RADIO_AWAY = Duration.ofSeconds(5);

    private final List<Watch> watches;
    private final LongSupplier nanoClock;
    private final Job job;
    private final Pipeline pipeline;
    private final HangWatch hangs;
    private final PaceWatch pace = new PaceWatch();
    private double wallSeconds;

    private Reception(PipelinePlan plan, Input input, List<Watch> others, Context context) {
        watches = Stream.concat(Stream.of(input), others.stream()).toList();
        nanoClock = context.nanoClock();
        Meters meters = context.meters();
        double packetSeconds =
                new PacketLayout(plan.site().tag()).bits() * plan.site().tag().bitSeconds();
        long packetNanos = Math.round(packetSeconds * 1e9);
        job = new Job(
                plan.withServices(context.configuration().services()), input.source(), context.outputs(), report -> {
                    if (report.fix().isPresent()) {
                        meters.recordLatency(
                                Duration.between(report.observation().time().plusNanos(packetNanos), Instant.now()));
                    }
                });
        pipeline = job.pipeline();
        pipeline.remember(context.live().inventory().whereabouts());
        pipeline.listen(context.control().follow(pipeline));
        hangs = new HangWatch(pipeline, nanoClock.getAsLong());
        input.attempts().ifPresent(hangs::watchDriver);
        meters.bind(
                pipeline, job.monitor(), input.losses(() -> pipeline.counts().get(Count.SAMPLES_LOST_AT_SOURCE)));
        watches.forEach(watch -> watch.bind(meters, job.monitor()));
    }

    /** The input stays the caller's to close. */
    public static Factory<Reception> of(PipelinePlan plan, Input input, List<Watch> watches) {
        return context -> {
            Reception reception = new Reception(plan, input, watches, context);
            input.awaitWarmUp();
            // Moves the rings to the old generation now. Left to the first young collections, that would stall the
            // stream.
            System.gc();
            input.awaitStart(context.stop());
            return reception;
        };
    }

    @Override
    public void run(BooleanSupplier stop) throws InterruptedException {
        long startNanos = System.nanoTime();
        try {
            job.run(() -> {
                watches.forEach(Watch::look);
                hangs.look(nanoClock.getAsLong());
                lookAtPace();
                return stop.getAsBoolean();
            });
        } finally {
            watches.forEach(Watch::end);
            wallSeconds = (System.nanoTime() - startNanos) * 1e-9;
        }
    }

    @Override
    public Change prepare(Configuration configuration) {
        Tuning running = pipeline.tuning();
        Tuning next =
                running.next(running.plan().withSite(configuration.site()).withServices(configuration.services()));
        return new Change() {
            @Override
            public void begin(Runnable atSwitch) {
                PipelinePlan plan = next.plan();
                for (Watch watch : watches) {
                    plan = watch.reload(configuration, plan);
                }
                pipeline.retune(next.next(plan), atSwitch);
            }

            @Override
            public void end() {
                watches.forEach(Watch::reloaded);
            }
        };
    }

    public double signalSeconds() {
        return pipeline.signalSeconds();
    }

    /** How long it ran. */
    public double wallSeconds() {
        return wallSeconds;
    }

    @Override
    public Optional<String> whyDead() {
        return pipeline.failure().map(Throwable::getMessage);
    }

    @Override
    public Optional<String> whyNotReady() {
        return whyNoSamples().or(pace::shortfall);
    }

    /** A source that can wait, such as the demo's simulator, has no pace to keep. */
    private void lookAtPace() {
        if (!pipeline.plan().lossless()) {
            double lostSeconds =
                    pipeline.counts().samplesLost() / pipeline.plan().receiver().sampleRateHz();
            pace.look(nanoClock.getAsLong(), pipeline.signalSeconds(), lostSeconds);
        }
    }

    private Optional<String> whyNoSamples() {
        Optional<Duration> silence = pipeline.silence();
        if (silence.isEmpty()) {
            return Optional.of("starting: no samples yet");
        }
        return silence.filter(time -> time.compareTo(LONGEST_SILENCE) > 0)
                .map(time -> "no samples processed for " + time.toSeconds() + " s");
    }

    @Override
    public long progress() {
        return pipeline.counts().get(Count.SAMPLES_PROCESSED);
    }

    @Override
    public boolean retrying() {
        return hangs.driverRetrying(RADIO_AWAY);
    }

    @Override
    public String statusLine() {
        return whyNotReady()
                .map(why -> (retrying() ? "Waiting for the radio: " : "Not ready: ") + why)
                .orElseGet(() -> "Receiving: " + job.monitor().summary());
    }

    @Override
    public ServiceStatus status(Optional<String> whyNotReady) {
        return job.monitor()
                .status(whyNotReady, whyDead().or(this::whyNoSamples).isEmpty());
    }
}
