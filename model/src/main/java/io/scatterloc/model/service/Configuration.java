package io.scatterloc.model.service;

import io.scatterloc.model.site.ArchiveSettings;
import io.scatterloc.model.site.OutputSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.RadioSettings;
import io.scatterloc.model.site.Site;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * All that a site file says: the site, and how this host takes samples in and writes results out.
 *
 * @param radios by receiver id; a receiver without an entry can only be replayed
 * @param referenceTags the places of the tags that check the calibration, by id
 * @param learn whether a daemon learns its calibration from the tags that it hears
 */
public record Configuration(
        Site site,
        Map<String, RadioSettings> radios,
        OutputSettings outputs,
        ArchiveSettings archive,
        Map<String, Point> referenceTags,
        boolean learn,
        Services services) {
    public Configuration {
        radios = Map.copyOf(radios);
        referenceTags = Collections.unmodifiableMap(new LinkedHashMap<>(referenceTags));
    }

    /** Returns a configuration with no radio, and the usual outputs. */
    public static Configuration of(Site site) {
        return new Configuration(
                site, Map.of(), OutputSettings.DEFAULT, ArchiveSettings.DEFAULT, Map.of(), true, Services.DEFAULT);
    }

    public Configuration withSite(Site other) {
        return new Configuration(other, radios, outputs, archive, referenceTags, learn, services);
    }

    public Configuration withArchive(boolean enabled) {
        ArchiveSettings other =
                new ArchiveSettings(enabled, archive.tags(), archive.minIntervalSeconds(), archive.maxBytes());
        return new Configuration(site, radios, outputs, other, referenceTags, learn, services);
    }

    public Configuration withServices(Services other) {
        return new Configuration(site, radios, outputs, archive, referenceTags, learn, other);
    }

    public Configuration withRadios(Map<String, RadioSettings> others) {
        return new Configuration(site, others, outputs, archive, referenceTags, learn, services);
    }

    public Configuration withReferenceTags(Map<String, Point> others) {
        return new Configuration(site, radios, outputs, archive, others, learn, services);
    }
}
