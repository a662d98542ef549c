package io.scatterloc.formats.site;

import io.scatterloc.model.site.TagDelays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The list of single tags: their names and their delays, by id. */
record TagList(Map<String, String> names, Map<String, Double> delayNanos) {
    static final double MOST_DELAY_NANOS = 100_000;

    private static final int MOST_TAGS = 20_000;

    static TagList read(Value list, int idBits) {
        TagList tags = new TagList(new LinkedHashMap<>(), new LinkedHashMap<>());
        Set<String> taken = new HashSet<>();
        for (Value entry : list.optionalList(MOST_TAGS, "tags")) {
            Section in = entry.section();
            String tag = TagIds.read(in.get("id"), idBits, taken).orElse("");
            taken.add(tag);
            in.get("name").optionalName().ifPresent(name -> tags.names.put(tag, name));
            if (in.get("delay_ns").isPresent()) {
                tags.delayNanos.put(tag, in.get("delay_ns").number(-MOST_DELAY_NANOS, MOST_DELAY_NANOS));
            }
        }
        return tags;
    }

    static void write(Map<String, String> names, TagDelays delays, YamlWriter out) {
        Set<String> tags = new LinkedHashSet<>(delays.ownNanos().keySet());
        tags.addAll(names.keySet());
        for (String tag : tags) {
            YamlWriter item = out.item("tags");
            item.put("id", tag);
            if (names.containsKey(tag)) {
                item.put("name", names.get(tag));
            }
            if (delays.ownNanos().containsKey(tag)) {
                item.put("delay_ns", delays.ownNanos().get(tag));
            }
        }
    }
}
