package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets the hot path compiled before samples start to count. Vector code is a hundred times slower until the JIT has
 * reached it, which no ring could ride out. So a throwaway pipeline runs flat out until the compiler falls quiet.
 */
final class WarmUp {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final Duration WINDOW = Duration.ofMillis(400);
    private static final Duration HALT_LIMIT = Duration.ofSeconds(2);
    private static final long QUIET_COMPILER_MILLIS = 40;
    private static final int QUIET_WINDOWS = 2;

    /** The compiler's clock moves only when a method is done, so silence alone may just be one long compilation. */
    private static final double LEAST_SIGNAL_SECONDS = 2;

    private WarmUp() {}

    /** The source should have tags in it, or the code that decodes and locates them stays cold. */
    static void run(PipelinePlan live, SampleSource source, Duration limit, BooleanSupplier stop)
            throws InterruptedException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        if (limit.isZero() || compiler == null || !compiler.isCompilationTimeMonitoringSupported()) {
            return;
        }
        LOG.info("Warming up, for {} s at most", limit.toMillis() / 1e3);
        long startNanos = System.nanoTime();
        Pipeline pipeline = new Pipeline(PipelinePlan.lossless(live.site(), live.receiver()), source, report -> {});
        pipeline.start();
        double speed = 0;
        int quiet = 0;
        try {
            while (quiet < QUIET_WINDOWS && System.nanoTime() - startNanos < limit.toNanos() && !stop.getAsBoolean()) {
                long compiledMillis = compiler.getTotalCompilationTime();
                double signalSeconds = pipeline.signalSeconds();
                if (pipeline.awaitEnd(WINDOW)) {
                    break;
                }
                speed = (pipeline.signalSeconds() - signalSeconds) * 1e3 / WINDOW.toMillis();
                boolean idle = compiler.getTotalCompilationTime() - compiledMillis < QUIET_COMPILER_MILLIS;
                quiet = idle && signalSeconds >= LEAST_SIGNAL_SECONDS ? quiet + 1 : 0;
            }
        } finally {
            pipeline.halt(HALT_LIMIT);
        }
        if (pipeline.failure().isPresent()) {
            throw pipeline.failure().get();
        }
        LOG.info(String.format(
                Locale.ROOT,
                "Warmed up in %.1f s, to %.2fx real time",
                (System.nanoTime() - startNanos) * 1e-9,
                speed));
    }
}
