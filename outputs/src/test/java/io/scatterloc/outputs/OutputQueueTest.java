package io.scatterloc.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.OutputQueue.Delivery;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class OutputQueueTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MANY = 10_000;

    private final CompletableFuture<Throwable> death = new CompletableFuture<>();
    private final List<Integer> written = new ArrayList<>();

    @Test
    void blockedOutputLosesCountedReportsAndHoldsNobodyUp() throws InterruptedException {
        CompletableFuture<Void> unblocked = new CompletableFuture<>();
        OutputQueue queue = start(Delivery.BEST_EFFORT, report -> {
            unblocked.join();
            note(report);
        });
        offer(queue, MANY);
        assertThat(queue.drain(Duration.ofMillis(10))).isFalse();
        unblocked.complete(null);
        assertThat(queue.drain(PATIENCE)).isTrue();
        assertThat(queue.dropped()).isPositive().isEqualTo(MANY - written.size());
    }

    @Test
    void eventsGetThroughAQueueThatIsFullOfPositions() throws InterruptedException {
        OutputQueue queue = eventsBehindABlockage(MANY);
        assertThat(written).isEqualTo(IntStream.range(0, MANY).boxed().toList());
        assertThat(queue.dropped()).isPositive();
    }

    @Test
    void eventsAreBoundedTooAndTheirLossIsCounted() throws InterruptedException {
        Map<String, DoubleSupplier> counters = new HashMap<>();
        eventsBehindABlockage(OutputQueue.EVENT_CAPACITY + 7).bind(new Metrics() {
            @Override
            public void counter(String name, String help, DoubleSupplier value, String... labels) {
                counters.put(name, value);
            }

            @Override
            public void gauge(String name, String help, DoubleSupplier value, String... labels) {}
        });
        assertThat(written).hasSize(OutputQueue.EVENT_CAPACITY);
        assertThat(counters.get("output.events.dropped").getAsDouble()).isEqualTo(7);
    }

    @Test
    void deathOfAnOutputsOwnThreadIsTheOutputsDeath() {
        OutputThread sender = new OutputThread("sender", () -> {
            throw new OutOfMemoryError("no heap");
        });
        sender.start();
        start(Delivery.BEST_EFFORT, new Output() {
            @Override
            public void write(Report report) {}

            @Override
            public void flush() {
                sender.check();
            }
        });
        assertThat(death.join()).hasMessageContainingAll("'sender' has died", "no heap");
    }

    @Test
    void losslessDeliveryKeepsEveryReportInOrder() throws InterruptedException {
        CompletableFuture<Void> late =
                new CompletableFuture<Void>().completeOnTimeout(null, 200, TimeUnit.MILLISECONDS);
        OutputQueue queue = start(Delivery.LOSSLESS, report -> {
            late.join();
            note(report);
        });
        offer(queue, MANY);
        assertThat(queue.drain(PATIENCE)).isTrue();
        assertThat(written).isEqualTo(IntStream.range(0, MANY).boxed().toList());
    }

    @Test
    void bestEffortOutlivesAFullDisk() throws InterruptedException {
        OutputQueue queue = start(Delivery.BEST_EFFORT, this::failTwice);
        offer(queue, 4);
        queue.drain(PATIENCE);
        assertThat(written).containsExactly(2, 3);
        assertThat(queue.errors()).isEqualTo(2);
        assertThat(death).isNotDone();
    }

    @Test
    void losslessDiesOfAFullDiskAndReleasesItsSender() {
        offer(start(Delivery.LOSSLESS, this::failTwice), MANY);
        assertThat(death.join()).hasMessage("No space left on device");
    }

    /** Offers reports that cause one event each while the output is stuck on the first, and notes the events. */
    private OutputQueue eventsBehindABlockage(int count) throws InterruptedException {
        CompletableFuture<Void> unblocked = new CompletableFuture<>();
        OutputQueue queue = start(Delivery.BEST_EFFORT, new Output() {
            @Override
            public void write(Report report) {
                unblocked.join();
            }

            @Override
            public void announce(TagEvent event) {
                written.add((int) event.time().getEpochSecond());
            }
        });
        Report report = Reports.at(0);
        for (int n = 0; n < count; n++) {
            TagEvent event = new TagEvent(
                    Instant.ofEpochSecond(n), "00ab", TagEvent.Kind.ENTER, Optional.of("dock"), new Point(0, 0));
            queue.offer(report.withZones(List.of("dock"), List.of(event)));
        }
        unblocked.complete(null);
        assertThat(queue.drain(PATIENCE)).isTrue();
        return queue;
    }

    private OutputQueue start(Delivery delivery, Output output) {
        return OutputQueue.start("test", output, delivery, death::complete);
    }

    private static void offer(OutputQueue queue, int count) {
        IntStream.range(0, count).mapToObj(Reports::at).forEach(queue::offer);
    }

    private void note(Report report) {
        written.add((int) report.observation().startSeconds());
    }

    private void failTwice(Report report) throws IOException {
        if (report.observation().startSeconds() < 2) {
            throw new IOException("No space left on device");
        }
        note(report);
    }
}
