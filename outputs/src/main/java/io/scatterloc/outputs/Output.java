package io.scatterloc.outputs;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import java.io.Closeable;
import java.io.IOException;

/** A destination for reports. It has a thread of its own, in an {@link OutputQueue}, and so may block. */
public interface Output extends Closeable {
    /** Takes the next report in order of time; its events follow. After an exception, later reports are still offered. */
    void write(Report report) throws IOException;

    /** Takes a position that comes without its report. */
    default void place(Position position) throws IOException {}

    /** Takes an event, after the report that caused it. */
    default void announce(TagEvent event) throws IOException {}

    /**
     * Takes the settings of a reload, which hold for all notices after this call. They have been checked, and may be
     * equal to those before: files that they name, such as a certificate, may still have changed.
     */
    default void reconfigure(Configuration configuration) throws IOException {}

    /** Called whenever the queue has run empty, and many times a second while it stays so. */
    default void flush() throws IOException {}

    /** Whether reports must keep their links' likelihoods, which are most of what a queue would otherwise hold. */
    default boolean needsLikelihoods() {
        return false;
    }

    /** Registers the output's own metrics. */
    default void bind(Metrics metrics) {}

    @Override
    default void close() throws IOException {}

    /** An output that outlasts the failures of its database or broker, and says how it is doing. */
    interface Recovering extends Output {
        /** Any thread may ask. */
        boolean ok();
    }
}
