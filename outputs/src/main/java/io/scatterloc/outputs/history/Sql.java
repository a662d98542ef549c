package io.scatterloc.outputs.history;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.sqlite.SQLiteConfig;

/** One connection, with its statements kept prepared. One thread at a time uses it. */
final class Sql implements AutoCloseable, Source<SQLException> {
    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    /** Makes a value of the current row. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** How a file is opened. */
    enum Access {
        WRITE,
        READ,
        /** SQLite's immutable mode, which takes no lock, creates no file and ignores the write-ahead log. */
        READ_AT_REST
    }

    private Sql(Connection connection) {
        this.connection = connection;
    }

    static Sql open(Path file, Access access, int busyMillis) throws IOException, SQLException {
        NativeLibrary.load();
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(access != Access.WRITE);
        config.setBusyTimeout(busyMillis);
        config.setGetGeneratedKeys(false);
        config.setTempStore(SQLiteConfig.TempStore.MEMORY);
        String options = access == Access.READ_AT_REST ? "?immutable=1" : "";
        return new Sql(config.createConnection("jdbc:sqlite:" + file.toUri() + options));
    }

    /** Runs a statement without keeping it prepared. It is run to its end, even if it gives rows. */
    void run(String text) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(text);
        }
    }

    /** Returns the number of rows changed. */
    int update(String text, Object... values) throws SQLException {
        return bound(text, values).executeUpdate();
    }

    @Override
    public <T> List<T> list(String text, Row<T> reader, Object... values) throws SQLException {
        List<T> items = new ArrayList<>();
        try (ResultSet rows = bound(text, values).executeQuery()) {
            while (rows.next()) {
                items.add(reader.read(rows));
            }
        }
        return items;
    }

    /** The first column of the first row; empty if there is none, or it is NULL. */
    OptionalLong number(String text, Object... values) throws SQLException {
        try (ResultSet rows = bound(text, values).executeQuery()) {
            return rows.next() && rows.getObject(1) != null ? OptionalLong.of(rows.getLong(1)) : OptionalLong.empty();
        }
    }

    long pragma(String name) throws SQLException {
        return number("PRAGMA " + name).orElseThrow();
    }

    private PreparedStatement bound(String text, Object... values) throws SQLException {
        PreparedStatement statement = prepared.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            prepared.put(text, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    /** Rolls back what is not committed. */
    @Override
    public void close() throws SQLException {
        connection.close();
    }

    /** Closes the connection after a failure, and attaches any further error to that failure. */
    void abandon(Exception failure) {
        try {
            close();
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }
}
