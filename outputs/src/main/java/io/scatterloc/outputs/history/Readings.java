package io.scatterloc.outputs.history;

import java.sql.SQLException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How sensor values lie in a row: the number of a list of names in the table {@code fields}, and then a value for each
 * name, with spaces between them. They are stored as they were decoded, so a later site file cannot change them.
 */
final class Readings {
    /** The row's text and its names. A cast to an integer reads the number at the start of a text. */
    static final String COLUMNS = "readings, (SELECT names FROM fields WHERE fields.id = CAST(readings AS INTEGER))";

    private List<String> names = List.of();
    private long id;

    /** Gives the text of a row, within the caller's transaction. */
    @Nullable
    String encode(Sql sql, Map<String, Double> values) throws SQLException {
        if (values.isEmpty()) {
            return null;
        }
        List<String> keys = List.copyOf(values.keySet());
        if (!keys.equals(names)) {
            String joined = String.join("\n", keys);
            sql.update("INSERT OR IGNORE INTO fields (names) VALUES (?)", joined);
            id = sql.number("SELECT id FROM fields WHERE names = ?", joined).orElseThrow();
            names = keys;
        }
        StringBuilder text = new StringBuilder().append(id);
        values.values().forEach(value -> text.append(' ').append(PositionCsv.plain(value)));
        return text.toString();
    }

    static Map<String, Double> decode(@Nullable String text, @Nullable String joinedNames) {
        if (text == null || joinedNames == null) {
            return Map.of();
        }
        String[] numbers = text.split(" ", -1);
        Map<String, Double> values = new LinkedHashMap<>();
        joinedNames.lines().forEach(name -> values.put(name, Double.parseDouble(numbers[values.size() + 1])));
        return Collections.unmodifiableMap(values);
    }

    /** Every name that has been stored, in the order of their first use. */
    static <E extends Exception> List<String> names(Source<E> source) throws E {
        return source.list("SELECT names FROM fields ORDER BY id", row -> row.getString(1)).stream()
                .flatMap(String::lines)
                .distinct()
                .toList();
    }
}
