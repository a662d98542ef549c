package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.List;

/** From one packet's corrected responses to its links and its own fix, live or from an archive. One thread uses it. */
public final class PacketLocator {
    private final Estimator estimator;
    private final Locator locator;

    public PacketLocator(Site site, Receiver receiver) {
        estimator = Estimator.of(site, receiver);
        locator = Locator.of(site);
    }

    /** The observation with its links. */
    public Observation measure(Observation heard, PacketCfr packet) {
        return heard.withLinks(estimator.estimate(packet).stream()
                .filter(PacketLocator::finite)
                .toList());
    }

    public Outcome locate(Observation seen) {
        return locator.attempt(List.of(seen));
    }

    private static boolean finite(Link link) {
        return Double.isFinite(link.rangeM() + link.angleRadians().orElse(0));
    }
}
