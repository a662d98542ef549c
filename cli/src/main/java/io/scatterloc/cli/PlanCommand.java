package io.scatterloc.cli;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.simulator.Room;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import io.scatterloc.tools.planning.Conditions;
import io.scatterloc.tools.planning.Layout;
import io.scatterloc.tools.planning.Plan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "plan",
        description = "Foretell a layout's accuracy in simulated rooms, and suggest where to mount the radios.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class PlanCommand extends Subcommand {
    @Option(
            names = "--config",
            required = true,
            paramLabel = "SITE",
            description = "A site file. Repeat it to compare several; the suggestions are for the first.")
    private List<Path> configs;

    @Option(
            names = "--room",
            required = true,
            paramLabel = "KIND",
            description = "Multipath: free, sparse or hall, or the building office, lab or plant.")
    private Room room;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Folder for plan.html and plan.json.")
    private Path out;

    @Option(names = "--overwrite", description = "Replace an earlier report.")
    private boolean overwrite;

    @Option(
            names = "--locator",
            paramLabel = "NAME",
            description = "Plan for ${COMPLETION-CANDIDATES}. Default: as in the site file, else irls.")
    private LocatorSettings.@Nullable Method locator;

    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            description =
                    "Range and angle by ${COMPLETION-CANDIDATES}, unless the locator is direct. Default: as in the site file, else jrac.")
    private EstimatorSettings.@Nullable Method estimator;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description = "For one tone, antenna and bit on the reference link. Default: ${DEFAULT-VALUE}.")
    private double snrDb = 5;

    @Option(
            names = "--rooms",
            paramLabel = "N",
            description = "Random rooms for each figure. Default: ${DEFAULT-VALUE}.")
    private int rooms = 12;

    @Option(names = "--seed", paramLabel = "N", description = "Fixes everything random. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(names = "--no-suggestions", description = "Do not look for a better layout.")
    private boolean noSuggestions;

    @Override
    public Integer call() throws IOException {
        Plan plan = new Plan(
                configs.stream().map(this::layout).toList(), new Conditions(room, rooms, snrDb, seed), !noSuggestions);
        return ReportJob.run(
                this,
                (progress, folder) -> plan.run(progress),
                new ReportFolder(out, Plan.FILES, overwrite),
                out.resolve(Plan.PAGE));
    }

    /** A layout goes by its file's name, or by its whole path if another has that name. */
    private Layout layout(Path file) {
        Configuration configuration = SiteFile.readConfiguration(file);
        Processing chosen = configuration.site().processing();
        chosen = estimator == null ? chosen : chosen.with(estimator);
        chosen = locator == null ? chosen : chosen.with(locator);
        Path name = file.getFileName();
        boolean alone = configs.stream().filter(other -> other.endsWith(name)).count() == 1;
        return new Layout(
                String.valueOf(alone ? name : file),
                configuration.withSite(configuration.site().withProcessing(chosen)));
    }
}
