package io.scatterloc.fusion.stream;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A timer for each of some tags. All run equally long, so the order in which they were set is that in which they end. */
final class Timers {
    private final long lengthMillis;
    private final Map<String, Long> dueMillis = new LinkedHashMap<>();

    Timers(long lengthMillis) {
        this.lengthMillis = lengthMillis;
    }

    void restart(String tag, long nowMillis) {
        cancel(tag);
        startIfIdle(tag, nowMillis);
    }

    void startIfIdle(String tag, long nowMillis) {
        dueMillis.putIfAbsent(tag, nowMillis + lengthMillis);
    }

    void cancel(String tag) {
        dueMillis.remove(tag);
    }

    /** Removes those that have ended, and returns their tags. */
    List<String> ended(long nowMillis) {
        List<String> tags = new ArrayList<>();
        for (Iterator<Map.Entry<String, Long>> timers = dueMillis.entrySet().iterator();
                timers.hasNext();
                timers.remove()) {
            Map.Entry<String, Long> timer = timers.next();
            if (timer.getValue() > nowMillis) {
                break;
            }
            tags.add(timer.getKey());
        }
        return tags;
    }
}
