package io.scatterloc.model.site;

import java.util.Map;

/**
 * All that a site file says: the site, and how this host takes samples in and writes results out.
 *
 * @param radios by receiver id; a receiver without an entry can only be replayed
 */
public record Configuration(Site site, Map<String, RadioSettings> radios, OutputSettings outputs) {
    public Configuration {
        radios = Map.copyOf(radios);
    }

    /** With no radio, and the usual outputs. */
    public static Configuration of(Site site) {
        return new Configuration(site, Map.of(), OutputSettings.DEFAULT);
    }

    public Configuration withSite(Site other) {
        return new Configuration(other, radios, outputs);
    }
}
