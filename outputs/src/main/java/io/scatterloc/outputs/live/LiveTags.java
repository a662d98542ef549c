package io.scatterloc.outputs.live;

import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.TagEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Each tag's latest position, silent or not. When there are too many, those heard longest ago go. Any thread may use it. */
public final class LiveTags {
    static final int MOST_TAGS = 200_000;

    /** A packet's links take a few kilobytes, so fewer tags keep theirs. */
    static final int MOST_PACKETS = 10_000;

    private final NavigableMap<String, LiveTag> byId = new TreeMap<>();
    private final Set<String> oldestFirst = new LinkedHashSet<>();
    private final Map<String, Supplier<List<Observation>>> packets = new LinkedHashMap<>();

    /** A tag, and each receiver's view of its latest packet if that is still held. */
    public record Detail(LiveTag tag, List<Observation> views) {}

    synchronized void update(LiveTag now, Supplier<List<Observation>> views) {
        String id = now.position().tag();
        byId.put(id, now);
        oldestFirst.remove(id);
        oldestFirst.add(id);
        packets.remove(id);
        packets.put(id, views);
        if (packets.size() > MOST_PACKETS) {
            packets.remove(packets.keySet().iterator().next());
        }
        if (byId.size() > MOST_TAGS) {
            String oldest = oldestFirst.iterator().next();
            oldestFirst.remove(oldest);
            byId.remove(oldest);
        }
    }

    /** A position knows its zones, so an event that is older than the latest one changes nothing. */
    synchronized void update(TagEvent event) {
        event.zone()
                .ifPresent(zone -> byId.computeIfPresent(event.tag(), (id, tag) -> {
                    if (event.time().isBefore(tag.position().time())) {
                        return tag;
                    }
                    List<String> zones = new ArrayList<>(tag.zones());
                    if (event.kind() == TagEvent.Kind.EXIT) {
                        zones.remove(zone);
                    } else if (!zones.contains(zone)) {
                        zones.add(zone);
                    }
                    return new LiveTag(tag.position(), List.copyOf(zones), tag.truth());
                }));
    }

    /** In order of id, from the first after {@code id}. */
    public synchronized List<LiveTag> after(String id, int limit) {
        return byId.tailMap(id, false).values().stream().limit(limit).toList();
    }

    /** The views may have to be fetched, which is done outside the lock. */
    public Optional<Detail> detail(String id) {
        LiveTag tag;
        Supplier<List<Observation>> views;
        synchronized (this) {
            tag = byId.get(id);
            views = packets.getOrDefault(id, List::of);
        }
        return Optional.ofNullable(tag).map(found -> new Detail(found, views.get()));
    }
}
