package io.scatterloc.outputs.history;

import java.sql.SQLException;
import java.util.List;

/**
 * Answers queries, for code that the writer and the readers share.
 *
 * @param <E> what a failure throws: the writer's connection gives an {@link SQLException}, and a reader's its cause
 */
interface Source<E extends Exception> {
    <T> List<T> list(String text, Sql.Row<T> reader, Object... values) throws E;
}
