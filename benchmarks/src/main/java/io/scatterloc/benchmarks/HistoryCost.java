package io.scatterloc.benchmarks;

import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.outputs.history.Dwell;
import io.scatterloc.outputs.history.HeatMap;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.HistoryReader;
import io.scatterloc.outputs.history.Summaries;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What history costs for 100 tags. A whole day of {@link TagTraffic} is written through the real store, and then thinned
 * by lowering the cap. A month at the full rate would take hours to write, so the thinned day's rows are copied to 30
 * further days in the same file. That is what thinning would leave of 31 such days, as it treats each window alone.
 */
public final class HistoryCost {
    private static final int TAGS = 100;
    private static final int CROWD = 1000;
    private static final int HOUR_ROWS = 12_000;
    private static final int MONTH_DAYS = 31;

    /** History's windows are 2^28 microseconds long, and have 32 slots. This many last 36 s more than a day. */
    private static final long DAY_WINDOWS = 322;

    private static final long DAY_MICROS = DAY_WINDOWS << 28;
    private static final Instant START = Instant.EPOCH.plusNanos(1000 * (6_583_424L << 28));

    /** It has room for the thinned day, but for little more. */
    private static final long LOW_CAP_BYTES = 30_000_000;

    private static final double LIST_MILLIS = 200;
    private static final double REPORT_MILLIS = 2000;

    private final Path folder;
    private boolean met = true;

    private interface Query<T> {
        T run(int trial) throws IOException;
    }

    private record Day(Dwell dwell, HeatMap heat) {}

    private HistoryCost(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) throws IOException, SQLException {
        Path parent = Path.of(args.length > 0 ? args[0] : System.getProperty("java.io.tmpdir"));
        HistoryCost cost = new HistoryCost(Files.createTempDirectory(parent, "history-cost"));
        try {
            cost.day();
            cost.month();
            cost.crowd();
        } finally {
            for (String name : List.of("history.db", "history.db-wal", "history.db-shm", "")) {
                Files.deleteIfExists(cost.folder.resolve(name));
            }
        }
        System.exit(cost.met ? 0 : 1);
    }

    private void day() throws IOException {
        try (History history = History.open(folder, TagTraffic.SERVICES)) {
            long packets = DAY_MICROS / TagTraffic.PERIOD_MICROS;
            long cpuNanos = cpuNanos();
            Instant end = new TagTraffic(TAGS).send(history, START, packets);
            history.follow(TagTraffic.SERVICES);
            double rows = (double) packets * TAGS;
            System.out.printf(
                    Locale.ROOT,
                    "a day written: %.0f rows, %.1f us of CPU a row, %.1f bytes a row%n",
                    rows,
                    (cpuNanos() - cpuNanos) / 1e3 / rows,
                    bytes() / rows);
            HistoryReader reader = history.reader();
            int found = time(
                    "one tag's last hour",
                    21,
                    LIST_MILLIS,
                    trial -> reader.positions(
                                    TagTraffic.id(trial), end.minusSeconds(3600), end, Optional.empty(), 2 * HOUR_ROWS)
                            .items()
                            .size());
            require(found == HOUR_ROWS, "an hour has " + found + " rows");
            Day whole = reports("whole day", reader, 0);
            double heatSeconds = whole.heat.cells().stream()
                    .mapToDouble(HeatMap.Cell::seconds)
                    .sum();
            require(Math.abs(heatSeconds / (TAGS * DAY_MICROS / 1e6) - 1) < 1e-3, "the heat map has lost time");
            HistorySettings low = new HistorySettings(true, HistorySettings.DEFAULT.maxAge(), LOW_CAP_BYTES);
            history.follow(TagTraffic.SERVICES.withHistory(low));
            settle("thinning the day", history);
            require(history.span().orElseThrow().from().equals(START), "thinning deleted history");
            require(whole.equals(reports("thinned day", reader, 0)), "thinning changed a report");
        }
    }

    private void month() throws IOException, SQLException {
        // On opening again, the store sifts the window that it was writing.
        try (History history = History.open(folder, TagTraffic.SERVICES)) {
            settle("sifting the last window", history);
        }
        repeatTheDay();
        try (History history = History.open(folder, TagTraffic.SERVICES)) {
            settle("snapshots of the month's zones", history);
        }
        long mostBytes = HistorySettings.DEFAULT.maxBytes() / 12;
        System.out.printf(Locale.ROOT, "a thinned month: %.0f MB of %.0f%n", bytes() / 1e6, mostBytes / 1e6);
        met &= bytes() < mostBytes;
        try (HistoryReader reader = HistoryReader.open(folder)) {
            reports("the month's 16th day", reader, 15);
            Summaries all = reader.summaries();
            Optional<String> none = Optional.empty();
            time("whole month, dwell", 1, Double.MAX_VALUE, trial -> all.dwell(Instant.MIN, Instant.MAX, none, none));
            time(
                    "whole month, sampled heat map",
                    1,
                    Double.MAX_VALUE,
                    trial ->
                            all.heatMap(Instant.MIN, Instant.MAX, none, HeatMap.USUAL_CELL_M, Summaries.QUICK_WINDOWS));
        }
    }

    /** The first day's last whole positions stay in the file, and count toward the month's size. */
    private void repeatTheDay() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("history.db"));
                Statement sql = connection.createStatement()) {
            sql.executeUpdate(
                    "CREATE TEMP TABLE k AS SELECT * FROM kept; CREATE TEMP TABLE e AS SELECT * FROM events;"
                            + " CREATE TEMP TABLE w AS SELECT * FROM windows; UPDATE e SET id = NULL; UPDATE w SET thinned = 1");
            for (int day = 1; day < MONTH_DAYS; day++) {
                sql.executeUpdate("BEGIN; UPDATE k SET slot = slot + " + 32 * DAY_WINDOWS
                        + "; UPDATE e SET time_us = time_us + " + DAY_MICROS + "; UPDATE w SET id = id + " + DAY_WINDOWS
                        // The rows go in as the store puts them, so that the pages are no fuller than it leaves them.
                        + "; INSERT INTO kept SELECT * FROM k ORDER BY slot >> 5, tag, slot, offset_us"
                        + "; INSERT INTO events SELECT * FROM e ORDER BY time_us; INSERT INTO windows SELECT * FROM w"
                        + "; INSERT OR IGNORE INTO visits SELECT DISTINCT tag, slot >> 9 FROM k; COMMIT");
            }
            try (ResultSet counts =
                    sql.executeQuery("SELECT (SELECT count(*) FROM kept), (SELECT count(*) FROM events)")) {
                counts.next();
                System.out.println(
                        "the month keeps " + counts.getLong(1) + " positions and " + counts.getLong(2) + " events");
            }
        }
    }

    private void crowd() throws IOException {
        try (History history = History.open(folder, TagTraffic.SERVICES)) {
            Instant end = new TagTraffic(CROWD)
                    .send(history, history.span().orElseThrow().to().plusSeconds(300), 200);
            int found = time(
                    "1,000 tags at one time",
                    21,
                    Double.MAX_VALUE,
                    trial -> history.reader()
                            .latest(end.minusSeconds(trial), Duration.ofSeconds(30), Optional.empty(), CROWD)
                            .items()
                            .size());
            require(found == CROWD, "the crowd has " + found + " tags");
        }
    }

    private Day reports(String what, HistoryReader reader, int day) throws IOException {
        Instant from = START.plusNanos(1000 * DAY_MICROS * day);
        Instant to = from.plus(Duration.ofDays(1));
        Summaries all = reader.summaries();
        Optional<String> none = Optional.empty();
        Day result = new Day(
                time(what + ", dwell", 5, REPORT_MILLIS, trial -> all.dwell(from, to, none, none)),
                time(
                        what + ", heat map",
                        5,
                        REPORT_MILLIS,
                        trial -> all.heatMap(from, to, none, HeatMap.USUAL_CELL_M, Summaries.QUICK_WINDOWS)));
        require(!result.dwell.stays().isEmpty() && !result.heat.cells().isEmpty(), "a report is empty");
        return result;
    }

    private static void settle(String what, History history) throws IOException {
        long steps = 0;
        long worstNanos = 0;
        long startNanos = System.nanoTime();
        for (; history.busy(); steps++) {
            long stepNanos = System.nanoTime();
            history.flush();
            worstNanos = Math.max(worstNanos, System.nanoTime() - stepNanos);
        }
        System.out.printf(
                Locale.ROOT,
                "%s: %d steps in %.1f s, the longest %.0f ms%n",
                what,
                steps,
                (System.nanoTime() - startNanos) / 1e9,
                worstNanos / 1e6);
    }

    /** Returns the last trial's result. */
    private <T> T time(String what, int trials, double mostMillis, Query<T> query) throws IOException {
        double[] millis = new double[trials];
        for (int trial = 0; ; trial++) {
            long startNanos = System.nanoTime();
            T result = query.run(trial);
            millis[trial] = (System.nanoTime() - startNanos) / 1e6;
            if (trial == trials - 1) {
                Arrays.sort(millis);
                System.out.printf(
                        Locale.ROOT, "%s: median %.0f ms, worst %.0f ms%n", what, millis[trials / 2], millis[trial]);
                met &= millis[trial] < mostMillis;
                return result;
            }
        }
    }

    private long bytes() throws IOException {
        return Files.size(folder.resolve("history.db"));
    }

    private static long cpuNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }
}
