package io.scatterloc.benchmarks;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.HistoryReader;
import io.scatterloc.outputs.history.Page;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** What it costs to write a store of 10 million positions, and to read from it. */
public final class HistoryCost {
    private static final int ROWS = 10_000_000;
    private static final int TAGS = 100;
    private static final int CROWD = 1000;
    private static final int HOUR_ROWS = 12_000;
    private static final int TRIALS = 21;
    private static final long PERIOD_MICROS = 300_000;
    private static final double TARGET_MILLIS = 200;
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private interface Query {
        Page<Position> run(int trial) throws IOException;
    }

    private HistoryCost() {}

    public static void main(String[] args) throws IOException {
        Path parent = Path.of(args.length > 0 ? args[0] : System.getProperty("java.io.tmpdir"));
        Path folder = Files.createTempDirectory(parent, "history-cost");
        double worstMillis;
        try {
            worstMillis = measure(folder);
        } finally {
            for (String name : List.of("history.db", "history.db-wal", "history.db-shm", "")) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
        System.exit(worstMillis < TARGET_MILLIS ? 0 : 1);
    }

    private static double measure(Path folder) throws IOException {
        long startNanos = System.nanoTime();
        Instant end = write(folder, START, TAGS, ROWS);
        System.out.printf(
                Locale.ROOT,
                "written: %.0f rows/s, %.1f us of CPU a row, %.1f bytes a row%n",
                ROWS * 1e9 / (System.nanoTime() - startNanos),
                ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e3 / ROWS,
                (double) Files.size(folder.resolve("history.db")) / ROWS);
        try (HistoryReader reader = HistoryReader.open(folder)) {
            Instant from = end.minusSeconds(3600);
            double worstMillis = time(
                    "one tag's last hour",
                    HOUR_ROWS,
                    trial -> reader.positions(tag(trial), from, end, Optional.empty(), 2 * HOUR_ROWS));
            Instant later = write(folder, end, CROWD, 200 * CROWD);
            time(
                    "every tag at one time",
                    CROWD,
                    trial -> reader.latest(later.minusSeconds(trial), Duration.ofSeconds(30), Optional.empty(), CROWD));
            return worstMillis;
        }
    }

    /** Returns the time that follows the last row's. */
    private static Instant write(Path folder, Instant start, int tags, int rows) throws IOException {
        Random random = new Random(1);
        long stepNanos = 1000 * PERIOD_MICROS / tags;
        try (History history = History.open(folder, HistorySettings.DEFAULT, Map.of())) {
            for (int i = 0; i < rows; i++) {
                Point at = new Point(30 * random.nextDouble(), 20 * random.nextDouble());
                history.write(new Report(
                        new Observation("rx", 0, start.plusNanos(i * stepNanos), tag(i % tags), "", 5, List.of(), true),
                        Optional.of(new Fix(at, 0.2 + random.nextDouble())),
                        Optional.of(new Fix(at, 0.2 + random.nextDouble()))));
            }
        }
        return start.plusNanos(rows * stepNanos);
    }

    private static String tag(int index) {
        return Long.toHexString(0xe280_0000_0000_0000L + index);
    }

    /** Returns the worst time. */
    private static double time(String what, int rows, Query query) throws IOException {
        double[] millis = new double[TRIALS];
        for (int trial = 0; trial < TRIALS; trial++) {
            long startNanos = System.nanoTime();
            int found = query.run(trial).items().size();
            millis[trial] = (System.nanoTime() - startNanos) / 1e6;
            if (found != rows) {
                throw new IllegalStateException(what + " gave " + found + " rows, not " + rows);
            }
        }
        double first = millis[0];
        Arrays.sort(millis);
        System.out.printf(
                Locale.ROOT,
                "%s (%d rows): first %.1f ms, median %.1f ms, worst %.1f ms%n",
                what,
                rows,
                first,
                millis[TRIALS / 2],
                millis[TRIALS - 1]);
        return millis[TRIALS - 1];
    }
}
