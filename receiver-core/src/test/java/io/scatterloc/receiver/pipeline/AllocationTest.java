package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Samples and frames are never allocated. A packet's results are, since they outlive its slot in the ring. */
class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int STRETCH_PACKETS = 20;
    private static final int MOST_STRETCHES = 40;
    private static final Map<String, Long> MOST_BYTES_PER_PACKET =
            Map.of("carrier", 0L, "channelise", 0L, "decode", 0L, "locate", 24_000L, "report", 6_000L);

    /** A kernel allocates until it is compiled, and an echo model when first met, so the best stretch of packets counts. */
    @ParameterizedTest
    @EnumSource(names = {"IRLS", "DIRECT"})
    void eachStageAllocatesNoMoreThanItsBoundForAPacket(LocatorSettings.Method locator)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        Site site = SmallSite.SITE.withProcessing(SmallSite.SITE.processing().with(locator));
        Scenario scenario = Scenario.builder(site)
                .seed(3)
                .tags(10)
                .seconds(MOST_STRETCHES * STRETCH_PACKETS * 0.003 + 1)
                .windowSeconds(0.03)
                .build();
        Tally tally = new Tally();
        try (var source = new Simulation(scenario).source(SmallSite.RECEIVER)) {
            Pipeline pipeline = new Pipeline(PipelinePlan.lossless(site, SmallSite.RECEIVER), source, notice -> {
                if (notice instanceof Report) {
                    tally.count();
                }
            });
            pipeline.start();
            try {
                Map<String, Long> least = tally.done.get(5, TimeUnit.MINUTES);
                assertThat(least).containsOnlyKeys(MOST_BYTES_PER_PACKET.keySet());
                least.forEach((stage, bytes) ->
                        assertThat(bytes).as("%s of %s", stage, least).isBetween(0L, MOST_BYTES_PER_PACKET.get(stage)));
            } finally {
                pipeline.halt(Duration.ofSeconds(10));
            }
        }
    }

    /** It runs on the last stage's thread, and leaves out what it allocates itself. */
    private static final class Tally {
        final CompletableFuture<Map<String, Long>> done = new CompletableFuture<>();
        private final Map<String, Long> least = new HashMap<>();
        private final Set<Thread> strangers = Thread.getAllStackTraces().keySet();
        private Map<String, Long> before = Map.of();
        private int packets;

        void count() {
            if (++packets % STRETCH_PACKETS != 0) {
                return;
            }
            Map<String, Long> now = allocated();
            before.forEach((stage, bytes) -> least.merge(stage, (now.get(stage) - bytes) / STRETCH_PACKETS, Math::min));
            boolean met = !least.isEmpty()
                    && least.keySet().stream().allMatch(stage -> least.get(stage) <= MOST_BYTES_PER_PACKET.get(stage));
            if (met || packets == MOST_STRETCHES * STRETCH_PACKETS) {
                done.complete(Map.copyOf(least));
            }
            before = now;
            before.put("report", THREADS.getCurrentThreadAllocatedBytes());
        }

        private Map<String, Long> allocated() {
            Map<String, Long> bytes = new HashMap<>();
            long own = THREADS.getCurrentThreadAllocatedBytes();
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                String stage = thread.getName().replaceFirst("-\\d+$", "");
                if (MOST_BYTES_PER_PACKET.containsKey(stage) && !strangers.contains(thread)) {
                    bytes.merge(stage, THREADS.getThreadAllocatedBytes(thread.getId()), Long::sum);
                }
            }
            bytes.put("report", own);
            return bytes;
        }
    }
}
