package io.scatterloc.formats.site;

import io.scatterloc.model.site.ArchiveSettings;
import io.scatterloc.model.site.FileSettings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

final class ArchiveSection {
    private static final double BYTES_PER_MB = FileSettings.BYTES_PER_MB;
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
                Math.round(in.get("max_mb").number(1, 1e8, usual.maxBytes() / BYTES_PER_MB) * BYTES_PER_MB));
    }

    static void write(ArchiveSettings archive, YamlWriter out) {
        out.put("enabled", archive.enabled());
        out.putTexts("tags", archive.tags());
        out.put("min_interval_s", archive.minIntervalSeconds());
        out.put("max_mb", archive.maxBytes() / BYTES_PER_MB);
    }
}
