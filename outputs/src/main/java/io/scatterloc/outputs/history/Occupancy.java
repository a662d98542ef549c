package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Which tags are in which zones, as the stored events tell it. The table {@code occupancy} holds a snapshot after every
 * few thousand events, so that any moment is a short replay away, and a visit outlasts the deletion of its entry.
 */
final class Occupancy {
    static final int SNAPSHOT_EVENTS = 4096;

    private static final int CHUNK_ROWS = 4096;
    private static final Listener NOBODY = (visit, endMicros, exited) -> {};

    /** The time of each entry, by tag and zone. */
    private final Map<String, Map<String, Long>> inside = new HashMap<>();

    /** The state follows every event before this time. */
    private long beforeMicros = Long.MIN_VALUE;

    /** A tag's stay in a zone. */
    record Visit(String tag, String zone, long sinceMicros) {}

    /** Is told of each visit that ends. */
    interface Listener {
        /** Without an exit, the tag left at some time before the end: a daemon that is killed announces none. */
        void ended(Visit visit, long endMicros, boolean exited);
    }

    private record Change(long micros, long id, String tag, String kind, String zone) {}

    private Occupancy() {}

    /** The state after every event before the time. */
    static <E extends Exception> Occupancy before(Source<E> source, long micros) throws E {
        Occupancy state = new Occupancy();
        for (Map.Entry<Long, String> snapshot : source.list(
                "SELECT time_us, visits FROM occupancy WHERE time_us <= ? ORDER BY time_us DESC LIMIT 1",
                row -> Map.entry(row.getLong(1), row.getString(2)),
                micros)) {
            state.beforeMicros = snapshot.getKey();
            snapshot.getValue()
                    .lines()
                    .map(line -> line.split(" ", 3))
                    .forEach(parts -> state.zonesOf(parts[0]).put(parts[2], Long.parseLong(parts[1])));
        }
        state.advance(source, micros, NOBODY);
        return state;
    }

    /** Replays the events from the state's time until just before the given one. */
    <E extends Exception> void advance(Source<E> source, long toMicros, Listener listener) throws E {
        long afterId = 0;
        for (long fromMicros = beforeMicros; ; ) {
            List<Change> changes = source.list(
                    "SELECT time_us, e.id, hex, kind, zone FROM events e CROSS JOIN tags t ON t.id = e.tag"
                            + " WHERE time_us >= ?1 AND time_us < ?2 AND (time_us > ?1 OR e.id > ?3)"
                            + " AND kind NOT IN ('move', 'rest') ORDER BY time_us, e.id LIMIT ?4",
                    row -> new Change(
                            row.getLong(1), row.getLong(2), row.getString(3), row.getString(4), row.getString(5)),
                    fromMicros,
                    toMicros,
                    afterId,
                    CHUNK_ROWS);
            changes.forEach(change -> apply(change, listener));
            if (changes.size() < CHUNK_ROWS) {
                beforeMicros = toMicros;
                return;
            }
            fromMicros = changes.get(CHUNK_ROWS - 1).micros;
            afterId = changes.get(CHUNK_ROWS - 1).id;
        }
    }

    /** Follows an event that is about to be stored. */
    void apply(TagEvent event) {
        if (event.kind() != TagEvent.Kind.MOVE && event.kind() != TagEvent.Kind.REST) {
            String zone = event.zone().orElse("");
            apply(
                    new Change(
                            Times.micros(event.time()),
                            0,
                            event.tag(),
                            event.kind().label(),
                            zone),
                    NOBODY);
        }
    }

    /**
     * Returns the exits and entries that lead to the zones in which a tag really is. History misses events while it is off
     * or failing, and a restored one lacks the latest. Visits outlast restarts, so nothing else would ever make up for them.
     */
    List<TagEvent> missed(Position position, List<String> actual) {
        Set<String> stored = zones(position.tag());
        if (stored.size() == actual.size() && stored.containsAll(actual)) {
            return List.of();
        }
        return Stream.concat(
                        stored.stream()
                                .filter(zone -> !actual.contains(zone))
                                .map(zone -> event(position, TagEvent.Kind.EXIT, zone)),
                        actual.stream()
                                .filter(zone -> !stored.contains(zone))
                                .map(zone -> event(position, TagEvent.Kind.ENTER, zone)))
                .toList();
    }

    private static TagEvent event(Position position, TagEvent.Kind kind, String zone) {
        return new TagEvent(
                position.time(),
                position.tag(),
                kind,
                Optional.of(zone),
                position.track().position());
    }

    private void apply(Change change, Listener listener) {
        Map<String, Long> zones = zonesOf(change.tag);
        // A tag that appears or falls silent is in no zone.
        for (String zone : change.zone.isEmpty() ? List.copyOf(zones.keySet()) : List.of(change.zone)) {
            Long sinceMicros = zones.remove(zone);
            if (sinceMicros != null) {
                listener.ended(new Visit(change.tag, zone, sinceMicros), change.micros, change.kind.equals("exit"));
            }
        }
        if (change.kind.equals("enter")) {
            zones.put(change.zone, change.micros);
        } else if (zones.isEmpty()) {
            inside.remove(change.tag);
        }
    }

    private Map<String, Long> zonesOf(String tag) {
        return inside.computeIfAbsent(tag, unused -> new TreeMap<>());
    }

    Set<String> zones(String tag) {
        return inside.getOrDefault(tag, Map.of()).keySet();
    }

    List<Visit> open() {
        return inside.entrySet().stream()
                .flatMap(tag -> tag.getValue().entrySet().stream()
                        .map(zone -> new Visit(tag.getKey(), zone.getKey(), zone.getValue())))
                .toList();
    }

    /** Stores one further snapshot, if enough events follow the last. Returns whether it did. */
    static boolean snapshotIfDue(Sql sql) throws SQLException {
        OptionalLong due = nextSnapshotMicros(sql);
        if (due.isPresent()) {
            before(sql, due.getAsLong() + 1).store(sql, false);
        }
        return due.isPresent();
    }

    static OptionalLong nextSnapshotMicros(Sql sql) throws SQLException {
        return sql.number(
                "SELECT time_us FROM events WHERE time_us >= ? ORDER BY time_us LIMIT 1 OFFSET ?",
                sql.number("SELECT max(time_us) FROM occupancy").orElse(Long.MIN_VALUE),
                SNAPSHOT_EVENTS);
    }

    /** Drops the snapshots that an event of this time has outdated, except the one that could not be made again. */
    static void outdate(Sql sql, long eventMicros) throws SQLException {
        sql.update("DELETE FROM occupancy WHERE time_us > ? AND NOT base", eventMicros);
    }

    /** Deletes the events before a time, and leaves what they came to as the first snapshot. */
    static int forgetBefore(Sql sql, long micros) throws SQLException {
        before(sql, micros).store(sql, true);
        sql.update("DELETE FROM occupancy WHERE time_us < ?", micros);
        return sql.update("DELETE FROM events WHERE time_us < ?", micros);
    }

    private void store(Sql sql, boolean base) throws SQLException {
        StringBuilder lines = new StringBuilder();
        open().forEach(visit -> lines.append(visit.tag + " " + visit.sinceMicros + " " + visit.zone + "\n"));
        sql.update("INSERT OR REPLACE INTO occupancy VALUES (?, ?, ?)", beforeMicros, base, lines.toString());
    }
}
