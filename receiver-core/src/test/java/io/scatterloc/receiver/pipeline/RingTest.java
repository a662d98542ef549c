package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.result.Interval;
import io.scatterloc.receiver.Silence;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RingTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final StageThreads threads = new StageThreads();

    private static final class Numbered extends Slot {
        int value;
    }

    @Test
    void workersShareEventsAndTheNextStageSeesThemInOrder() throws InterruptedException {
        List<Integer> seen = new ArrayList<>();
        Ring<Numbered> ring = new Ring<>(8, Numbered::new, threads)
                .then("add", 3, () -> slot -> slot.value += 1000)
                .then("collect", 1, () -> last(slot -> seen.add(slot.value)));
        threads.start();
        for (int i = 0; i < 300; i++) {
            ring.awaitVacant().value = i;
            ring.publish();
        }
        ring.publishEnd();
        assertThat(threads.awaitHalt(PATIENCE)).isTrue();
        assertThat(seen).isEqualTo(IntStream.range(1000, 1300).boxed().toList());
    }

    @Test
    void deadStageHaltsTheRestAndPassesNothingOn() throws InterruptedException {
        List<Integer> seen = new ArrayList<>();
        Ring<Numbered> ring = new Ring<>(2, Numbered::new, threads)
                .then("faulty", 1, () -> slot -> {
                    throw new AssertionError("broken");
                })
                .then("collect", 1, () -> last(slot -> seen.add(slot.value)));
        threads.start();
        while (ring.awaitVacant() != null && !threads.halted()) {
            ring.publish();
        }
        threads.join(PATIENCE);
        assertThat(threads.failure().orElseThrow()).hasMessageContainingAll("'faulty'", "broken");
        assertThat(seen).isEmpty();
    }

    @Test
    void liveFeedNeverWaitsButCountsWhatItDropsAndMarksTheGap() throws IOException, InterruptedException {
        FramePlan plan = new FramePlan(SmallSite.SITE, SmallSite.RECEIVER);
        CompletableFuture<Void> unstuck = new CompletableFuture<>();
        List<String> seen = new ArrayList<>();
        Ring<BlockSlot> ring = new Ring<>(4, () -> new BlockSlot(block(), new FrameBlock(plan)), threads)
                .then(
                        "stuck",
                        1,
                        () -> last(slot -> {
                            unstuck.join();
                            seen.add(slot.samples.firstSample() + (slot.samples.gapBefore() ? " after a gap" : ""));
                        }));
        Silence source = new Silence(12) {
            @Override
            protected void before(long block) {
                if (block == 9) {
                    unstuck.complete(null);
                    while (ring.used() > 0) {
                        Parking.pause(0);
                    }
                }
            }
        };
        Counts counts = new Counts();
        threads.start();
        List<Interval> intervals = new ArrayList<>();
        PipelinePlan live = PipelinePlan.live(SmallSite.SITE, SmallSite.RECEIVER, 4, Duration.ZERO)
                .withJournal(new Journal(1, intervals::add, null));
        new Feed(source, ring, block(), live, counts).run();
        assertThat(intervals.stream()
                        .filter(lost -> lost.kind() == Interval.Kind.SAMPLES_DROPPED)
                        .map(lost -> Math.round(
                                (lost.endSeconds() - lost.startSeconds()) * SmallSite.RECEIVER.sampleRateHz())))
                .containsExactly(counts.get(Count.SAMPLES_LOST_RING_FULL));
        assertThat(threads.awaitHalt(PATIENCE)).isTrue();
        assertThat(seen).containsExactly("0", "10", "20", "30", "100 after a gap", "110");
        assertThat(counts.get(Count.SAMPLES_LOST_RING_FULL)).isEqualTo(60);
        assertThat(counts.get(Count.SAMPLES_LOST_AT_SOURCE)).isZero();
        assertThat(counts.get(Count.GAPS)).isOne();
        assertThat(ring.highWater()).isEqualTo(4);
    }

    private static SampleBlock block() {
        return new SampleBlock(new SampleBuffer(4, 10, SampleBuffer.Layout.INTERLEAVED));
    }

    private <T extends Slot> Stage<T> last(Consumer<T> work) {
        return new Stage<>() {
            @Override
            public void process(T slot) {
                work.accept(slot);
            }

            @Override
            public void finish() {
                threads.halt();
            }
        };
    }
}
