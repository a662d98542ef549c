package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** What history says of a moment or a span as a whole. Any thread may ask. */
public final class Summaries {
    /** A little over nine days, which take a few seconds to read at 100 tags. */
    public static final int QUICK_WINDOWS = 3000;

    private final ReadConnection database;
    private final DwellCount.LastHeard heard;

    /**
     * The state of history at one time.
     *
     * @param previous where nothing was recorded, the time of the nearest stored position before; {@code next} likewise
     */
    public record Moment(boolean recorded, boolean thinned, Optional<Instant> previous, Optional<Instant> next) {}

    Summaries(ReadConnection database, DwellCount.LastHeard heard) {
        this.database = database;
        this.heard = heard;
    }

    public Moment moment(Instant at) throws IOException {
        long micros = Times.micros(at);
        Coverage coverage = new Coverage(database, micros, micros, Labels.silenceMicros(database));
        boolean thinned = thinned(at, at).test(at);
        return coverage.recordedMicros(micros, micros + 1) > 0
                ? new Moment(true, thinned, Optional.empty(), Optional.empty())
                : new Moment(
                        false, thinned, Rows.nearest(database, micros, false), Rows.nearest(database, micros, true));
    }

    /** Tells which times of a span are thinned. Ask after reading its positions, since thinning may go on meanwhile. */
    Predicate<Instant> thinned(Instant from, Instant to) throws IOException {
        Set<Long> windows = Set.copyOf(database.list(
                "SELECT id FROM windows WHERE thinned AND id BETWEEN ? AND ?",
                row -> row.getLong(1),
                Times.window(Times.micros(from)),
                Times.window(Times.micros(to))));
        return time -> windows.contains(Times.window(Times.micros(time)));
    }

    /** Gives the ids of the zones that a tag was in at that time. */
    public Function<String, Set<String>> zones(Instant at) throws IOException {
        return Occupancy.before(database, Times.micros(at) + 1)::zones;
    }

    /** Refuses a zone that has no visit in the span, if the site file never had it either. */
    public Dwell dwell(Instant from, Instant to, Optional<String> tag, Optional<String> zone) throws IOException {
        Optional<Survey> survey = Survey.of(database, from, to);
        Dwell dwell = survey.isEmpty()
                ? new Dwell(Optional.empty(), List.of())
                : new DwellCount(survey.get())
                        .count(
                                database,
                                visit -> tag.map(visit.tag()::equals).orElse(true)
                                        && zone.map(visit.zone()::equals).orElse(true),
                                heard);
        Set<String> known = Labels.read(database).zoneNames().keySet();
        if (zone.isPresent() && dwell.stays().isEmpty() && !known.isEmpty() && !known.contains(zone.get())) {
            throw new BadInputException("no zone has the id '" + zone.get() + "'; give one of "
                    + known.stream().sorted().toList());
        }
        return dwell;
    }

    /** Reads every window of a span that has at most {@code mostWindows}, and a sample of a longer one. */
    public HeatMap heatMap(Instant from, Instant to, Optional<String> tag, double cellM, int mostWindows)
            throws IOException {
        if (!(cellM >= HeatMap.LEAST_CELL_M && cellM <= HeatMap.MOST_CELL_M)) {
            throw new BadInputException(
                    "a cell must be from " + HeatMap.LEAST_CELL_M + " to " + HeatMap.MOST_CELL_M + " m wide");
        }
        Optional<Survey> survey = Survey.of(database, from, to);
        OptionalLong tagId = tag.isPresent()
                ? database.number("SELECT id FROM tags WHERE hex = ?", tag.get())
                : OptionalLong.empty();
        return survey.isEmpty() || tagId.isPresent() != tag.isPresent()
                ? new HeatMap(survey.map(Survey::extent), cellM, 1, List.of())
                : new HeatCount(database, survey.get(), tagId, cellM).count(mostWindows);
    }
}
