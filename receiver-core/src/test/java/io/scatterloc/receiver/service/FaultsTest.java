package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.Silence;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.StageFailure;
import io.scatterloc.simulator.Outage;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** One tag sends every 50 ms, with the packet's number as its payload, while something goes wrong. */
@Timeout(60)
class FaultsTest {
    private static final double RATE_HZ = Rig.RECEIVER.sampleRateHz();

    private final Rig rig = new Rig(Map.of());
    private final List<Observation> seen = new CopyOnWriteArrayList<>();
    private final Semaphore stuck = new Semaphore(0);

    @AfterEach
    void close() {
        stuck.release(1000);
        rig.close();
    }

    @Test
    void gapsAreCountedAndDecodingResumesWithTheNextPacket() throws Exception {
        run(edited(scenario(6), block -> !between(block, 0.05, 0.1) && !between(block, 0.15, 0.2)), Map.of());
        assertThat(numbers()).containsExactly(0, 2, 4, 5);
        assertThat(rig.metric("gaps_total")).isEqualTo(2);
        assertThat(rig.metric("samples_lost_total{cause=\"source\"}") / RATE_HZ).isCloseTo(0.1, within(0.005));
        assertThat(rig.lines("The source has gaps")).isBetween(1L, 2L); // the first, and the summary at the end
    }

    @Test
    void nothingSlipsWhereTheSampleNumberPassesThirtyTwoBits() throws Exception {
        long offset = (1L << 32) - Math.round(0.077 * RATE_HZ); // within the second packet
        Predicate<SampleBlock> later = block -> {
            block.describe(block.firstSample() + offset, block.samples(), block.gapBefore(), block.epochNanos());
            return true;
        };
        run(edited(scenario(3), later), Map.of());
        assertThat(numbers()).containsExactly(0, 1, 2);
        assertThat(rig.metric("gaps_total")).isZero();
        for (int n = 0; n < 3; n++) {
            assertThat(seen.get(n).startSeconds() - offset / RATE_HZ).isCloseTo(start(n), within(24e-6));
        }
    }

    @Test
    void transmitterThatGoesOffIsMissedAndThenUsedAgain() throws Exception {
        Predicate<SampleBlock> paced = block -> {
            if (between(block, 0.04, 0.045)) {
                await(() -> rig.lines("tx2 found") == 1);
            } else if (between(block, 0.44, 0.45)) {
                await(() -> rig.lines("tx2 lost") == 1);
            }
            return true;
        };
        run(edited(scenario(12).outage(new Outage("tx2", 0.05, 0.45)), paced), Map.of());
        assertThat(numbers()).isEqualTo(IntStream.range(0, 12).boxed().toList());
        assertThat(seen.get(5).links()).hasSize(1);
        assertThat(seen.get(11).links()).hasSize(2);
        assertThat(rig.metric("transmitter_outages_total{tx=\"tx2\"}")).isEqualTo(1);
        assertThat(rig.metric("transmitter_outages_total{tx=\"tx1\"}")).isZero();
        assertThat(rig.lines("tx2 lost")).isEqualTo(1);
        assertThat(rig.lines("tx2 found")).isEqualTo(2);
    }

    @Test
    void deadChannelIsNamedOnceAndTheOthersDecode() throws Exception {
        run(edited(scenario(3), block -> distort(block, 3, value -> 0)), Map.of());
        assertThat(numbers()).containsExactly(0, 1, 2);
        assertThat(rig.metric("channel_dead{channel=\"3\"}")).isEqualTo(1);
        assertThat(rig.metric("channel_dead{channel=\"2\"}")).isZero();
        assertThat(rig.lines("All-zero samples on channel 3")).isEqualTo(1);
    }

    @Test
    void channelFarBelowItsNeighboursCountsAsDead() throws Exception {
        run(edited(scenario(2), block -> distort(block, 1, value -> value / 30)), Map.of());
        assertThat(numbers()).containsExactly(0, 1);
        assertThat(rig.metric("channel_dead{channel=\"1\"}")).isEqualTo(1);
        assertThat(rig.metric("channel_zero_blocks_total{channel=\"1\"}")).isZero();
    }

    @Test
    void clippedChannelIsNamedOnceAndDecodingOutlastsIt() throws Exception {
        IntUnaryOperator overdrive = value -> Math.max(-32768, Math.min(32767, value * 200));
        run(edited(scenario(4), block -> !between(block, 0.05, 0.1) || distort(block, 0, overdrive)), Map.of());
        assertThat(numbers()).contains(0, 2, 3).doesNotHaveDuplicates();
        assertThat(rig.metric("channel_clipped_blocks_total{channel=\"0\"}")).isPositive();
        assertThat(rig.lines("Clipped samples on channel 0")).isEqualTo(1);
    }

    @Test
    void fullAndBlockedOutputsHoldUpNeitherTheOthersNorTheEnd() throws Exception {
        Output full = report -> {
            throw new IOException("No space left on device");
        };
        run(
                edited(scenario(4), any -> true),
                Map.of("files", full, "console", report -> stuck.acquireUninterruptibly()));
        assertThat(numbers()).containsExactly(0, 1, 2, 3);
        assertThat(rig.metric("output_errors_total{output=\"files\"}")).isEqualTo(4);
        assertThat(rig.lines("No space left")).isEqualTo(2); // the first, and the summary at the end
        assertThat(rig.lines("'console' is blocked")).isEqualTo(1);
    }

    @Test
    void outputThatDiesFailsHealthAndEndsTheService() throws Exception {
        Output broken = report -> {
            throw new IllegalStateException("a fault");
        };
        assertThatThrownBy(() -> run(edited(scenario(2), any -> true), Map.of("history", broken)))
                .isInstanceOf(StageFailure.class);
        assertThat(Http.get(rig.service.url() + "/healthz")).startsWith("503 stage 'output history' failed");
    }

    @Test
    void stageThatHangsIsNamedWithItsStack() throws Exception {
        Job job = new Job(
                PipelinePlan.lossless(Rig.SITE, Rig.RECEIVER),
                edited(scenario(2), any -> true),
                new FanOut(Delivery.BEST_EFFORT, Map.of()),
                report -> stuck.acquireUninterruptibly());
        HangWatch hangs = new HangWatch(job.pipeline(), 0);
        BooleanSupplier never = () -> {
            for (int second = 0; second < 12 && stuck.hasQueuedThreads(); second++) {
                hangs.look(rig.nanos.addAndGet(1_000_000_000));
            }
            return false;
        };
        assertThatThrownBy(() -> job.run(never))
                .hasMessage("stage 'report' failed: no progress for 10 s")
                .hasStackTraceContaining("acquireUninterruptibly");
    }

    @Test
    void sourceThatHangsFailsHealth() throws Exception {
        assertThatThrownBy(() -> rig.run(stuckSource(), Map.of(), () -> rig.nanos.addAndGet(1_000_000_000) < 0))
                .isInstanceOf(StageFailure.class);
        assertThat(Http.get(rig.service.url() + "/healthz"))
                .isEqualTo("503 stage 'source' failed: no progress for 30 s\n");
    }

    @Test
    void radioMayStayAwayForAsLongAsItsDriverRetries() {
        Job job = new Job(Rig.PLAN, stuckSource(), new FanOut(Delivery.BEST_EFFORT, Map.of()), report -> {});
        HangWatch hangs = new HangWatch(job.pipeline(), 0);
        long second = 1_000_000_000;
        hangs.watchDriver(() -> Math.min(3600, rig.nanos.get() / second) / 30);
        while (rig.nanos.get() < 3700 * second) {
            hangs.look(rig.nanos.addAndGet(second));
        }
        assertThat(hangs.driverRetrying(Duration.ofSeconds(5))).isTrue();
        assertThat(job.pipeline().failure()).isEmpty();
        while (rig.nanos.get() < 3730 * second) {
            hangs.look(rig.nanos.addAndGet(second));
        }
        assertThat(job.pipeline().failure().orElseThrow()).hasMessage("stage 'source' failed: no progress for 120 s");
    }

    private SampleSource stuckSource() {
        return new Silence(1) {
            @Override
            protected void before(long block) {
                stuck.acquireUninterruptibly();
            }
        };
    }

    private void run(SampleSource source, Map<String, Output> others) throws IOException, InterruptedException {
        Map<String, Output> outputs = new HashMap<>(others);
        outputs.put("test", report -> seen.add(report.observation()));
        rig.run(source, outputs, () -> false);
    }

    private List<Integer> numbers() {
        return seen.stream().map(each -> Integer.parseInt(each.payload(), 16)).toList();
    }

    private static double start(int packet) {
        return 0.025 + 0.05 * packet;
    }

    private static Scenario.Builder scenario(int packets) {
        return Scenario.builder(Rig.SITE)
                .room(Room.FREE)
                .tags(0)
                .snrDb(20)
                .seconds(0.05 * packets)
                .script(IntStream.range(0, packets)
                        .mapToObj(n -> new ScriptedPacket(new Point(-8, 1), start(n), 0xABCD, n))
                        .toList());
    }

    /** {@code edit} may change each block, or lose it by returning false. */
    private static SampleSource edited(Scenario.Builder scenario, Predicate<SampleBlock> edit) {
        SampleSource source = new Simulation(scenario.build()).source(Rig.RECEIVER);
        return new Silence(0) {
            @Override
            public SampleBuffer.Layout layout() {
                return source.layout();
            }

            @Override
            public boolean read(SampleBlock block) throws IOException {
                for (boolean gap = false; source.read(block); gap = true) {
                    if (edit.test(block)) {
                        block.describe(block.firstSample(), block.samples(), gap, block.epochNanos());
                        return true;
                    }
                }
                return false;
            }
        };
    }

    private static boolean between(SampleBlock block, double fromSeconds, double toSeconds) {
        double seconds = block.firstSample() / RATE_HZ;
        return seconds >= fromSeconds && seconds < toSeconds;
    }

    private static boolean distort(SampleBlock block, int channel, IntUnaryOperator change) {
        SampleBuffer buffer = block.buffer();
        for (int n = 0; n < block.samples(); n++) {
            int index = buffer.index(channel, n);
            int word = buffer.words().get(index);
            buffer.words()
                    .put(index, SampleBuffer.word(change.applyAsInt((short) word), change.applyAsInt(word >> 16)));
        }
        return true;
    }

    private static void await(BooleanSupplier condition) {
        for (int tries = 0; tries < 2000 && !condition.getAsBoolean(); tries++) {
            LockSupport.parkNanos(5_000_000);
        }
    }
}
