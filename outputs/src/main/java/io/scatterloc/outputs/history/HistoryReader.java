package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Queries on history, from any number of threads. Both ends of a range are included, to the microsecond. */
public final class HistoryReader implements Closeable {
    private static final int CHUNK_ROWS = 4096;
    private static final String OF_TAG = "SELECT " + Rows.POSITION + " FROM positions WHERE slot IN"
            + " (WITH RECURSIVE s(n) AS (SELECT ?1 UNION ALL SELECT n + 1 FROM s WHERE n < ?2) SELECT n FROM s)"
            + " AND tag = ?3 AND " + Rows.TIME_US + " BETWEEN ?4 AND ?5";
    private static final String OLDEST_OF_TAG = OF_TAG + " ORDER BY slot, tag, offset_us LIMIT ?6";
    private static final String NEWEST_OF_TAG = OF_TAG + " ORDER BY slot DESC, tag DESC, offset_us DESC LIMIT ?6";
    private static final String VISITS =
            "SELECT block FROM visits WHERE tag = ? AND block BETWEEN ? AND ? ORDER BY block";
    private static final String EVENTS =
            "SELECT " + Rows.EVENT + ", e.id FROM events e CROSS JOIN tags t ON t.id = e.tag"
                    + " WHERE time_us BETWEEN ?1 AND ?2 AND (time_us > ?1 OR e.id > ?3)";
    private static final String EVENT_ORDER = " ORDER BY time_us, e.id LIMIT ?4";

    private final ReadConnection database;

    private record Tag(long id, String hex) {}

    private record StoredEvent(TagEvent event, long id) {}

    HistoryReader(DatabaseFile file, Sql.Access access) {
        database = new ReadConnection(file, access);
    }

    /**
     * Opens a folder's history for reading, whether or not a daemon is writing it.
     *
     * @throws BadInputException if there is none, or this release cannot read its schema
     */
    public static HistoryReader open(Path dataDir) throws IOException {
        DatabaseFile file = DatabaseFile.in(dataDir);
        int version = file.inspect();
        if (version == 0) {
            throw new BadInputException("no history can be read in " + dataDir
                    + "; give the --data-dir of a daemon that keeps history, as a user who may read it");
        }
        if (version < Schema.OLDEST_READABLE) {
            throw new BadInputException(file.path() + " is from an older release; run the daemon once to upgrade it");
        }
        // SQLite's locking needs its -wal and -shm files, which this user may be unable to create.
        boolean atRest = !Files.isWritable(dataDir) && !Files.exists(Path.of(file.path() + "-wal"));
        return new HistoryReader(file, atRest ? Sql.Access.READ_AT_REST : Sql.Access.READ);
    }

    /** A tag's positions, oldest first. */
    public Page<Position> positions(String tag, Instant from, Instant to, Optional<String> cursor, int limit)
            throws IOException {
        long wanted = oneMoreThan(limit);
        long fromMicros = Math.max(
                Times.micros(from),
                cursor.map(text -> Cursors.positionMicros(text) + 1).orElse(Long.MIN_VALUE));
        long toMicros = Times.micros(to);
        OptionalLong id = database.number("SELECT id FROM tags WHERE hex = ?", tag);
        List<Position> found = new ArrayList<>();
        while (id.isPresent() && found.size() < wanted && fromMicros <= toMicros) {
            OptionalLong block = database.number(
                    VISITS + " LIMIT 1", id.getAsLong(), Times.block(fromMicros), Times.block(toMicros));
            if (block.isEmpty()) {
                break;
            }
            long rows = Math.min(CHUNK_ROWS, wanted - found.size());
            List<Position> chunk =
                    inBlock(OLDEST_OF_TAG, new Tag(id.getAsLong(), tag), block.getAsLong(), fromMicros, toMicros, rows);
            found.addAll(chunk);
            fromMicros = chunk.size() < rows
                    ? Times.blockStartMicros(block.getAsLong() + 1)
                    : Times.micros(chunk.get(chunk.size() - 1).time()) + 1;
        }
        return page(found, limit, Cursors::afterPosition);
    }

    /** Each tag's last position from {@code lookBack} before {@code at} until then, in order of tag id. */
    public Page<Position> latest(Instant at, Duration lookBack, Optional<String> cursor, int limit) throws IOException {
        long wanted = oneMoreThan(limit);
        long toMicros = Times.micros(at);
        long fromMicros = toMicros - Times.micros(lookBack);
        String after = cursor.map(Cursors::tag).orElse("");
        List<Position> found = new ArrayList<>();
        while (found.size() < wanted) {
            List<Tag> tags = database.list(
                    "SELECT id, hex FROM tags WHERE hex > ? AND EXISTS"
                            + " (SELECT 1 FROM visits WHERE tag = id AND block BETWEEN ? AND ?) ORDER BY hex LIMIT ?",
                    row -> new Tag(row.getLong(1), row.getString(2)),
                    after,
                    Times.block(fromMicros),
                    Times.block(toMicros),
                    Math.min(CHUNK_ROWS, wanted));
            if (tags.isEmpty()) {
                break;
            }
            for (int i = 0; i < tags.size() && found.size() < wanted; i++) {
                found.addAll(newest(tags.get(i), fromMicros, toMicros));
            }
            after = tags.get(tags.size() - 1).hex();
        }
        return page(found, limit, Cursors::afterTag);
    }

    /** Returns events of every kind. */
    public Page<TagEvent> events(Optional<String> tag, Instant from, Instant to, Optional<String> cursor, int limit)
            throws IOException {
        return events(tag, EnumSet.allOf(TagEvent.Kind.class), from, to, cursor, limit);
    }

    /** Returns events, oldest first. Events of the same time keep the order in which they were announced. */
    public Page<TagEvent> events(
            Optional<String> tag,
            Set<TagEvent.Kind> kinds,
            Instant from,
            Instant to,
            Optional<String> cursor,
            int limit)
            throws IOException {
        String ofKinds = EVENTS
                + kinds.stream()
                        .map(kind -> "'" + kind.label() + "'")
                        .sorted()
                        .collect(Collectors.joining(", ", " AND kind IN (", ")"));
        long wanted = oneMoreThan(limit);
        long fromMicros = Times.micros(from);
        Cursors.EventKey after = cursor.map(Cursors::eventKey)
                .filter(key -> key.micros() >= fromMicros)
                .orElse(new Cursors.EventKey(fromMicros, 0));
        Sql.Row<StoredEvent> reader = row -> new StoredEvent(Rows.event(row), row.getLong(8));
        List<StoredEvent> found = tag.isPresent()
                ? database.list(
                        ofKinds + " AND e.tag = (SELECT id FROM tags WHERE hex = ?5)" + EVENT_ORDER,
                        reader,
                        after.micros(),
                        Times.micros(to),
                        after.id(),
                        wanted,
                        tag.get())
                : database.list(ofKinds + EVENT_ORDER, reader, after.micros(), Times.micros(to), after.id(), wanted);
        Page<StoredEvent> page = page(
                found,
                limit,
                last -> Cursors.afterEvent(
                        new Cursors.EventKey(Times.micros(last.event().time()), last.id())));
        return new Page<>(page.items().stream().map(StoredEvent::event).toList(), page.next());
    }

    /** Writes positions, oldest first, and flushes. Nothing is held while {@code out} blocks. */
    public void exportCsv(Optional<String> tag, Instant from, Instant to, Writer out) throws IOException {
        Map<String, String> names = new HashMap<>();
        database.list("SELECT hex, name FROM names", row -> Map.entry(row.getString(1), row.getString(2)))
                .forEach(entry -> names.put(entry.getKey(), entry.getValue()));
        out.write(PositionCsv.HEADER);
        if (tag.isPresent()) {
            Optional<String> cursor = Optional.empty();
            do {
                Page<Position> page = positions(tag.get(), from, to, cursor, CHUNK_ROWS - 1);
                PositionCsv.write(page.items(), names, out);
                cursor = page.next();
            } while (cursor.isPresent());
        } else {
            exportAll(Times.micros(from), Times.micros(to), names, out);
        }
        out.flush();
    }

    /** Lets go of the file, which may have been replaced, until the next query. */
    void release() throws IOException {
        database.release();
    }

    @Override
    public void close() throws IOException {
        database.close();
    }

    private void exportAll(long fromMicros, long toMicros, Map<String, String> names, Writer out) throws IOException {
        long nextMicros = fromMicros;
        String afterTag = "";
        while (nextMicros <= toMicros) {
            OptionalLong slot = database.number(
                    "SELECT slot FROM positions WHERE slot BETWEEN ? AND ? ORDER BY slot LIMIT 1",
                    Times.slot(nextMicros),
                    Times.slot(toMicros));
            if (slot.isEmpty()) {
                return;
            }
            List<Position> chunk = database.list(
                    "SELECT " + Rows.POSITION + ", hex FROM positions CROSS JOIN tags ON id = tag WHERE slot = ?1 AND "
                            + Rows.TIME_US + " BETWEEN ?2 AND ?3 AND (" + Rows.TIME_US + " > ?2 OR hex > ?4)"
                            + " ORDER BY offset_us, hex LIMIT ?5",
                    row -> Rows.position(row, row.getString("hex")),
                    slot.getAsLong(),
                    nextMicros,
                    toMicros,
                    afterTag,
                    CHUNK_ROWS);
            PositionCsv.write(chunk, names, out);
            if (chunk.size() < CHUNK_ROWS) {
                nextMicros = Times.slotStartMicros(slot.getAsLong() + 1);
                afterTag = "";
            } else {
                Position last = chunk.get(CHUNK_ROWS - 1);
                nextMicros = Times.micros(last.time());
                afterTag = last.tag();
            }
        }
    }

    /** Returns a list of the tag's newest position in the range, or an empty list. */
    private List<Position> newest(Tag tag, long fromMicros, long toMicros) throws IOException {
        long firstBlock = Times.block(fromMicros);
        OptionalLong block = OptionalLong.of(Times.block(toMicros));
        while (block.isPresent()) {
            List<Position> found = inBlock(NEWEST_OF_TAG, tag, block.getAsLong(), fromMicros, toMicros, 1);
            if (!found.isEmpty() || block.getAsLong() <= firstBlock) {
                return found;
            }
            block = database.number(VISITS + " DESC LIMIT 1", tag.id(), firstBlock, block.getAsLong() - 1);
        }
        return List.of();
    }

    private List<Position> inBlock(String query, Tag tag, long block, long fromMicros, long toMicros, long rows)
            throws IOException {
        long firstMicros = Math.max(fromMicros, Times.blockStartMicros(block));
        long lastMicros = Math.min(toMicros, Times.blockStartMicros(block + 1) - 1);
        return database.list(
                query,
                row -> Rows.position(row, tag.hex()),
                Times.slot(firstMicros),
                Times.slot(lastMicros),
                tag.id(),
                firstMicros,
                lastMicros,
                rows);
    }

    /** The item beyond the limit shows whether there is another page. */
    private static long oneMoreThan(int limit) {
        if (limit < 1) {
            throw new BadInputException("the limit is " + limit + "; ask for at least 1");
        }
        return limit + 1L;
    }

    private static <T> Page<T> page(List<T> found, int limit, Function<T, String> cursorAfter) {
        return found.size() <= limit
                ? new Page<>(found, Optional.empty())
                : new Page<>(found.subList(0, limit), Optional.of(cursorAfter.apply(found.get(limit - 1))));
    }
}
