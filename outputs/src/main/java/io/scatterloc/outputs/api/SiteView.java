package io.scatterloc.outputs.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.ApiJson;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.zip.CRC32;

/**
 * All that the API takes from the site file, which a reload replaces at once.
 *
 * @param revision a checksum of the site's document, the tags' names and the floor plan, so that it also shows a change
 *     made while the daemon was stopped
 */
record SiteView(String text, String revision, Assets assets, ApiJson json, int idBits, Duration silence) {
    /** Reads the floor plan. */
    static SiteView of(Site site, Services services, boolean simulated) {
        Assets assets = new Assets(services.floorPlan());
        ObjectNode document = Documents.site(site, services, simulated);
        CRC32 sum = new CRC32();
        sum.update((document.toString() + services.tagNames()).getBytes(StandardCharsets.UTF_8));
        assets.addPlanTo(sum);
        String revision = Long.toHexString(sum.getValue());
        return new SiteView(
                document.put("revision", revision).toString(),
                revision,
                assets,
                new ApiJson(services, site.area().solvesHeight()),
                site.tag().idBits(),
                services.events().silence());
    }
}
