package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.receiver.SmallSite;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DecodeCrewTest {
    private final StageThreads threads = new StageThreads();

    private DecodeCrew start(boolean behind) {
        DecodeCrew crew = new DecodeCrew(3, threads, () -> behind);
        crew.join("decode");
        threads.start();
        return crew;
    }

    @AfterEach
    void halt() throws InterruptedException {
        threads.halt();
        threads.join(Duration.ofSeconds(10));
    }

    @Test
    void everyTaskOfEveryStepHasRunOnceWhenTheStepReturns() {
        DecodeCrew crew = start(true);
        for (int step = 0; step < 5000; step++) {
            int[] runs = new int[1 + step % 7];
            crew.share(runs.length, (task, member) -> runs[task]++);
            assertThat(runs).containsOnly(1);
        }
    }

    @Test
    void allMembersWorkAtOnceWhileTheDecoderIsBehind() {
        Phaser together = new Phaser(3);
        AtomicIntegerArray tasks = new AtomicIntegerArray(3);
        start(true).share(3, (task, member) -> {
            tasks.incrementAndGet(member);
            together.arriveAndAwaitAdvance();
        });
        assertThat(tasks).containsOnly(1);
    }

    @Test
    void theDecoderCanFallBehindInARehearsalToo() {
        PipelinePlan live = PipelinePlan.live(SmallSite.SITE, SmallSite.RECEIVER, 4, Duration.ofMillis(250));
        for (PipelinePlan plan : List.of(live, live.forRehearsal())) {
            assertThat(plan.behindBlocks()).isPositive().isLessThan(plan.blocks() / 2);
        }
    }

    @Test
    void aDecoderThatKeepsUpWorksAlone() {
        int[] tasks = new int[3];
        start(false).share(9, (task, member) -> tasks[member]++);
        assertThat(tasks).containsExactly(9, 0, 0);
    }

    @Test
    void aTaskThatFailsOnAnotherThreadEndsTheStepWithItsOwnCause() {
        Phaser together = new Phaser(2);
        DecodeCrew crew = start(true);
        assertThatThrownBy(() -> crew.share(2, (task, member) -> {
                    together.arriveAndAwaitAdvance();
                    if (member > 0) {
                        throw new ArithmeticException("broken");
                    }
                }))
                .isInstanceOf(IllegalStateException.class);
        assertThat(threads.failure().orElseThrow()).hasRootCauseMessage("broken");
    }
}
