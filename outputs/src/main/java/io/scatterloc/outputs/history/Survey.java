package io.scatterloc.outputs.history;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** The span of a report, cut to what is stored, and what was recorded in it. */
record Survey(long fromMicros, long toMicros, long silenceMicros, Coverage coverage) {
    /** Empty if no position is stored in or around the span. */
    static Optional<Survey> of(ReadConnection database, Instant from, Instant to) throws IOException {
        Optional<History.Span> stored = Rows.span(database);
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        long fromMicros = Math.max(Times.micros(from), Times.micros(stored.get().from()));
        long toMicros = Math.min(Times.micros(to), Times.micros(stored.get().to()));
        if (fromMicros > toMicros) {
            return Optional.empty();
        }
        long silenceMicros = Labels.silenceMicros(database);
        return Optional.of(new Survey(
                fromMicros, toMicros, silenceMicros, new Coverage(database, fromMicros, toMicros, silenceMicros)));
    }

    Extent extent() {
        return new Extent(
                Times.instant(fromMicros),
                Times.instant(toMicros),
                coverage.recordedMicros(fromMicros, toMicros) / 1e6);
    }
}
