package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WarmUpTest {
    private static final Duration LONG = Duration.ofHours(1);

    @Test
    void theLoadIsThatOfAllCoresOrOfTheBusiestThread() {
        WarmUp.Mark before = new WarmUp.Mark(1, Map.of("channelise", 5.0, "decode", 7.0));
        WarmUp.Mark after = new WarmUp.Mark(3, Map.of("channelise", 6.6, "decode", 7.6));
        Map<String, Long> threads = Map.of("channelise", 4L, "decode", 1L);
        assertThat(after.loadSince(before, threads, 2)).isCloseTo(0.55, within(1e-9));
        assertThat(after.loadSince(before, threads, 8)).isCloseTo(0.3, within(1e-9));
    }

    @Test
    void whatTheScriptThrowsIsThrownToTheOneWhoWaits() {
        IOException failure = new IOException("cut short");
        try (WarmUp warmUp = new WarmUp(LONG)) {
            warmUp.begin(
                    enough -> {
                        throw failure;
                    },
                    () -> false);
            assertThatThrownBy(warmUp::await).isSameAs(failure);
        }
    }

    @Test
    void aStartThatFailsEndsItsWarmUp() {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        try (WarmUp warmUp = new WarmUp(LONG)) {
            warmUp.begin(
                    enough -> {
                        while (!enough.getAsBoolean()) {
                            Thread.sleep(1);
                        }
                        ended.complete(true);
                    },
                    () -> false);
        }
        assertThat(ended).succeedsWithin(1, TimeUnit.MINUTES);
    }

    @Test
    void aLimitOfZeroSkipsIt() throws IOException, InterruptedException {
        AtomicBoolean played = new AtomicBoolean();
        try (WarmUp warmUp = new WarmUp(Duration.ZERO)) {
            warmUp.begin(enough -> played.set(true), () -> false);
            warmUp.await();
        }
        assertThat(played).isFalse();
    }
}
