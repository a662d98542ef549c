package io.scatterloc.model.service;

import java.time.Duration;

/**
 * What a daemon remembers of its tags.
 *
 * @param maxTags beyond this many, the unnamed tag that was heard longest ago is forgotten
 * @param weakSnrDb a tag whose recent packets average less is weak
 * @param resume the longest outage that a tag's visits to zones carry on through
 */
public record InventorySettings(int maxTags, double weakSnrDb, Duration resume) {
    public static final InventorySettings DEFAULT = new InventorySettings(100_000, -5, Duration.ofMinutes(5));
}
