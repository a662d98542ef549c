package io.scatterloc.outputs.history;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A read-only connection that threads take in turn, for one statement each. No snapshot outlives its statement, so a
 * slow client cannot keep the writer from emptying its log.
 */
final class ReadConnection implements Closeable, Source<IOException> {
    private final DatabaseFile file;
    private final Sql.Access access;
    private final ReentrantLock turn = new ReentrantLock(true);
    private @Nullable Sql sql;
    private volatile boolean closed;

    ReadConnection(DatabaseFile file, Sql.Access access) {
        this.file = file;
        this.access = access;
    }

    @Override
    public <T> List<T> list(String text, Sql.Row<T> reader, Object... values) throws IOException {
        turn.lock();
        try {
            if (closed) {
                throw new IOException("history is closed");
            }
            if (sql == null) {
                sql = Sql.open(file.path(), access, DatabaseFile.READ_BUSY_MILLIS);
                Schema.standIn(sql);
            }
            return sql.list(text, reader, values);
        } catch (SQLException e) {
            if (sql != null) {
                sql.abandon(e);
                sql = null;
            }
            throw file.failure("read", e);
        } finally {
            turn.unlock();
        }
    }

    OptionalLong number(String text, Object... values) throws IOException {
        List<Long> numbers = list(text, row -> row.getLong(1), values);
        return numbers.isEmpty() ? OptionalLong.empty() : OptionalLong.of(numbers.get(0));
    }

    @Override
    public void close() throws IOException {
        closed = true;
        release();
    }

    /** Lets go of the file. The next statement opens whichever file then has its name. */
    void release() throws IOException {
        turn.lock();
        try {
            if (sql != null) {
                sql.close();
                sql = null;
            }
        } catch (SQLException e) {
            throw file.failure("close", e);
        } finally {
            turn.unlock();
        }
    }
}
