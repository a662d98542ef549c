package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.CalibrationLoop;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Daemon;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.RunRecords;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.service.WarmUp;
import io.scatterloc.receiver.source.Deadline;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.PacedSource;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.receiver.source.RadioSource;
import io.scatterloc.receiver.source.RadioWatch;
import io.scatterloc.receiver.source.RepeatedCapture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Run the daemon on the radio, or on a capture paced at its sample rate.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class RunCommand implements Callable<Integer> {
    private static final Duration MOST_LATE = Duration.ofSeconds(1);

    /** Enough to allocate the rings, and too short to be taken for a hang. */
    private static final Duration PREPARING = Duration.ofSeconds(10);

    private final StopSignal stop;

    @Spec
    private CommandSpec spec;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(names = "--replay", paramLabel = "CAPTURE", description = "A SigMF recording or collection.")
    private @Nullable Path replay;

    @Option(names = "--loop", description = "Start the capture again at its end, as if after a gap.")
    private boolean loop;

    @Option(
            names = "--start-at",
            paramLabel = "TIME",
            description = "Begin the replay at this time, such as 2026-01-31T12:00:00Z, in step with other receivers.")
    private @Nullable Instant startAt;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            defaultValue = Daemon.DEFAULT_ADDRESS,
            description = "For the map, the API, metrics and health. Default: ${DEFAULT-VALUE}.")
    private InetSocketAddress listen;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "Folder for the results. Default: ${DEFAULT-VALUE}.")
    private Path dataDir;

    @Option(names = "--duration", paramLabel = "T", description = "Stop after this long, such as 20s or 10m.")
    private @Nullable Duration duration;

    @Option(
            names = "--buffer",
            paramLabel = "T",
            defaultValue = "250ms",
            description = "Signal that the sample ring holds. Default: ${DEFAULT-VALUE}.")
    private Duration buffer;

    @Option(
            names = "--warm-up",
            paramLabel = "T",
            defaultValue = "8s",
            description = "Longest time spent on compiling before samples count. Default: ${DEFAULT-VALUE}.")
    private Duration warmUp;

    @Option(names = "--archive", description = "Keep the packets' channel responses in DIR/archive, for reanalysis.")
    private boolean archive;

    @Mixin
    private ProcessingOptions processing = new ProcessingOptions();

    @Mixin
    private CalibrationOptions calibrationOptions = new CalibrationOptions();

    @Mixin
    private RadioOptions radioOptions = new RadioOptions();

    RunCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration written = SiteFile.readConfiguration(config);
        Configuration configuration = written.withSite(processing.apply(written.site()))
                .withArchive(archive || written.archive().enabled());
        if (replay != null) {
            runReplay(configuration, replay);
        } else if (loop || startAt != null) {
            throw new BadInputException(
                    (loop ? "--loop repeats" : "--start-at times") + " a capture; give one with --replay");
        } else {
            runRadio(configuration);
        }
        return ExitCode.OK;
    }

    private Map<String, Output> outputs(
            Configuration configuration, Receiver receiver, Daemon daemon, RunRecords records) throws IOException {
        Map<String, Output> outputs = records.outputs();
        Services services = configuration.services();
        Optional<KafkaSettings> kafka = services.fusion().kafka();
        if (kafka.isPresent()) {
            outputs.put("kafka", AddOn.find().publisher(kafka.get(), dataDir, daemon.meters()));
        }
        // With a broker the site's positions are the fused ones, and fuse publishes them.
        Configuration own = kafka.isPresent() ? configuration.withServices(services.withoutMqtt()) : configuration;
        outputs.put("live", daemon.publish(own, dataDir, receiver.id(), Optional.empty()));
        return outputs;
    }

    private void runRadio(Configuration configuration) throws IOException, InterruptedException {
        Receiver receiver = radioOptions.receiver(configuration);
        RadioPlan radio = new RadioPlan(configuration, receiver);
        try (Daemon daemon = new Daemon(listen, configuration.services().http());
                RadioSource source = new RadioSource(radio, HostClock.SYSTEM)) {
            CalibrationFiles files = calibrationOptions.files();
            CalibrationLoop calibration =
                    CalibrationLoop.forRadio(files, configuration, receiver, source::openedAtSample);
            PipelinePlan plan = PipelinePlan.live(configuration.site(), receiver, source.channels(), buffer)
                    .withCorrection(calibration.correction());
            StartupLog.write("receiving from " + radio.deviceArgs() + " into " + dataDir, plan);
            // Settings that can never work end the command here, before any results are touched. An absent radio does
            // not.

            RadioWatch watch = new RadioWatch(source);
            watch.open(stop);
            watch.losses().forEach((cause, lost) -> daemon.meters().sourceLoss(cause, lost::getAsLong));
            watch.bind(daemon.meters());
            calibration.bind(daemon.meters());
            daemon.watchDriver(watch::attempts);
            try (ResultFolder folder = ResultFolder.rotating(dataDir, configuration.outputs());
                    RunRecords records =
                            RunRecords.live(folder, Arguments.words(spec), configuration, files.sources())) {
                Map<String, Output> outputs = outputs(configuration, receiver, daemon, records);
                RadioWarmUp.run(plan, warmUp, stop);
                Job job = daemon.prepare(records.attach(plan, source::openedAtSample), source, outputs);
                records.watch(daemon.meters(), job.monitor());
                Deadline deadline = new Deadline(duration, stop);
                job.run(() -> {
                    watch.look();
                    calibration.look();
                    return deadline.getAsBoolean();
                });
            } finally {
                watch.end();
            }
        }
    }

    private void runReplay(Configuration configuration, Path replay) throws IOException, InterruptedException {
        Site site = configuration.site();
        Receiver receiver =
                radioOptions.named() ? radioOptions.receiver(configuration) : Captures.receiver(site, replay);
        double rateHz = receiver.sampleRateHz();
        CalibrationFiles files = calibrationOptions.files();
        CalibrationLoop calibration = CalibrationLoop.forReplay(files, configuration, receiver);
        try (SigmfCapture capture = SigmfCapture.open(replay, receiver);
                Daemon daemon = new Daemon(listen, configuration.services().http());
                ResultFolder folder = ResultFolder.rotating(dataDir, configuration.outputs());
                RunRecords records = RunRecords.live(folder, Arguments.words(spec), configuration, files.sources())) {
            PipelinePlan plan = PipelinePlan.live(site, receiver, capture.channels(), buffer)
                    .withCorrection(calibration.correction());
            StartupLog.write("replaying " + replay + (loop ? " in a loop" : "") + " into " + dataDir, plan);
            Map<String, Output> outputs = outputs(configuration, receiver, daemon, records);
            try (SigmfCapture rehearsal = SigmfCapture.open(replay, receiver)) {
                WarmUp.run(plan, new RepeatedCapture(rehearsal, RepeatedCapture.FOREVER, rateHz), warmUp, stop);
            }
            PacedSource source = new PacedSource(
                    new RepeatedCapture(capture, loop ? RepeatedCapture.FOREVER : 1, rateHz),
                    rateHz,
                    MOST_LATE.toNanos(),
                    HostClock.SYSTEM);
            awaitStart(PREPARING);
            Job job = daemon.prepare(records.attach(plan, () -> 0), source, outputs);
            records.watch(daemon.meters(), job.monitor());
            Captures.watch(capture, job.monitor());
            job.monitor().warnOf(source::slips, "The capture cannot be read at its sample rate. Schedule slips");
            daemon.meters().counter("replay.slips", "Times the replay fell a second behind", source::slips);
            calibration.bind(daemon.meters());
            awaitStart(Duration.ZERO);
            if (startAt != null && !stop.raised()) {
                source.startAt(startAt);
            }
            Deadline deadline = new Deadline(duration, stop);
            job.run(() -> {
                calibration.look();
                return deadline.getAsBoolean();
            });
        }
    }

    private void awaitStart(Duration lead) throws InterruptedException {
        if (startAt != null && Instant.now().isAfter(startAt.plus(MOST_LATE))) {
            throw new BadInputException(
                    "--start-at " + startAt + " passed while starting; allow more time, or shorten --warm-up");
        }
        while (startAt != null && !stop.raised() && Instant.now().plus(lead).isBefore(startAt)) {
            Thread.sleep(5);
        }
    }
}
