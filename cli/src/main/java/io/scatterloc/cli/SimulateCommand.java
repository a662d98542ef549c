package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import io.scatterloc.simulator.TruthFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Write a simulated capture for each receiver, with the site file and the truth.",
        footer = "The default room is hall.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class SimulateCommand extends Subcommand {
    private static final Logger LOG = LoggerFactory.getLogger(SimulateCommand.class);
    private static final String SITE_FILE = "site.yaml";
    private static final String AS_BUILT_FILE = "as-built.yaml";
    private static final long PROGRESS_NANOS = Duration.ofSeconds(2).toNanos();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Folder for the files.")
    private Path out;

    @Option(names = "--config", paramLabel = "SITE", description = "The site file. Default: the built-in testbed.")
    private @Nullable Path config;

    @Option(names = "--seconds", paramLabel = "SECONDS", description = "Length. Default: ${DEFAULT-VALUE}.")
    private double seconds = 0.6;

    @Mixin
    private ScenarioOptions scenarioOptions = new ScenarioOptions(Room.HALL, 100);

    @Mixin
    private FlawOptions flaws = new FlawOptions();

    @Override
    public Integer call() throws IOException {
        Site site = flaws.keyed(config == null ? scenarioOptions.testbed() : SiteFile.read(config));
        Scenario scenario =
                flaws.apply(scenarioOptions.builder(site)).seconds(seconds).build();
        Simulation simulation = new Simulation(scenario);
        boolean misplaced = scenario.installation().surveyErrorM() > 0
                || scenario.installation().axisErrorRadians() > 0;
        prepareFolder(site, misplaced);
        Files.writeString(
                out.resolve(SITE_FILE), SiteFile.toYaml(tolerating(site, scenario)), StandardOpenOption.CREATE_NEW);
        for (Receiver receiver : site.receivers()) {
            if (!writeCapture(simulation, receiver)) {
                LOG.warn("Stopped early: {} holds part of a capture and no truth", out);
                return ExitCode.SOFTWARE;
            }
        }
        TruthFiles.write(out, simulation);
        if (misplaced) {
            Files.writeString(
                    out.resolve(AS_BUILT_FILE),
                    SiteFile.toYaml(tolerating(simulation.asBuilt(), scenario)),
                    StandardOpenOption.CREATE_NEW);
        }
        LOG.info("Wrote {} s of simulated signal from {} tags, and the truth, to {}", seconds, scenario.tags(), out);
        return ExitCode.OK;
    }

    /** A site with its clock tolerances widened to the simulated errors. */
    private static Site tolerating(Site site, Scenario scenario) {
        ClockTolerance stated = site.clocks();
        double shiftPpm = scenario.tagPpm() + scenario.tagChirpPpm();
        ClockTolerance clocks = new ClockTolerance(
                widen("transmitter_ppm", stated.transmitterPpm(), scenario.transmitterPpm(), ClockTolerance.MOST_PPM),
                widen("tag_ppm", stated.tagPpm(), shiftPpm, ClockTolerance.MOST_PPM),
                widen("bit_ppm", stated.bitPpm(), scenario.bitPpm(), ClockTolerance.MOST_BIT_PPM));
        Site widened = site.withClocks(clocks);
        try {
            widened.receivers().forEach(receiver -> SamplingPlan.of(widened, receiver));
            return widened;
        } catch (BadInputException e) {
            LOG.warn("{} keeps the site's clocks, so expect lost packets: {}", SITE_FILE, e.getMessage());
            return site;
        }
    }

    private static double widen(String key, double statedPpm, double simulatedPpm, double mostPpm) {
        if (simulatedPpm > mostPpm) {
            LOG.warn(
                    "The simulated error is up to {} ppm, but clocks.{} is at most {}: expect lost packets",
                    simulatedPpm,
                    key,
                    mostPpm);
        }
        return Math.max(statedPpm, Math.min(simulatedPpm, mostPpm));
    }

    /** Finds whatever would stop the job half-way before anything is written. */
    private void prepareFolder(Site site, boolean misplaced) {
        List<String> names = new ArrayList<>(List.of(SITE_FILE, TruthFiles.PACKETS, TruthFiles.TAGS));
        if (misplaced) {
            names.add(AS_BUILT_FILE);
        }
        double bytes = 0;
        for (Receiver receiver : site.receivers()) {
            names.addAll(List.of(receiver.id() + ".sigmf-meta", receiver.id() + ".sigmf-data"));
            bytes += seconds * receiver.sampleRateHz() * receiver.channelCount() * SampleBuffer.BYTES_PER_SAMPLE;
        }
        for (String name : names) {
            if (Files.exists(out.resolve(name))) {
                throw new BadInputException(out + " already holds " + name + "; choose another folder, or remove it");
            }
        }
        try {
            long free = Files.getFileStore(Files.createDirectories(out)).getUsableSpace();
            if (bytes > free) {
                throw new BadInputException(String.format(
                        Locale.ROOT,
                        "the capture needs %.1f GB, and %s has %.1f GB free; lower --seconds",
                        bytes / 1e9,
                        out,
                        free / 1e9));
            }
        } catch (IOException e) {
            throw new BadInputException("cannot make the folder " + out + " (" + e + "); choose another", e);
        }
    }

    private boolean writeCapture(Simulation simulation, Receiver receiver) throws IOException {
        Site site = simulation.scenario().site();
        double rateHz = receiver.sampleRateHz();
        try (SampleSource source = simulation.source(receiver);
                SigmfWriter writer = SigmfWriter.create(
                        out.resolve(receiver.id()),
                        source.channels(),
                        rateHz,
                        site.waveform().centerHz(),
                        "Simulated by scatterloc, seed " + simulation.scenario().seed())) {
            SampleBlock block = new SampleBlock(new SampleBuffer(
                    source.channels(), SamplingPlan.of(site, receiver).blockSamples(), source.layout()));
            long loggedNanos = System.nanoTime();
            while (source.read(block)) {
                writer.write(block);
                if (stop().raised()) {
                    return false;
                }
                if (System.nanoTime() - loggedNanos > PROGRESS_NANOS) {
                    loggedNanos = System.nanoTime();
                    LOG.info("{}: {}%", receiver.id(), Math.round(100 * block.firstSample() / rateHz / seconds));
                }
            }
            return true;
        }
    }
}
