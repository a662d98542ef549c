package io.scatterloc.outputs.history;

import io.scatterloc.formats.Disks;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.sqlite.SQLiteErrorCode;

/**
 * The database on disk. Only SQLite may open it: closing any other descriptor of the file would drop the process's
 * locks on it.
 */
record DatabaseFile(Path path) {
    static final int READ_BUSY_MILLIS = 2000;

    private static final int LEAST_PAGE_BYTES = 512;
    private static final Set<Integer> DAMAGE = Set.of(
            SQLiteErrorCode.SQLITE_NOTADB.code, SQLiteErrorCode.SQLITE_CORRUPT.code, SQLiteErrorCode.SQLITE_ERROR.code);

    static DatabaseFile in(Path dataDir) {
        return new DatabaseFile(dataDir.toAbsolutePath().resolve("history.db"));
    }

    /** What tells the database and its write-ahead log from files that have taken their places. */
    List<Optional<Object>> identity() {
        return List.of(Disks.identity(path), Disks.identity(Path.of(path + "-wal")));
    }

    /** Makes the folder if it is gone, and removes what a deleted database has left, which a new one must not share. */
    void prepare() throws IOException {
        if (Files.notExists(path)) {
            Files.createDirectories(Objects.requireNonNull(path.getParent()));
            Files.deleteIfExists(Path.of(path + "-wal"));
            Files.deleteIfExists(Path.of(path + "-shm"));
        }
    }

    long logBytes() {
        return bytes("-wal");
    }

    long storedBytes() {
        return bytes("") + bytes("-wal") + bytes("-shm");
    }

    private long bytes(String suffix) {
        return Path.of(path + suffix).toFile().length();
    }

    /** The schema's version, 0 if there is none yet. Refuses a file that is not ours to use, without changing it. */
    int inspect() throws IOException {
        if (Files.exists(path) && !(Files.isRegularFile(path) && Files.isReadable(path))) {
            throw new BadInputException(path + " is not a file that this user can read; check its owner and mode");
        }
        if (bytes("") == 0) {
            return 0;
        }
        // SQLite would take a file of one byte for an empty database, and overwrite it.
        if (bytes("") < LEAST_PAGE_BYTES) {
            throw new BadInputException(path + " is damaged, or is no database; move it away to start afresh");
        }
        // After a crash, the version may be in the write-ahead log alone.
        try (Sql sql = Sql.open(path, logBytes() > 0 ? Sql.Access.READ : Sql.Access.READ_AT_REST, READ_BUSY_MILLIS)) {
            return version(sql);
        } catch (SQLException e) {
            if (DAMAGE.contains(e.getErrorCode())) {
                throw new BadInputException(
                        path + " is damaged, or is no database (" + e.getMessage() + "); move it away to start afresh",
                        e);
            }
            throw failure("read", e);
        }
    }

    private int version(Sql sql) throws SQLException {
        long application = sql.pragma("application_id");
        long version = sql.pragma("user_version");
        if (application == 0
                && version == 0
                && sql.number("SELECT 1 FROM sqlite_schema").isEmpty()) {
            return 0;
        }
        if (application != Schema.APPLICATION_ID || version < 1) {
            throw new BadInputException(
                    path + " is another program's database; move it away, or use another --data-dir");
        }
        if (version > Schema.VERSION) {
            throw new BadInputException(path + " is from a newer release (schema " + version + ", and this one knows "
                    + Schema.VERSION + "); upgrade scatterloc, or move the file away");
        }
        // Checking every page would take minutes. This reads the oldest and newest rows, where writes go.
        if (version >= Schema.OLDEST_READABLE) {
            Schema.standIn(sql);
            Rows.span(sql);
        }
        return (int) version;
    }

    IOException failure(String verb, SQLException cause) {
        return new IOException("cannot " + verb + " " + path + ": " + cause.getMessage(), cause);
    }
}
