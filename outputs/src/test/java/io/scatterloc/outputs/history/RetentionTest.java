package io.scatterloc.outputs.history;

import static io.scatterloc.outputs.history.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.HistorySettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetentionTest {
    private final AtomicLong nanos = new AtomicLong();

    @TempDir
    Path folder;

    private History open(Duration maxAge, long maxBytes) {
        return History.open(folder, new HistorySettings(true, maxAge, maxBytes), Map.of(), nanos::get);
    }

    private void pass(History history, Duration time) throws IOException {
        nanos.addAndGet(time.toNanos());
        for (int i = 0; i < 100; i++) {
            history.flush();
        }
    }

    private static void fill(History history, int rows) throws IOException {
        for (int i = 0; i < rows; i++) {
            history.write(Samples.report("a" + i % 10, START.plusMillis(3L * i), i));
        }
    }

    @Test
    void oldRowsGoWithTheirTagsEvenWhileNothingIsHeard() throws Exception {
        try (History history = open(Duration.ofHours(1), Long.MAX_VALUE)) {
            history.announce(Samples.event("0b", START, TagEvent.Kind.APPEAR, ""));
            for (int minute = 0; minute <= 200; minute++) {
                pass(history, Duration.ofMinutes(1));
                history.write(Samples.report("0a", START.plusSeconds(60L * minute), minute));
            }
            pass(history, Duration.ofSeconds(30));
            assertThat(history.span())
                    .contains(new History.Span(START.plusSeconds(60 * 141), START.plusSeconds(60 * 200)));
            assertThat(Samples.ask(folder, "SELECT group_concat(hex) || (SELECT count(*) FROM events) FROM tags"))
                    .isEqualTo("0a0");
            pass(history, Duration.ofHours(1));
            assertThat(history.span()).isEmpty();
            history.write(Samples.report("0a", START.plusSeconds(60 * 261), 0));
            pass(history, Duration.ofSeconds(1));
            assertThat(Samples.all(history.reader(), "0a")).hasSize(1);
        }
    }

    @Test
    void aLeapOfTheClockDeletesNothingUntilItHasLastedAnHour() throws IOException {
        Instant later = START.plus(Duration.ofDays(400));
        try (History history = open(Duration.ofDays(1), Long.MAX_VALUE)) {
            history.write(Samples.report("0a", START, 0));
            for (int i = 0; i < 3; i++) {
                assertThat(history.span().map(History.Span::from).orElse(START)).isEqualTo(START);
                history.write(Samples.report("0a", later.plusSeconds(2400L * i), i));
                pass(history, Duration.ofMinutes(40));
            }
            assertThat(history.span().orElseThrow().from()).isEqualTo(later);
        }
    }

    @Test
    void theFilesStayWithinTheSizeLimitUnderConstantReadingAndShrinkToALowerOne() throws IOException {
        AtomicBoolean done = new AtomicBoolean();
        try (History history = open(Duration.ofDays(1), 4_000_000)) {
            CompletableFuture<Void> reading = CompletableFuture.runAsync(() -> {
                try {
                    while (!done.get()) {
                        history.reader().latest(START.plusSeconds(300), Duration.ofMinutes(5), Optional.empty(), 10);
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            for (int i = 0; i < 150_000; i++) {
                history.write(Samples.report("a" + i % 10, START.plusMillis(3L * i), i));
                if (i % 500 == 0) {
                    assertThat(DatabaseFile.in(folder).storedBytes()).isLessThan(4_000_000);
                }
            }
            done.set(true);
            reading.join();
            assertThat(history.span().orElseThrow().from()).isBetween(START.plusSeconds(100), START.plusSeconds(300));
        }
        try (History history = open(Duration.ofDays(1), 2_000_000)) {
            pass(history, Duration.ZERO);
            assertThat(DatabaseFile.in(folder).storedBytes()).isBetween(1_000_000L, 2_000_000L);
            assertThat(history.span().orElseThrow().to()).isEqualTo(START.plusMillis(3L * 149_999));
        }
    }

    @Test
    void anotherProgramsOpenTransactionPausesHistoryInsteadOfGrowingTheLog() throws Exception {
        try (History history = open(Duration.ofDays(1), 1_600_000)) {
            try (Sql other = Samples.connect(folder)) {
                other.run("BEGIN");
                other.number("SELECT count(*) FROM positions");
                assertThatThrownBy(() -> fill(history, 50_000)).hasMessageContaining("another program");
                assertThat(history.ok()).isFalse();
            }
            pass(history, Duration.ofSeconds(2));
            fill(history, 2000);
            assertThat(history.ok()).isTrue();
        }
    }
}
