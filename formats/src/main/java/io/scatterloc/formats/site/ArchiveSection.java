package io.scatterloc.formats.site;

import io.scatterloc.model.site.ArchiveSettings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

final class ArchiveSection {
    private static final int MOST_TAGS = 10_000;

    private ArchiveSection() {}

    /** Reads the section. Its mere presence turns the archive on, unless it says {@code enabled: false}. */
    static ArchiveSettings read(Value section, int idBits) {
        ArchiveSettings usual = ArchiveSettings.DEFAULT;
        Section in = section.optionalSection();
        Set<String> tags = new LinkedHashSet<>();
        for (Value id : in.get("tags").optionalList(MOST_TAGS, "tag ids")) {
            TagIds.read(id, idBits, tags).ifPresent(tags::add);
        }
        return new ArchiveSettings(
                in.get("enabled").flag(section.isPresent()),
                List.copyOf(tags),
                in.get("min_interval_s").number(0, 86_400, usual.minIntervalSeconds()),
                in.get("max_mb").megabytes(1, 1e8, usual.maxBytes()));
    }

    static void write(ArchiveSettings archive, YamlWriter out) {
        out.put("enabled", archive.enabled());
        out.putTexts("tags", archive.tags());
        out.put("min_interval_s", archive.minIntervalSeconds());
        out.putMegabytes("max_mb", archive.maxBytes());
    }
}
