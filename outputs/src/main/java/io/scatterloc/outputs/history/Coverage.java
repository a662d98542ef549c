package io.scatterloc.outputs.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * When history was being recorded, to within a slot: from each slot that has or had a position of any tag, until that
 * tag would have been silent. An outage cannot be told from a site in which no tag is heard.
 */
final class Coverage {
    /** The end of each recorded stretch, by its start. */
    private final NavigableMap<Long, Long> stretches = new TreeMap<>();

    private final List<Window> windows = new ArrayList<>();

    /** A window that has positions. Bit n of {@code slots} says whether its nth slot has or had any. */
    record Window(long id, long slots, boolean sifted, boolean thinned) {}

    /** The span must lie within what is stored, or near it. */
    Coverage(ReadConnection database, long fromMicros, long toMicros, long silenceMicros) throws IOException {
        for (Window stored : database.list(
                "SELECT id, slots, after_tag IS NULL, thinned FROM windows WHERE id BETWEEN ? AND ? ORDER BY id",
                row -> new Window(row.getLong(1), row.getLong(2), row.getBoolean(3), row.getBoolean(4)),
                Times.window(fromMicros - silenceMicros) - 1,
                Times.window(toMicros))) {
            long slots = stored.slots | (stored.sifted ? 0 : wholeSlots(database, stored.id));
            if (slots != 0) {
                windows.add(new Window(stored.id, slots, stored.sifted, stored.thinned));
            }
        }
        long startMicros = 0;
        long endMicros = Long.MIN_VALUE;
        for (Window window : windows) {
            for (long slots = window.slots; slots != 0; slots &= slots - 1) {
                long slot = Times.firstSlot(window.id) + Long.numberOfTrailingZeros(slots);
                if (Times.slotStartMicros(slot) > endMicros) {
                    add(startMicros, endMicros);
                    startMicros = Times.slotStartMicros(slot);
                }
                endMicros = Times.slotStartMicros(slot + 1) + silenceMicros;
            }
        }
        add(startMicros, endMicros);
    }

    private void add(long startMicros, long endMicros) {
        if (endMicros > startMicros) {
            stretches.put(startMicros, endMicros);
        }
    }

    /** The slots of a window that have rows in {@code positions}, as bits. */
    static <E extends Exception> long wholeSlots(Source<E> source, long window) throws E {
        return source.list(
                        Rows.SLOTS + "SELECT sum(1 << (n - ?1)) FROM s"
                                + " WHERE EXISTS (SELECT 1 FROM positions WHERE slot = n)",
                        row -> row.getLong(1),
                        Times.firstSlot(window),
                        Times.firstSlot(window + 1) - 1)
                .get(0);
    }

    /** Those whose positions can bear on the span, oldest first. */
    List<Window> windows() {
        return windows;
    }

    long recordedMicros(long fromMicros, long toMicros) {
        Long first = stretches.floorKey(fromMicros);
        long sum = 0;
        for (Map.Entry<Long, Long> stretch : stretches
                .subMap(first == null ? fromMicros : first, Math.max(fromMicros, toMicros))
                .entrySet()) {
            sum += Math.max(0, Math.min(toMicros, stretch.getValue()) - Math.max(fromMicros, stretch.getKey()));
        }
        return sum;
    }

    /** The end of the newest thinned window. Thinning goes oldest first, so what lies before it may be thinned. */
    static <E extends Exception> OptionalLong thinnedToMicros(Source<E> source) throws E {
        return source
                .list("SELECT id FROM windows WHERE thinned ORDER BY id DESC LIMIT 1", row -> row.getLong(1))
                .stream()
                .mapToLong(window -> Times.windowStartMicros(window + 1))
                .findFirst();
    }
}
