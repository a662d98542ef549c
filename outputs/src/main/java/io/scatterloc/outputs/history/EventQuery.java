package io.scatterloc.outputs.history;

import io.scatterloc.model.result.TagEvent;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Which stored events are wanted, and in which order. */
public record EventQuery(
        Optional<String> tag, Set<TagEvent.Kind> kinds, Instant from, Instant to, boolean newestFirst) {
    record Stored(TagEvent event, long id) {}

    List<Stored> read(ReadConnection database, Optional<Cursors.EventKey> cursor, long rows) throws IOException {
        long fromMicros = Times.micros(from);
        long toMicros = Times.micros(to);
        Cursors.EventKey after = cursor.filter(
                        key -> newestFirst ? key.micros() <= toMicros : key.micros() >= fromMicros)
                .orElse(
                        newestFirst
                                ? new Cursors.EventKey(toMicros, Long.MAX_VALUE)
                                : new Cursors.EventKey(fromMicros, 0));
        List<Object> values =
                new ArrayList<>(List.of(after.micros(), newestFirst ? fromMicros : toMicros, after.id(), rows));
        tag.ifPresent(values::add);
        return database.list(
                "SELECT " + Rows.EVENT + ", e.id FROM events e CROSS JOIN tags t ON t.id = e.tag WHERE time_us BETWEEN "
                        + (newestFirst
                                ? "?2 AND ?1 AND (time_us < ?1 OR e.id < ?3)"
                                : "?1 AND ?2 AND (time_us > ?1 OR e.id > ?3)")
                        + kinds.stream()
                                .map(kind -> "'" + kind.label() + "'")
                                .sorted()
                                .collect(Collectors.joining(", ", " AND kind IN (", ")"))
                        + (tag.isPresent() ? " AND e.tag = (SELECT id FROM tags WHERE hex = ?5)" : "")
                        + (newestFirst ? " ORDER BY time_us DESC, e.id DESC" : " ORDER BY time_us, e.id")
                        + " LIMIT ?4",
                row -> new Stored(Rows.event(row), row.getLong(8)),
                values.toArray());
    }
}
