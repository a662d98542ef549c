package io.scatterloc.cli;

import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.monitor.LogSetup;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs the pipeline. */
final class ProcessingOptions {
    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            description =
                    "Range and angle by jrac, srae, fft2d, music2d or ir-first. Default: as in the site file, else jrac.")
    private EstimatorSettings.@Nullable Method estimator;

    @Option(
            names = "--locator",
            paramLabel = "NAME",
            description = "Position by irls, ml-gradient, ml-grid or direct. Default: as in the site file, else irls.")
    private LocatorSettings.@Nullable Method locator;

    @Option(names = "--as-published", description = "Follow the paper's printed algorithms, with no improvements.")
    private boolean asPublished;

    @Option(names = "--pool", paramLabel = "N", description = "Locate a tag from its last N packets together.")
    private int pool = 1;

    @Option(names = "--log-packets", description = "Log a line for every packet.")
    private boolean logPackets;

    /** Sets the log up, and returns the site with the flags laid over its settings. */
    Site apply(Site site) {
        if (logPackets) {
            LogSetup.logPackets();
        }
        Processing given = site.processing();
        return site.withProcessing(new Processing(
                given.decoder(),
                estimator == null ? given.estimator() : given.estimator().withMethod(estimator),
                locator == null ? given.locator() : given.locator().withMethod(locator),
                asPublished,
                checkedPool(pool)));
    }

    static int checkedPool(int packets) {
        if (packets < 1 || packets > Pool.MOST_PACKETS) {
            throw new BadInputException("--pool is " + packets + "; give 1 to " + Pool.MOST_PACKETS + " packets");
        }
        return packets;
    }
}
