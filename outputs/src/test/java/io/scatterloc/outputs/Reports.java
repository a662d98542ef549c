package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reports for tests. */
public final class Reports {
    private Reports() {}

    public static Report at(double seconds) {
        return of("00ab", seconds);
    }

    public static Report of(String tag, double seconds) {
        Link link = new Link("tx1", 12.34567, OptionalDouble.of(-Math.PI / 6), 4.26);
        return new Report(
                new Observation("rx1", seconds, Instant.parse("2026-01-01T00:00:00Z"), tag, "0f", 5.04, List.of(link)),
                Optional.of(new Fix(new Point(-1.5, -1e-9), 0.25)));
    }
}
