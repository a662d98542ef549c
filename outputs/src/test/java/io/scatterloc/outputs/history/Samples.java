package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Metrics;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Rows for tests, and ways to look at a store. */
final class Samples {
    static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

    private Samples() {}

    static Report report(String tag, Instant time, int serial) {
        return new Report(
                new Observation("rx", 0, time, tag, "", 5, List.of(), serial % 2 == 0),
                Optional.of(new Fix(new Point(serial, -1.234, 0.5), 0.25, serial % 3 == 0)),
                Optional.of(new Fix(new Point(2.001, 3), 0.125, serial % 5 == 0)));
    }

    static TagEvent event(String tag, Instant time, TagEvent.Kind kind, String zone) {
        return new TagEvent(time, tag, kind, Optional.of(zone).filter(id -> !id.isEmpty()), new Point(1.5, -2));
    }

    static List<Position> all(HistoryReader reader, String tag) throws IOException {
        return reader.positions(tag, Instant.MIN, Instant.MAX, Optional.empty(), Integer.MAX_VALUE)
                .items();
    }

    static void settle(History history) throws IOException {
        while (history.busy()) {
            history.flush();
        }
    }

    static Map<String, DoubleSupplier> metrics(History history) {
        Map<String, DoubleSupplier> values = new HashMap<>();
        history.bind(new Metrics() {
            @Override
            public void counter(String name, String help, DoubleSupplier value, String... labels) {
                values.put(name, value);
            }

            @Override
            public void gauge(String name, String help, DoubleSupplier value, String... labels) {
                values.put(name, value);
            }
        });
        return values;
    }

    static long metric(History history, String name) {
        return (long) metrics(history).get(name).getAsDouble();
    }

    static Sql connect(Path folder) throws IOException, SQLException {
        return Sql.open(folder.resolve("history.db"), Sql.Access.WRITE, 1000);
    }

    static String ask(Path folder, String query) throws IOException, SQLException {
        try (Sql sql = connect(folder)) {
            return sql.list(query, row -> row.getString(1)).get(0);
        }
    }

    static List<String> java(Class<?> main, String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(args));
        return command;
    }
}
