package io.scatterloc.cli;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.simulator.Room;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import io.scatterloc.tools.evaluation.study.Study;
import io.scatterloc.tools.evaluation.survey.Comparison;
import io.scatterloc.tools.evaluation.survey.Survey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        description = "Repeat the paper's simulation study, or score results or an archive against surveyed tags.")
final class EvaluateCommand extends Subcommand {
    private static final List<String> STUDY_OPTIONS =
            List.of("--trials", "--seed", "--room", "--idle-tags", "--as-published", "--timing");

    private static final List<String> ARCHIVE_OPTIONS = List.of("--calibration", "--pool", "--positions");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Folder for the CSV files and the HTML report. Default with --results: that folder.")
    private @Nullable Path out;

    @Option(names = "--overwrite", description = "Replace an earlier report.")
    private boolean overwrite;

    @Option(names = "--trials", paramLabel = "N", description = "Rooms of 25 tags each. Default: ${DEFAULT-VALUE}.")
    private int trials = 10;

    @Option(names = "--seed", paramLabel = "N", description = "Fixes everything random. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(
            names = "--room",
            paramLabel = "NAME",
            description = "Multipath: free, sparse or hall. Default: sparse, the paper's three paths a leg.")
    private Room room = Room.SPARSE;

    @Option(
            names = "--idle-tags",
            paramLabel = "N",
            description = "Also locate among this many tags that only reflect; 0 skips it. Default: ${DEFAULT-VALUE}.")
    private int idleTags = 100;

    @Option(names = "--as-published", description = "Run the paper's algorithms as printed, with no improvement.")
    private boolean asPublished;

    @Option(
            names = "--timing",
            paramLabel = "T",
            description = "How long each method is warmed up, and then timed. Default: 500ms.")
    private Duration timing = Duration.ofMillis(500);

    @Option(names = "--results", paramLabel = "DIR", description = "Score this output folder instead of simulating.")
    private @Nullable Path results;

    @Option(
            names = "--tags",
            paramLabel = "TAGS.csv",
            description = "With --results or an archive: the surveyed tags, as tag,x,y and perhaps z.")
    private @Nullable Path tags;

    @Option(
            names = "--config",
            paramLabel = "SITE",
            description = "The site file, for an archive. With --results, it has ranges and angles scored too.")
    private @Nullable Path config;

    @Option(names = "--pool", paramLabel = "N", description = "With an archive: locate from a tag's last N packets.")
    private int pool = 1;

    @Option(
            names = "--positions",
            paramLabel = "FILE",
            description =
                    "With an archive: your own positions, as JSON lines or CSV, to rank beside the methods. May be repeated.")
    private List<Path> positions = new ArrayList<>();

    @Mixin
    private CalibrationOptions calibration = new CalibrationOptions();

    @Parameters(arity = "0..1", paramLabel = "ARCHIVE", description = "Score every estimator and locator on this.")
    private @Nullable Path archive;

    @Override
    public Integer call() throws IOException {
        if (archive != null) {
            if (config == null || tags == null || out == null || results != null) {
                throw new BadInputException(
                        "an archive is scored with --config SITE, --tags TAGS.csv and --out DIR, and without --results");
            }
            refuse(STUDY_OPTIONS, " belongs to the simulation study; leave it out with an archive");
            return report(
                    new ArchiveScore(archive, config, tags, positions, calibration, pool)::run,
                    out,
                    Comparison.FILES,
                    Comparison.PAGE);
        }
        refuse(ARCHIVE_OPTIONS, " is for scoring an archive; name one, or leave it out");
        if (results == null && tags == null) {
            if (out == null) {
                throw new BadInputException(
                        "give --out DIR for the simulation study, or --results DIR and --tags TAGS.csv for a score");
            }
            refuse(List.of("--config"), " is for scoring an archive or --results; name one, or leave it out");
            Study study = new Study(trials, seed, room, idleTags, asPublished, timing);
            return report((progress, folder) -> study.run(progress), out, Study.FILES, Study.PAGE);
        }
        if (results == null || tags == null) {
            throw new BadInputException("a score needs both --results DIR and --tags TAGS.csv");
        }
        refuse(STUDY_OPTIONS, " belongs to the simulation study; leave it out with --results");
        Survey survey = new Survey(results, tags, Optional.ofNullable(config).map(SiteFile::read));
        return report(survey::run, out == null ? results : out, Survey.FILES, Survey.PAGE);
    }

    private void refuse(List<String> options, String reason) {
        for (String option : options) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw new BadInputException(option + reason);
            }
        }
    }

    private int report(ReportJob.Job job, Path folder, List<String> files, String page) throws IOException {
        return ReportJob.run(this, job, new ReportFolder(folder, files, overwrite), folder.resolve(page));
    }
}
