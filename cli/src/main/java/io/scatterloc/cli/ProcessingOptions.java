package io.scatterloc.cli;

import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.monitor.LogSetup;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The options of every command that runs the pipeline. */
final class ProcessingOptions {
    private static final Logger LOG = LoggerFactory.getLogger(ProcessingOptions.class);

    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            description = "Range and angle by ${COMPLETION-CANDIDATES}. Default: as in the site file, else jrac.")
    private EstimatorSettings.@Nullable Method estimator;

    @Option(
            names = "--locator",
            paramLabel = "NAME",
            description = "Position by ${COMPLETION-CANDIDATES}. Default: as in the site file, else irls.")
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
        Processing chosen = site.processing().withAsPublished(asPublished).withPool(pool);
        chosen = estimator == null ? chosen : chosen.with(estimator);
        chosen = locator == null ? chosen : chosen.with(locator);
        LocatorSettings.Method method = chosen.locator().method();
        if (method.input() == LocatorSettings.Input.LIKELIHOODS) {
            if (estimator != null) {
                LOG.warn("--estimator has no effect: the {} locator takes likelihoods, not ranges and angles", method);
            }
            if (asPublished) {
                LOG.warn("--as-published does not apply to the {} locator, which is not in the paper", method);
            }
        }
        return site.withProcessing(chosen);
    }
}
