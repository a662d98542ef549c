package io.scatterloc.outputs.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The inventory in memory, under its cap, and what has changed since it was saved. No method waits for the disk. */
final class Register {
    /** How far the journal and history may have been apart when a run was killed. */
    static final Duration RECENT = Duration.ofMinutes(1);

    private static final int MOST_RECENT_EVENTS = 65_536;

    /** An event may be dated long before it comes, as when it ends a visit after an outage. */
    private record Arrival(TagEvent event, long nanos) {}

    private final NavigableMap<String, KnownTag> byId = new TreeMap<>();

    /** Those that have no name and no open visit, with the one heard longest ago first. */
    private final Set<KnownTag> forgettable = new LinkedHashSet<>();

    private final Set<KnownTag> changed = new LinkedHashSet<>();
    private final Deque<Arrival> recent = new ArrayDeque<>();
    private int unsavedEvents;
    private long evicted;
    private Services services;

    Register(Services services) {
        this.services = services;
    }

    /** Takes a record of the journal. {@link #use} must follow the last. */
    synchronized void load(JsonNode record) {
        switch (record.path("type").asText()) {
            case Records.TAG -> {
                KnownTag known = Records.tag(record);
                byId.put(known.tag, known);
            }
            case Records.EVENT -> {
                TagEvent event = Records.event(record);
                byId.computeIfAbsent(event.tag(), KnownTag::new).apply(event);
                keep(event);
            }
            case Records.START, Records.STOP -> recent.clear();
            default -> throw new IllegalArgumentException("unknown record");
        }
    }

    /** Takes other names and another cap. */
    synchronized void use(Services other) {
        services = other;
        byId.values().removeIf(known -> known.reception.time == null);
        other.tagNames().keySet().forEach(tag -> byId.computeIfAbsent(tag, KnownTag::new));
        forgettable.clear();
        byId.values().stream()
                .filter(this::mayForget)
                .sorted(Comparator.comparing(known -> Objects.requireNonNull(known.reception.time)))
                .forEach(forgettable::add);
        trim();
    }

    synchronized void heard(
            String tag, Instant time, String payload, double snrDb, @Nullable Position position, List<String> zones) {
        KnownTag known = byId.computeIfAbsent(tag, KnownTag::new);
        known.reception.add(time, snrDb, services.events().silence());
        known.payload = payload;
        if (position != null) {
            known.place(position, zones);
        }
        forgettable.remove(known);
        touch(known);
    }

    /** A packet that is older than the latest may still bring the latest position. */
    synchronized void heardUnlessOutdated(
            String tag, Instant time, String payload, double snrDb, @Nullable Position position, List<String> zones) {
        KnownTag known = byId.get(tag);
        if (known == null
                || known.payload == null
                || known.reception.time == null
                || time.isAfter(known.reception.time)) {
            heard(tag, time, payload, snrDb, position, zones);
        } else if (position != null && (known.position == null || time.isAfter(known.position.time()))) {
            known.place(position, zones);
            changed.add(known);
        }
    }

    /** Takes a tag of which only a stored position is known. It has no open visit, and so appears anew. */
    synchronized void recall(Position position) {
        KnownTag known = byId.computeIfAbsent(position.tag(), KnownTag::new);
        known.reception.time = position.time();
        known.place(
                position,
                services.zones().stream()
                        .filter(zone -> zone.depthM(position.track().position()) >= 0)
                        .map(Zone::id)
                        .toList());
        touch(known);
    }

    synchronized void apply(TagEvent event) {
        boolean ends = event.kind() == TagEvent.Kind.EXIT || event.kind() == TagEvent.Kind.SILENT;
        if (ends && !byId.containsKey(event.tag())) {
            return;
        }
        KnownTag known = byId.computeIfAbsent(event.tag(), KnownTag::new);
        known.apply(event);
        keep(event);
        unsavedEvents = Math.min(unsavedEvents + 1, recent.size());
        touch(known);
    }

    /** Applies an event that may have been applied before, unless a later one has. History keeps whole microseconds. */
    synchronized void applyUnlessOutdated(TagEvent event) {
        KnownTag known = byId.get(event.tag());
        TagEvent last = known == null ? null : known.lastEvent;
        if (last == null || event.time().plusNanos(1000).isAfter(last.time())) {
            apply(event);
        }
    }

    synchronized boolean hasUnsavedEvents() {
        return unsavedEvents > 0;
    }

    /** Returns the records of what has changed since the last call. Events come first, since a tag's record includes them. */
    synchronized List<ObjectNode> takeChanges() {
        List<ObjectNode> records = new ArrayList<>();
        var newestFirst = recent.descendingIterator();
        for (; unsavedEvents > 0 && newestFirst.hasNext(); unsavedEvents--) {
            records.add(Records.of(newestFirst.next().event()));
        }
        unsavedEvents = 0;
        Collections.reverse(records);
        changed.forEach(known -> records.add(Records.of(known)));
        changed.clear();
        return records;
    }

    synchronized List<TagEvent> recentEvents() {
        return recent.stream().map(Arrival::event).toList();
    }

    synchronized List<String> ids() {
        return List.copyOf(byId.keySet());
    }

    /** Empty for a tag that has never been heard, or has been forgotten. */
    synchronized Optional<ObjectNode> stored(String tag) {
        return Optional.ofNullable(byId.get(tag))
                .filter(known -> known.reception.time != null)
                .map(Records::of);
    }

    synchronized Optional<Instant> lastHeard() {
        return byId.values().stream()
                .flatMap(known -> Optional.ofNullable(known.reception.time).stream())
                .max(Comparator.naturalOrder());
    }

    synchronized List<ObjectNode> list(Optional<TagCondition> filter, String afterId, int limit, Instant now) {
        List<ObjectNode> found = new ArrayList<>();
        for (var tags = byId.tailMap(afterId, false).values().iterator(); tags.hasNext() && found.size() < limit; ) {
            KnownTag known = tags.next();
            if (filter.isEmpty() || filter.get() == known.condition(services, now)) {
                found.add(known.json(services, now));
            }
        }
        return found;
    }

    synchronized List<Whereabouts> whereabouts() {
        return byId.values().stream()
                .flatMap(known -> known.whereabouts().stream())
                .toList();
    }

    synchronized int size() {
        return byId.size();
    }

    synchronized long evicted() {
        return evicted;
    }

    private void keep(TagEvent event) {
        long nowNanos = System.nanoTime();
        recent.addLast(new Arrival(event, nowNanos));
        while (recent.size() > MOST_RECENT_EVENTS
                || nowNanos - recent.getFirst().nanos() > RECENT.toNanos()) {
            recent.removeFirst();
        }
    }

    private void touch(KnownTag known) {
        changed.add(known);
        if (mayForget(known)) {
            forgettable.add(known);
        } else {
            forgettable.remove(known);
        }
        trim();
    }

    private boolean mayForget(KnownTag known) {
        return known.entered.isEmpty() && !services.tagNames().containsKey(known.tag);
    }

    private void trim() {
        for (var oldest = forgettable.iterator();
                byId.size() > services.inventory().maxTags() && oldest.hasNext();
                oldest.remove()) {
            KnownTag known = oldest.next();
            byId.remove(known.tag);
            changed.remove(known);
            evicted++;
        }
    }
}
