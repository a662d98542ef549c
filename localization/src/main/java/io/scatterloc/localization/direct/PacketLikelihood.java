package io.scatterloc.localization.direct;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.Arrays;
import java.util.List;

/**
 * How well each place would explain all links of one packet. The likelihood is the {@linkplain #misfit misfit} to the
 * power of minus the {@linkplain #exponent exponent}. One thread uses an instance.
 */
public final class PacketLikelihood {
    final ReceiverView[] receivers;

    private final Site site;
    private final ArrayTrim[] trims;

    public PacketLikelihood(Site site) {
        this.site = site;
        receivers = site.receivers().stream()
                .map(receiver -> new ReceiverView(site, receiver))
                .toArray(ReceiverView[]::new);
        trims = new ArrayTrim[receivers.length];
        Arrays.fill(trims, ArrayTrim.NONE);
    }

    /** Takes the links that have a likelihood, from each receiver's view of one packet. */
    public void load(List<Observation> views) {
        for (int rx = 0; rx < receivers.length; rx++) {
            receivers[rx].clear();
            for (Observation view : views) {
                if (view.receiver().equals(site.receivers().get(rx).id())) {
                    for (Link link : view.links()) {
                        add(rx, link);
                    }
                }
            }
        }
    }

    /** Returns the view of the receiver with this index in the site, for a caller that adds the links itself. */
    public ReceiverView receiver(int index) {
        return receivers[index];
    }

    public int links() {
        int links = 0;
        for (ReceiverView receiver : receivers) {
            links += receiver.links();
        }
        return links;
    }

    /** Returns how many values the links' peaks were fitted to: a range each, and an angle or the elements' phases. */
    public int measurements() {
        int count = 0;
        for (ReceiverView receiver : receivers) {
            count += receiver.links() * (1 + receiver.phasesPerLink());
        }
        return count;
    }

    /** Whether there is a link with an angle, or three without. */
    public boolean fixesAPlace() {
        return measurements() > links() || links() >= 3;
    }

    /**
     * Returns ν times the weight of one link. Half of a link's error comes from the echoes on each of its two legs. Of
     * T transmitters and R receivers, it shares one leg with T − 1 other links and the other with R − 1. So the links'
     * mean has the variance of 1 + (T − 1 + R − 1) / 2 times fewer independent ones.
     */
    public double exponent() {
        int heard = 0;
        for (ReceiverView receiver : receivers) {
            heard += receiver.links() > 0 ? 1 : 0;
        }
        return LinkLikelihood.TAILS * 2 / ((double) links() / heard + heard);
    }

    /** Returns the product of the links' {@linkplain LinkLikelihood#misfit misfits}, which is 1 at best. */
    public double misfit(double x, double y, double z) {
        double product = 1;
        for (ReceiverView receiver : receivers) {
            product *= receiver.links() > 0 ? receiver.misfit(x, y, z) : 1;
        }
        return product;
    }

    /** Finds the {@link #misfit} of many places, in single precision. */
    public void weigh(Places places) {
        Arrays.fill(places.misfit, 0, places.count, 1);
        for (ReceiverView receiver : receivers) {
            if (receiver.links() > 0) {
                receiver.weigh(places);
            }
        }
    }

    /** Whether a place lies more than {@code slackM} behind an array that heard the packet. */
    boolean hidden(double x, double y, double slackM) {
        for (ReceiverView receiver : receivers) {
            if (receiver.links() > 0 && receiver.hides(x, y, slackM)) {
                return true;
            }
        }
        return false;
    }

    private void add(int rx, Link link) {
        for (int tx = 0; tx < site.transmitters().size() && link.likelihood().isPresent(); tx++) {
            if (site.transmitters().get(tx).id().equals(link.transmitter())) {
                receivers[rx].add(tx, link.likelihood().get());
            }
        }
        if (!link.trim().equals(trims[rx])) {
            trims[rx] = link.trim();
            Steering stated = new Steering(site.receivers().get(rx), site.backscatterHz());
            receivers[rx].aim(
                    stated.trimmed(trims[rx]), new double[site.transmitters().size()]);
        }
    }
}
