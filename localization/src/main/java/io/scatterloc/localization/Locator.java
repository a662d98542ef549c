package io.scatterloc.localization;

import io.scatterloc.localization.direct.DirectLocator;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.irls.IrlsSolver;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.Optional;

/** Finds where a packet came from. One thread uses an instance, and a fix depends on its packet alone. */
public interface Locator {
    /** The locator that the site's settings choose. */
    static Locator of(Site site) {
        LocatorSettings settings = site.processing().locator();
        SiteGeometry geometry = new SiteGeometry(site);
        Region region = new Region(site.area().min(), site.area().max(), 2);
        return switch (settings.method()) {
            case DIRECT -> new DirectLocator(site)::locate;
            case IRLS -> {
                IrlsSolver solver = new IrlsSolver(region, settings);
                yield views -> solver.solve(geometry.measurements(views));
            }
        };
    }

    /**
     * A position inside the area, or none if the views say too little.
     *
     * @param views of one packet, one from each receiver that heard it
     */
    Optional<Fix> locate(List<Observation> views);
}
