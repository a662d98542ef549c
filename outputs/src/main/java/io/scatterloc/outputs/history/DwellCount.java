package io.scatterloc.outputs.history;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Sums visits from their events, which thinning never touches. */
final class DwellCount {
    private final Survey survey;
    private final Map<Key, Sum> sums = new HashMap<>();

    /** Finds the time of a tag's last packet in a range, as far as history knows it. */
    interface LastHeard {
        OptionalLong micros(String tag, long fromMicros, long toMicros) throws IOException;
    }

    private record Key(String zone, String tag) {}

    private record Sum(int visits, long micros, long longestMicros, long unrecordedMicros, boolean open) {
        Sum plus(Sum other) {
            return new Sum(
                    visits + other.visits,
                    micros + other.micros,
                    Math.max(longestMicros, other.longestMicros),
                    unrecordedMicros + other.unrecordedMicros,
                    open || other.open);
        }
    }

    private record Unfinished(Occupancy.Visit visit, long endMicros, boolean open) {}

    DwellCount(Survey survey) {
        this.survey = survey;
    }

    Dwell count(ReadConnection database, Predicate<Occupancy.Visit> wanted, LastHeard heard) throws IOException {
        List<Unfinished> unfinished = new ArrayList<>();
        Occupancy state = Occupancy.before(database, survey.fromMicros());
        state.advance(database, survey.toMicros() + 1, (visit, endMicros, exited) -> {
            if (wanted.test(visit) && exited) {
                add(visit, endMicros, false);
            } else if (wanted.test(visit)) {
                unfinished.add(new Unfinished(visit, endMicros, false));
            }
        });
        state.open().stream()
                .filter(wanted)
                .forEach(visit -> unfinished.add(new Unfinished(visit, survey.toMicros(), true)));
        Labels labels = Labels.read(database);
        // A visit without an exit lasts only for as long as its tag is heard.
        for (Unfinished each : unfinished) {
            OptionalLong last = heard.micros(
                    each.visit.tag(),
                    Math.max(each.visit.sinceMicros(), survey.fromMicros()) - survey.silenceMicros(),
                    each.open ? each.endMicros : each.endMicros - 1);
            long silentMicros = last.isPresent() ? last.getAsLong() + survey.silenceMicros() : Long.MIN_VALUE;
            if (silentMicros >= each.endMicros || (each.open && resumes(database, each, heard))) {
                add(each.visit, each.endMicros, each.open);
            } else if (last.isPresent()) {
                add(each.visit, silentMicros, false);
            }
        }
        return new Dwell(Optional.of(survey.extent()), stays(labels));
    }

    /** Whether the span ends in an outage through which the visit went on: its tag is heard again before it leaves. */
    private static boolean resumes(ReadConnection database, Unfinished open, LastHeard heard) throws IOException {
        long endMicros = database.number(
                        "SELECT time_us FROM events WHERE tag = (SELECT id FROM tags WHERE hex = ?) AND time_us > ?"
                                + " AND (zone = ? OR kind IN ('appear', 'silent')) ORDER BY time_us LIMIT 1",
                        open.visit.tag(),
                        open.endMicros,
                        open.visit.zone())
                .orElse(Times.micros(Instant.MAX));
        return heard.micros(open.visit.tag(), open.endMicros + 1, endMicros - 1).orElse(Long.MIN_VALUE)
                > open.endMicros;
    }

    private void add(Occupancy.Visit visit, long endMicros, boolean open) {
        long startMicros = Math.max(visit.sinceMicros(), survey.fromMicros());
        if (endMicros > startMicros || open) {
            long recorded = survey.coverage().recordedMicros(startMicros, endMicros);
            sums.merge(
                    new Key(visit.zone(), visit.tag()),
                    new Sum(1, recorded, recorded, endMicros - startMicros - recorded, open),
                    Sum::plus);
        }
    }

    private List<Dwell.Stay> stays(Labels labels) {
        Map<String, Long> zoneMicros = sums.entrySet().stream()
                .collect(Collectors.toMap(each -> each.getKey().zone, each -> each.getValue().micros, Long::sum));
        List<Dwell.Stay> stays = new ArrayList<>();
        sums.forEach((key, sum) -> stays.add(new Dwell.Stay(
                key.zone,
                labels.zoneNames().getOrDefault(key.zone, key.zone),
                key.tag,
                Optional.ofNullable(labels.tagNames().get(key.tag)),
                sum.visits,
                sum.micros / 1e6,
                sum.longestMicros / 1e6,
                sum.unrecordedMicros / 1e6,
                sum.open)));
        stays.sort(Comparator.<Dwell.Stay>comparingLong(stay -> -zoneMicros.getOrDefault(stay.zone(), 0L))
                .thenComparing(Dwell.Stay::zone)
                .thenComparingDouble(stay -> -stay.seconds())
                .thenComparing(Dwell.Stay::tag));
        return stays;
    }
}
