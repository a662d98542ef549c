package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.CaptureFiles;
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
import io.scatterloc.receiver.calibration.Recalibration;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Captures;
import io.scatterloc.receiver.service.Input;
import io.scatterloc.receiver.service.RadioInput;
import io.scatterloc.receiver.service.Reception;
import io.scatterloc.receiver.service.ReplayInput;
import io.scatterloc.receiver.service.RunRecords;
import io.scatterloc.receiver.service.Service;
import io.scatterloc.receiver.service.SiteSource;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.simulator.WarmUpSignal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the daemon on the radio, or on a capture paced at its sample rate.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options and those with defaults
final class RunCommand extends Subcommand {

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(names = "--replay", arity = "1..*", paramLabel = "CAPTURE", description = "A SigMF capture, or raw files.")
    private @Nullable List<Path> replayed;

    @Mixin
    private CaptureOptions captureOptions = new CaptureOptions();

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
            defaultValue = Service.DEFAULT_ADDRESS,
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
            defaultValue = "15s",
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

    /** Whether the site file named a Kafka broker at the start, which a reload does not change. */
    private @Nullable Boolean fused;

    @Override
    public Integer call() throws IOException, InterruptedException {
        SiteSource source = SiteSource.listening(config, this::withFlags, stop());
        Configuration configuration = source.read();
        CaptureFiles replay = replayed == null ? null : captureOptions.one(replayed);
        if (replay == null && (loop || startAt != null)) {
            throw new BadInputException(
                    (loop ? "--loop repeats" : "--start-at times") + " a capture; give one with --replay");
        }
        Site site = configuration.site();
        Receiver receiver = replay == null || radioOptions.named()
                ? radioOptions.receiver(configuration)
                : Captures.receiver(site, replay);
        try (Input input = replay == null
                        ? new RadioInput(
                                new RadioPlan(configuration, receiver), warmUp, () -> WarmUpSignal.of(site, receiver))
                        : new ReplayInput(replay, receiver, loop, startAt, warmUp);
                Service service = new Service(listen, configuration.services().http())) {
            service.answerIn(dataDir, configuration);
            CalibrationFiles files = calibrationOptions.files();
            CalibrationLoop calibration = replay == null
                    ? CalibrationLoop.forRadio(files, configuration, receiver, dataDir, input::openedAtSample)
                    : CalibrationLoop.forReplay(files, configuration, receiver, dataDir);
            PipelinePlan plan = PipelinePlan.live(site, receiver, input.source().channels(), buffer)
                    .withCorrection(calibration.correction());
            StartupLog.write(input.describe() + " into " + dataDir, plan);
            input.beginWarmUp(plan, stop());
            input.open(stop());
            try (ResultFolder folder = ResultFolder.rotating(dataDir, configuration.outputs());
                    RunRecords records =
                            RunRecords.live(folder, Arguments.words(spec), configuration, files.sources())) {
                service.run(
                        publication(configuration, receiver, records.outputs(), source),
                        Reception.of(
                                records.attach(plan, input::openedAtSample),
                                input,
                                List.of(new Recalibration(calibration, files), records)),
                        duration,
                        stop());
            }
        }
        return ExitCode.OK;
    }

    private Configuration withFlags(Configuration written) {
        Services services = written.services();
        if (fused == null) {
            fused = services.fusion().kafka().isPresent();
        }
        // With a broker the site's positions are the fused ones, and fuse publishes them.
        return written.withSite(processing.apply(written.site()))
                .withArchive(archive || written.archive().enabled())
                .withServices(fused ? services.withoutMqtt() : services);
    }

    private Service.Publication publication(
            Configuration configuration, Receiver receiver, Map<String, Output> outputs, SiteSource source)
            throws IOException {
        Services services = configuration.services();
        Optional<KafkaSettings> kafka = services.fusion().kafka();
        if (kafka.isPresent()) {
            outputs.put("kafka", AddOn.find().publisher(configuration.site(), kafka.get(), dataDir));
        }
        return new Service.Publication(
                configuration, dataDir, receiver.id(), outputs, Optional.empty(), Optional.of(source));
    }
}
