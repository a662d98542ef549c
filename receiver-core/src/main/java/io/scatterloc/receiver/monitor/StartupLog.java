package io.scatterloc.receiver.monitor;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.Words;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The lines that say what has started, with which settings. */
public final class StartupLog {
    private static final Logger LOG = LoggerFactory.getLogger(StartupLog.class);

    private StartupLog() {}

    public static String version() {
        return "scatterloc " + release();
    }

    /** From the jar's manifest. */
    static String release() {
        String version = StartupLog.class.getPackage().getImplementationVersion();
        return version == null ? "(unpackaged)" : version;
    }

    public static void write(String job, PipelinePlan plan) {
        Site site = plan.site();
        SamplingPlan sampling = SamplingPlan.of(site, plan.receiver());
        Kernels kernels = Kernels.best();
        LOG.info("{}: {}", version(), job);
        LOG.info(String.format(
                Locale.ROOT,
                "Site: %d transmitters of %d tones at %.3f MHz, packets of %d bits; receiver %s, %d elements, %.3f MS/s",
                site.transmitters().size(),
                site.waveform().subcarriers(),
                site.waveform().centerHz() / 1e6,
                new PacketLayout(site.tag()).bits(),
                plan.receiver().id(),
                plan.receiver().array().elements(),
                sampling.sampleRateHz() / 1e6));
        LOG.info(String.format(
                Locale.ROOT,
                "Processing: fold %d, FFT %d, estimator %s, locator %s, %d workers, %.0f ms of buffer; Java %s, %s",
                sampling.fold(),
                sampling.periodSamples(),
                Words.of(site.processing().estimator().method()),
                Words.of(site.processing().locator().method()),
                plan.workers(),
                plan.bufferSeconds() * 1e3,
                Runtime.version().feature(),
                kernels.description()));
        if (!kernels.vectorised()) {
            LOG.warn("Using the scalar kernels, which are several times slower. The vector kernels need a CPU with"
                    + " SIMD and java --add-modules jdk.incubator.vector, as bin/scatterloc passes it");
        }
    }
}
