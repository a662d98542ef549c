package io.scatterloc.tools.planning;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Site;
import java.util.stream.Collectors;

/** A site file, under the name that the report gives it. */
public record Layout(String name, Configuration configuration) {
    Site site() {
        return configuration.site();
    }

    /** Returns one top-level section of the file as it would be for another site, with all the keys that it has. */
    String section(String key, Site changed) {
        return SiteFile.toYaml(configuration.withSite(changed))
                .lines()
                .dropWhile(line -> !line.equals(key + ":"))
                .takeWhile(line -> line.equals(key + ":") || line.startsWith(" "))
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
