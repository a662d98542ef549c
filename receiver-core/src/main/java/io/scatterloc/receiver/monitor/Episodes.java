package io.scatterloc.receiver.monitor;

import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each level of load shedding, and each kind of interference, as it starts and as it ends. */
final class Episodes {
    private static final Logger LOG = LoggerFactory.getLogger(Episodes.class);
    private static final Duration LOAD_QUIET = Duration.ofSeconds(10);
    private static final Duration INTERFERENCE_QUIET = Duration.ofMinutes(1);

    private final List<Episode> episodes = new ArrayList<>();

    Episodes(Pipeline pipeline) {
        Counts counts = pipeline.counts();
        watch(
                () -> counts.get(Count.SAMPLES_HURRIED),
                LOAD_QUIET,
                "Processing is behind; skipping further cancellation, so some colliding packets will be missed",
                "Cancellation is back in full, after {} samples without");
        watch(
                () -> counts.get(Count.FIXES_SHED),
                LOAD_QUIET,
                "Processing is far behind; locating each tag only once a second",
                "Every packet is located again, after {} fixes were shed");
        watch(
                () -> counts.get(Count.SAMPLES_LOST_RING_FULL),
                LOAD_QUIET,
                "Processing cannot keep up with the signal, and is dropping samples; free some CPU",
                "Every sample is processed again, after {} were dropped");
        watch(
                pipeline.signal()::maskedBlocks,
                INTERFERENCE_QUIET,
                "Narrowband interference in the backscatter band; masking its tones",
                "The narrowband interference has gone, after {} blocks with masked tones");
        watch(
                () -> counts.get(Count.BURST_FRAMES),
                INTERFERENCE_QUIET,
                "Wideband bursts in the backscatter band; masking their frames",
                "The wideband bursts have gone, after {} masked frames");
    }

    void look(long nowNanos) {
        episodes.forEach(episode -> episode.look(nowNanos));
    }

    private void watch(LongSupplier counter, Duration quiet, String start, String end) {
        episodes.add(new Episode(counter, quiet, () -> LOG.warn(start), total -> LOG.info(end, total)));
    }
}
