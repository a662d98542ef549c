package io.scatterloc.receiver.cli;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.outputs.lines.ResultFolder.Earlier;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.service.Daemon;
import io.scatterloc.receiver.service.Job;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.receiver.source.HostClock;
import io.scatterloc.receiver.source.PacedSource;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Run the daemon on a simulated site, and score it against the truth.",
        footer = "The default room is sparse.")
@SuppressWarnings("NullAway.Init") // picocli sets the spec and the options with defaults
final class DemoCommand implements Callable<Integer> {
    private final StopSignal stop;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--duration",
            paramLabel = "T",
            defaultValue = "20s",
            description = "In wall time. Default: ${DEFAULT-VALUE}.")
    private Duration duration;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "For metrics and health. Default: " + Daemon.DEFAULT_ADDRESS + ", or else any free port.")
    private @Nullable InetSocketAddress listen;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Also write the line files, into this folder.")
    private @Nullable Path dataDir;

    @Mixin
    private ScenarioOptions scenarioOptions = new ScenarioOptions(Room.SPARSE, 20);

    @Mixin
    private ProcessingOptions processing = new ProcessingOptions();

    DemoCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Site site = processing.apply(Testbed.site());
        Receiver receiver = site.receivers().get(0);
        Simulation simulation = new Simulation(
                scenarioOptions.builder(site).seconds(Double.POSITIVE_INFINITY).build());
        // The simulator is usually slower than a radio, so the pipeline may make it wait, and it has no schedule to
        // miss.
        PipelinePlan plan = PipelinePlan.lossless(site, receiver);
        try (SampleSource source =
                        new PacedSource(simulation.source(receiver), receiver.sampleRateHz(), 0, HostClock.SYSTEM);
                Daemon daemon = listen();
                ResultFolder folder = dataDir == null ? null : ResultFolder.open(dataDir, Earlier.SET_ASIDE)) {
            StartupLog.write("demo on a SIMULATED signal", plan);
            DemoConsole console = new DemoConsole(simulation, spec.commandLine().getOut());
            Map<String, Output> outputs = new LinkedHashMap<>(Map.of("console", console));
            if (folder != null) {
                outputs.put("files", folder.lines());
            }
            console.begin();
            Job job = daemon.prepare(plan, source, outputs);
            long startNanos = System.nanoTime();
            job.run(new Deadline(duration, stop));
            console.end(job.pipeline().signalSeconds(), (System.nanoTime() - startNanos) * 1e-9);
            return ExitCode.OK;
        }
    }

    private Daemon listen() {
        if (listen != null) {
            return new Daemon(listen);
        }
        InetSocketAddress usual = Arguments.address(Daemon.DEFAULT_ADDRESS);
        try {
            return new Daemon(usual);
        } catch (BadInputException taken) {
            return new Daemon(new InetSocketAddress(usual.getAddress(), 0));
        }
    }
}
