package io.scatterloc.model.site;

import java.util.List;

/**
 * Which packets' channel responses are kept.
 *
 * @param tags the only ones kept; all if there are none
 * @param minIntervalSeconds between two kept packets of one tag
 * @param maxBytes on disk, for all of a receiver's segments
 */
public record ArchiveSettings(boolean enabled, List<String> tags, double minIntervalSeconds, long maxBytes) {
    public static final ArchiveSettings DEFAULT =
            new ArchiveSettings(false, List.of(), 0, 10_000 * FileSettings.BYTES_PER_MB);

    public ArchiveSettings {
        tags = List.copyOf(tags);
    }
}
