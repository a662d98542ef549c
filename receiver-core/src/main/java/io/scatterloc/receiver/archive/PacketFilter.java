package io.scatterloc.receiver.archive;

import io.scatterloc.model.site.ArchiveSettings;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Chooses the packets that an archive keeps. One thread asks, in order of time. */
final class PacketFilter {
    /** Beyond this many, the tag kept longest ago may be kept again early. */
    private static final int MOST_TAGS = 100_000;

    private final Set<String> tags;
    private final double minIntervalSeconds;

    /** Only the tags whose interval is still running, the earliest first. */
    private final Map<String, Double> keptAtSeconds = new LinkedHashMap<>();

    PacketFilter(ArchiveSettings settings) {
        tags = Set.copyOf(settings.tags());
        minIntervalSeconds = settings.minIntervalSeconds();
    }

    boolean keeps(String tag, double seconds) {
        if (!tags.isEmpty() && !tags.contains(tag)) {
            return false;
        }
        Iterator<Double> earliest = keptAtSeconds.values().iterator();
        while (earliest.hasNext()
                && (seconds - earliest.next() >= minIntervalSeconds || keptAtSeconds.size() > MOST_TAGS)) {
            earliest.remove();
        }
        return minIntervalSeconds == 0 || keptAtSeconds.putIfAbsent(tag, seconds) == null;
    }
}
