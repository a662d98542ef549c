package io.scatterloc.cli;

import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.formats.calibration.CalibrationFile;
import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.archive.ArchiveFolder;
import io.scatterloc.receiver.archive.ArchiveReader;
import io.scatterloc.receiver.archive.CfrArchive;
import io.scatterloc.receiver.calibration.CalibrationFiles;
import io.scatterloc.receiver.calibration.Calibrator;
import io.scatterloc.receiver.calibration.Solution;
import io.scatterloc.receiver.monitor.StartupLog;
import io.scatterloc.receiver.offline.CaptureRecording;
import io.scatterloc.receiver.pipeline.Journal;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description = "Learn the channels, the array's axis and the room from whatever tags were heard.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class CalibrateCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(CalibrateCommand.class);
    private static final double SAME_PLACE_M = 0.02;

    private final StopSignal stop;

    /** The surveyed tags whose heights the fit is to find. */
    private final Set<String> heightless = new HashSet<>();

    @Spec
    private CommandSpec spec;

    @Option(names = "--config", required = true, paramLabel = "SITE", description = "The site file.")
    private Path config;

    @Option(
            names = "--tags",
            paramLabel = "TAGS.csv",
            description = "Surveyed places of any tags at rest: tag,x,y[,z]. None are needed.")
    private @Nullable Path tags;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The calibration file to write.")
    private Path out;

    @Option(names = "--overwrite", description = "Replace that file if it exists.")
    private boolean overwrite;

    @Mixin
    private CaptureOptions captureOptions = new CaptureOptions();

    @Parameters(arity = "1..*", paramLabel = "CAPTURE", description = "A SigMF capture, raw files, or an archive.")
    private List<Path> paths;

    CalibrateCommand(StopSignal stop) {
        this.stop = stop;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = SiteFile.readConfiguration(config);
        Map<String, Point> places = places(configuration);
        CalibrationFile.checkWritable(out, overwrite);
        Optional<Survey> survey = paths.size() == 1 && ArchiveFolder.isArchive(paths.get(0))
                ? fromArchive(configuration.site(), places)
                : fromCapture(configuration, places);
        if (survey.isEmpty()) {
            LOG.warn("Stopped before the end of the input; no calibration was written");
            return ExitCode.SOFTWARE;
        }
        Solution solution = Calibrator.solve(survey.get(), EnumSet.allOf(EstimatorSettings.Method.class));
        CalibrationFile.write(solution.calibration(), out, overwrite);
        CalibrationReport.print(
                configuration.site(), solution, spec.commandLine().getOut());
        solution.warnings().forEach(warning -> LOG.warn("{}", warning));
        CalibrationReport.unheardTransmitters(configuration.site(), solution)
                .forEach(id -> LOG.warn(
                        "Transmitter {} was not heard, so nothing was learned about it; check that it is on", id));
        LOG.info("Wrote {}", out);
        return ExitCode.OK;
    }

    /** Phases hold for one open of the radio, so the open with the most packets is used alone. If there are surveyed tags, only theirs count. */
    private Optional<Survey> fromArchive(Site site, Map<String, Point> places) throws IOException {
        CfrArchive archive = CfrArchive.openOne(paths.get(0), site);
        LOG.info("{}: calibrating from {} into {}", StartupLog.version(), paths.get(0), out);
        Survey current = new Survey(site, archive.receiver(), places, heightless);
        Survey best = current;
        int opens = 0;
        int bestRun = 0;
        long packets = 0;
        long most = 0;
        try (ArchiveReader reader = archive.read()) {
            for (ArchiveReader.Entry entry = reader.next(); entry != null && !stop.raised(); entry = reader.next()) {
                if (entry.newOpen()) {
                    current = new Survey(site, archive.receiver(), places, heightless);
                    packets = 0;
                    opens++;
                }
                String tag = entry.packet().seen().tag();
                current.add(tag, entry.responses());
                packets += places.isEmpty() || places.containsKey(tag) ? 1 : 0;
                if (packets >= most) {
                    most = packets;
                    best = current;
                    bestRun = entry.run();
                }
            }
        }
        if (opens > 1) {
            LOG.warn(
                    "The archive spans {} opens of the radio; using the one with the most packets to learn from, {} in run {}",
                    opens,
                    most,
                    bestRun);
        }
        return stop.raised() ? Optional.empty() : Optional.of(best);
    }

    private Optional<Survey> fromCapture(Configuration configuration, Map<String, Point> places)
            throws IOException, InterruptedException {
        try (CaptureRecording capture =
                new CaptureRecording(captureOptions.one(paths), configuration, new CalibrationFiles(List.of()), 1)) {
            Survey survey = new Survey(configuration.site(), capture.receiver(), places, heightless);
            Journal journal =
                    new Journal(1, interval -> {}, (seen, packet, raw, applied) -> survey.add(seen.tag(), packet));
            Totals totals = capture.run(
                    "calibrating from " + paths.get(0) + " into " + out,
                    plan -> plan.withJournal(journal),
                    Step.DECODE,
                    Map.of(),
                    stop);
            return totals.complete() ? Optional.of(survey) : Optional.empty();
        }
    }

    /** The site's reference tags are surveyed tags too. */
    private Map<String, Point> places(Configuration configuration) {
        Map<String, Point> places = new LinkedHashMap<>();
        Area area = configuration.site().area();
        if (tags != null) {
            // A height that the file does not give is read as NaN.
            SurveyedTags.read(tags, configuration.site().tag(), Double.NaN).forEach((tag, place) -> {
                boolean missing = Double.isNaN(place.z());
                double usualM = configuration
                        .referenceTags()
                        .getOrDefault(tag, area.min())
                        .z();
                places.put(tag, missing ? new Point(place.x(), place.y(), usualM) : place);
                if (missing
                        && area.solvesHeight()
                        && !configuration.referenceTags().containsKey(tag)) {
                    heightless.add(tag);
                }
            });
        }
        if (!heightless.isEmpty()) {
            LOG.info(
                    "{} gives no z for {} of its tags, so their heights are found within area.heights_m",
                    tags,
                    heightless.size());
        }
        configuration.referenceTags().forEach((tag, place) -> {
            Point listed = places.put(tag, place);
            if (listed != null && listed.distanceTo(place) > SAME_PLACE_M) {
                throw new BadInputException("tag " + tag + " has one place in " + tags
                        + " and another among the reference_tags of " + config + "; correct one of them");
            }
        });
        return places;
    }
}
