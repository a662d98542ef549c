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
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Queries on history, from any number of threads. Both ends of a range are included, to the microsecond. */
public final class HistoryReader implements Closeable {
    private static final int CHUNK_ROWS = 4096;
    private static final String OF_TAG =
            " WHERE " + Rows.IN_SLOTS + " AND tag = ?3 AND " + Rows.TIME_US + " BETWEEN ?4 AND ?5";
    private static final String OLDEST_FIRST = " ORDER BY slot, tag, offset_us LIMIT ?6";
    private static final String NEWEST_FIRST = " ORDER BY slot DESC, tag DESC, offset_us DESC LIMIT ?6";
    private static final Comparator<Position> IN_ORDER =
            Comparator.comparing(Position::time).thenComparing(Position::tag);
    private static final String VISITS =
            "SELECT block FROM visits WHERE tag = ? AND block BETWEEN ? AND ? ORDER BY block";

    private final ReadConnection database;

    private record Tag(long id, String hex) {}

    /** A kept position, and the time at which it no longer stands for its tag. */
    private record Standing(Position position, long untilMicros) {}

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

    public Summaries summaries() {
        return new Summaries(database, this::lastHeardMicros);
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
            List<Position> chunk = merged(
                    OF_TAG + OLDEST_FIRST,
                    "",
                    row -> Rows.position(row, tag),
                    inBlock(id.getAsLong(), block.getAsLong(), fromMicros, toMicros, rows),
                    rows);
            found.addAll(chunk);
            fromMicros = chunk.size() < rows
                    ? Times.blockStartMicros(block.getAsLong() + 1)
                    : Times.micros(chunk.get(chunk.size() - 1).time()) + 1;
        }
        return Page.of(found, limit, Cursors::afterPosition);
    }

    /**
     * Each tag's last position from {@code lookBack} before {@code at} until then, in order of tag id. Where history is
     * thinned, it is the position that stands for that one, and may be minutes older.
     */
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
                    Times.block(reachMicros(fromMicros)),
                    Times.block(toMicros),
                    Math.min(CHUNK_ROWS, wanted));
            if (tags.isEmpty()) {
                break;
            }
            for (int i = 0; i < tags.size() && found.size() < wanted; i++) {
                Tag tag = tags.get(i);
                Optional<Position> whole =
                        newest("positions", "", tag, row -> Rows.position(row, tag.hex()), fromMicros, toMicros);
                Optional<Position> kept = newestKept(tag, fromMicros, toMicros)
                        .filter(last -> last.untilMicros() >= toMicros)
                        .map(Standing::position);
                Stream.concat(whole.stream(), kept.stream()).max(IN_ORDER).ifPresent(found::add);
            }
            after = tags.get(tags.size() - 1).hex();
        }
        return Page.of(found, limit, Cursors::afterTag);
    }

    /** Returns the last stored position of every tag, however long ago, oldest first. */
    public List<Position> lastPositions() throws IOException {
        List<Position> found = new ArrayList<>();
        long fromMicros = Times.micros(Instant.MIN);
        long toMicros = Times.micros(Instant.MAX);
        for (Tag tag : database.list("SELECT id, hex FROM tags", row -> new Tag(row.getLong(1), row.getString(2)))) {
            Sql.Row<Position> reader = row -> Rows.position(row, tag.hex());
            Optional<Position> whole = newest("positions", "", tag, reader, fromMicros, toMicros);
            (whole.isPresent() ? whole : newest("kept", "", tag, reader, fromMicros, toMicros)).ifPresent(found::add);
        }
        found.sort(IN_ORDER);
        return found;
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
        return events(new EventQuery(tag, kinds, from, to, false), cursor, limit);
    }

    public Page<TagEvent> events(EventQuery query, Optional<String> cursor, int limit) throws IOException {
        Page<EventQuery.Stored> page = Page.of(
                query.read(database, cursor.map(Cursors::eventKey), oneMoreThan(limit)),
                limit,
                last -> Cursors.afterEvent(
                        new Cursors.EventKey(Times.micros(last.event().time()), last.id())));
        return new Page<>(page.items().stream().map(EventQuery.Stored::event).toList(), page.next());
    }

    /** Writes positions, oldest first, and flushes. Nothing is held while {@code out} blocks. */
    public void exportCsv(Optional<String> tag, Instant from, Instant to, Writer out) throws IOException {
        PositionCsv csv = new PositionCsv(Labels.read(database).tagNames(), Readings.names(database));
        out.write(csv.header());
        if (tag.isPresent()) {
            Optional<String> cursor = Optional.empty();
            do {
                Page<Position> page = positions(tag.get(), from, to, cursor, CHUNK_ROWS - 1);
                csv.write(page.items(), thinned(page.items()), out);
                cursor = page.next();
            } while (cursor.isPresent());
        } else {
            exportAll(Times.micros(from), Times.micros(to), csv, out);
        }
        out.flush();
    }

    /** Tells which of some positions that have just been read lie where history is thinned. */
    public Predicate<Instant> thinned(List<Position> positions) throws IOException {
        return positions.isEmpty()
                ? time -> false
                : summaries()
                        .thinned(
                                Collections.min(positions, IN_ORDER).time(),
                                Collections.max(positions, IN_ORDER).time());
    }

    /** Lets go of the file, which may have been replaced, until the next query. */
    void release() throws IOException {
        database.release();
    }

    @Override
    public void close() throws IOException {
        database.close();
    }

    private void exportAll(long fromMicros, long toMicros, PositionCsv csv, Writer out) throws IOException {
        long nextMicros = fromMicros;
        String afterTag = "";
        while (nextMicros <= toMicros) {
            OptionalLong slot = Rows.firstSlot(database, Times.slot(nextMicros));
            if (slot.isEmpty() || slot.getAsLong() > Times.slot(toMicros)) {
                return;
            }
            List<Position> chunk = merged(
                    " CROSS JOIN tags ON id = tag WHERE slot = ?1 AND " + Rows.TIME_US + " BETWEEN ?2 AND ?3 AND ("
                            + Rows.TIME_US + " > ?2 OR hex > ?4) ORDER BY offset_us, hex LIMIT ?5",
                    ", hex",
                    row -> Rows.position(row, row.getString("hex")),
                    new Object[] {slot.getAsLong(), nextMicros, toMicros, afterTag, CHUNK_ROWS},
                    CHUNK_ROWS);
            csv.write(chunk, thinned(chunk), out);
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

    /** Reads both tables, the whole positions first, so that thinning between the two queries hides no kept one. */
    private List<Position> merged(String clauses, String columns, Sql.Row<Position> reader, Object[] values, long rows)
            throws IOException {
        Set<Position> found = new TreeSet<>(IN_ORDER);
        for (String table : Rows.TABLES) {
            found.addAll(
                    database.list("SELECT " + Rows.POSITION + columns + " FROM " + table + clauses, reader, values));
        }
        return found.stream().limit(rows).toList();
    }

    /** A kept position stands for packets as far as the end of its window. */
    private static long reachMicros(long fromMicros) {
        return Times.windowStartMicros(Times.window(fromMicros));
    }

    /** The newest position of a thinned window that may stand for a packet in the range. */
    private Optional<Standing> newestKept(Tag tag, long fromMicros, long toMicros) throws IOException {
        Sql.Row<Standing> reader =
                row -> new Standing(Rows.position(row, tag.hex()), row.getLong(1) + 1000 * row.getLong("held_ms"));
        return Coverage.thinnedToMicros(database).orElse(Long.MIN_VALUE) > fromMicros
                ? newest("kept", ", held_ms", tag, reader, reachMicros(fromMicros), toMicros)
                : Optional.empty();
    }

    private OptionalLong lastHeardMicros(String hex, long fromMicros, long toMicros) throws IOException {
        OptionalLong id = database.number("SELECT id FROM tags WHERE hex = ?", hex);
        if (id.isEmpty()) {
            return id;
        }
        Tag tag = new Tag(id.getAsLong(), hex);
        long silenceMicros = Labels.silenceMicros(database);
        return Stream.concat(
                        newest("positions", "", tag, row -> row.getLong(1), fromMicros, toMicros).stream(),
                        newestKept(tag, fromMicros, toMicros).stream()
                                .map(last -> Math.max(
                                        Times.micros(last.position().time()), last.untilMicros() - silenceMicros)))
                .mapToLong(Long::longValue)
                .max();
    }

    private <T> Optional<T> newest(
            String table, String columns, Tag tag, Sql.Row<T> reader, long fromMicros, long toMicros)
            throws IOException {
        long firstBlock = Times.block(fromMicros);
        OptionalLong block = OptionalLong.of(Times.block(toMicros));
        while (block.isPresent()) {
            List<T> found = database.list(
                    "SELECT " + Rows.POSITION + columns + " FROM " + table + OF_TAG + NEWEST_FIRST,
                    reader,
                    inBlock(tag.id(), block.getAsLong(), fromMicros, toMicros, 1));
            if (!found.isEmpty() || block.getAsLong() <= firstBlock) {
                return found.stream().findFirst();
            }
            block = database.number(VISITS + " DESC LIMIT 1", tag.id(), firstBlock, block.getAsLong() - 1);
        }
        return Optional.empty();
    }

    /** The parameters of {@link #OF_TAG} and its limit. */
    private static Object[] inBlock(long tagId, long block, long fromMicros, long toMicros, long rows) {
        long firstMicros = Math.max(fromMicros, Times.blockStartMicros(block));
        long lastMicros = Math.min(toMicros, Times.blockStartMicros(block + 1) - 1);
        return new Object[] {Times.slot(firstMicros), Times.slot(lastMicros), tagId, firstMicros, lastMicros, rows};
    }

    /** The item beyond the limit shows whether there is another page. */
    private static long oneMoreThan(int limit) {
        if (limit < 1) {
            throw new BadInputException("the limit is " + limit + "; ask for at least 1");
        }
        return limit + 1L;
    }
}
