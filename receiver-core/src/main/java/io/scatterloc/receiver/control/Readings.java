package io.scatterloc.receiver.control;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** The daemon's meters as {@code status} reads them: gauges as they stand, and counters by their rise in the last minute. */
final class Readings {
    private static final long STEP_NANOS = Duration.ofSeconds(5).toNanos();
    private static final int STEPS = 12;

    private final MeterRegistry registry;
    private final LongSupplier nanoClock;
    private final Deque<Map<Meter.Id, Double>> past = new ArrayDeque<>(List.of(Map.of()));
    private long notedNanos;

    /** One series: its labels' values, and its level or rise. */
    record Reading(String label, double value) {}

    Readings(MeterRegistry registry, LongSupplier nanoClock) {
        this.registry = registry;
        this.nanoClock = nanoClock;
        notedNanos = nanoClock.getAsLong();
    }

    /** Notes the counters every few seconds. */
    synchronized void look() {
        long now = nanoClock.getAsLong();
        if (now - notedNanos < STEP_NANOS) {
            return;
        }
        notedNanos = now;
        Map<Meter.Id, Double> totals = new HashMap<>();
        for (Meter meter : registry.getMeters()) {
            if (meter instanceof FunctionCounter counter) {
                totals.put(meter.getId(), counter.count());
            }
        }
        past.addLast(totals);
        if (past.size() > STEPS + 1) {
            past.removeFirst();
        }
    }

    /** @param name as in Prometheus, less {@code scatterloc_} and {@code _total} */
    synchronized List<Reading> of(String name) {
        List<Reading> readings = new ArrayList<>();
        for (Meter meter : named(name)) {
            double value = meter.measure().iterator().next().getValue();
            String label = meter.getId().getTags().stream().map(Tag::getValue).collect(Collectors.joining(" "));
            readings.add(new Reading(label, value - past.getFirst().getOrDefault(meter.getId(), 0.0)));
        }
        readings.sort(Comparator.comparing(Reading::label));
        return readings;
    }

    double sum(String name) {
        return of(name).stream().mapToDouble(Reading::value).sum();
    }

    /** A counter's total since the start. */
    long total(String name) {
        return (long) named(name).stream()
                .mapToDouble(meter -> meter.measure().iterator().next().getValue())
                .sum();
    }

    private List<Meter> named(String name) {
        return registry.getMeters().stream()
                .filter(meter -> meter.getId().getName().replace('.', '_').equals("scatterloc_" + name))
                .toList();
    }
}
