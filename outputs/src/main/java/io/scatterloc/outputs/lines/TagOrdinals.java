package io.scatterloc.outputs.lines;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Numbers each tag's packets, for thinning. One count for all tags would not do: when tags take turns, every n-th
 * packet may always come from the same few.
 */
final class TagOrdinals {
    private static final int MOST_TAGS = 100_000;

    /** The tag that has been silent longest comes first, and is the one to forget. */
    private final Map<String, Long> packets = new LinkedHashMap<>(16, 0.75f, true);

    /** Returns the number of the tag's next packet, counted from 0. */
    long next(String tag) {
        long ordinal = packets.merge(tag, 1L, Long::sum) - 1;
        if (packets.size() > MOST_TAGS) {
            Iterator<String> oldest = packets.keySet().iterator();
            oldest.next();
            oldest.remove();
        }
        return ordinal;
    }
}
