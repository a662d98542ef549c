package io.scatterloc.cli;

import io.scatterloc.dsp.likelihood.LinkTables;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.CalibrationLoop;
import io.scatterloc.receiver.calibration.Recalibration;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Reception;
import io.scatterloc.receiver.service.RunRecords;
import io.scatterloc.receiver.service.Service;
import io.scatterloc.receiver.service.SiteSource;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.PacedSource;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Run the daemon on a simulated site, let it calibrate itself, and score it against the truth.",
        footer = {
            "The default room is office, or sparse for a site file without heights.",
            "A quarter of the tags walk, unless --speed or --idle-tags is given.",
            "The locator is direct, unless --config, --estimator or --as-published is given."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the options with defaults
final class DemoCommand extends Subcommand {

    @Option(
            names = "--duration",
            paramLabel = "T",
            defaultValue = "20s",
            description = "In wall time. Default: ${DEFAULT-VALUE}.")
    private Duration duration;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "For the map, the API, metrics and health. Default: " + Service.DEFAULT_ADDRESS
                    + ", or else any free port.")
    private @Nullable InetSocketAddress listen;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Keep the history, and the line files, in this folder.")
    private @Nullable Path dataDir;

    @Option(names = "--config", paramLabel = "SITE", description = "A site file to simulate. Default: the paper's lab.")
    private @Nullable Path config;

    @Mixin
    private ScenarioOptions scenarioOptions = new ScenarioOptions(DemoSite.ROOM, DemoSite.TAGS);

    @Mixin
    private ProcessingOptions processing = new ProcessingOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Predicate<String> given = spec.commandLine().getParseResult()::hasMatchedOption;
        Optional<SiteSource> file =
                Optional.ofNullable(config).map(path -> SiteSource.listening(path, this::withFlags, stop()));
        Configuration written = file.map(SiteSource::read).orElseGet(() -> withFlags(Configuration.of(testbed(given))));
        Site site = written.site();
        Receiver receiver = site.receivers().get(0);
        boolean learns = written.learn() && site.waveform().subcarriers() <= LinkTables.MOST_TONES;
        Simulation simulation = new Simulation(DemoSite.scenario(scenarioOptions.builder(site), site, given, learns));
        Configuration configuration = config == null ? written.withServices(DemoSite.services(simulation)) : written;
        CalibrationFiles none = new CalibrationFiles(List.of());
        DemoComparison comparison = new DemoComparison(simulation, site, receiver);
        try (SampleSource source =
                        new PacedSource(simulation.source(receiver), receiver.sampleRateHz(), 0, HostClock.SYSTEM);
                DemoFolder scratch = new DemoFolder();
                Service service = listen(configuration.services().http());
                ResultFolder folder = dataDir == null ? null : ResultFolder.open(dataDir, Earlier.SET_ASIDE);
                RunRecords records = folder == null
                        ? null
                        : RunRecords.live(folder, Arguments.words(spec), configuration, Map.of())) {
            // What is learned of simulated hardware stays out of the user's folder, where a later run would start from
            // it.
            CalibrationLoop calibration = CalibrationLoop.forReplay(none, configuration, receiver, scratch.path());
            Watch learning = new Recalibration(calibration, none);
            // The simulator is usually slower than a radio and has no schedule to miss, so the pipeline may make it
            // wait.
            PipelinePlan plan = PipelinePlan.lossless(site, receiver)
                    .withCorrection(calibration.correction())
                    .withTap(comparison);
            StartupLog.write("demo on a SIMULATED signal", plan);
            DemoConsole console = new DemoConsole(simulation, comparison.score(), stdout());
            Map<String, Output> outputs = new LinkedHashMap<>(Map.of("console", console));

            if (records != null) {
                outputs.putAll(records.outputs());
            }
            console.begin(service.url());
            Reception ended = service.run(
                    new Service.Publication(
                            configuration,
                            dataDir == null ? scratch.path() : dataDir,
                            receiver.id(),
                            outputs,
                            Optional.of(console::truth),
                            file),
                    Reception.of(
                            records == null ? plan : records.attach(plan, () -> 0),
                            () -> source,
                            records == null ? List.of(learning) : List.of(learning, records)),
                    duration,
                    stop());
            console.end(ended.signalSeconds(), ended.wallSeconds());
            return ExitCode.OK;
        }
    }

    private Configuration withFlags(Configuration written) {
        return written.withSite(processing.apply(written.site())).withArchive(false);
    }

    /** The direct locator would ignore a flag that asks for one of the paper's methods, so such a flag keeps IRLS. */
    private Site testbed(Predicate<String> given) {
        Site site = scenarioOptions.testbed();
        return given.test("--estimator") || given.test("--as-published")
                ? site
                : site.withProcessing(site.processing().with(LocatorSettings.Method.DIRECT));
    }

    private Service listen(HttpSettings http) {
        if (listen != null) {
            return new Service(listen, http);
        }
        InetSocketAddress usual = Arguments.address(Service.DEFAULT_ADDRESS);
        try {
            return new Service(usual, http);
        } catch (BadInputException taken) {
            return new Service(new InetSocketAddress(usual.getAddress(), 0), http);
        }
    }
}
