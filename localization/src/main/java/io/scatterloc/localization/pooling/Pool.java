package io.scatterloc.localization.pooling;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Locates a tag from its latest packets together, with the site's locator. One thread feeds it, in order. */
public final class Pool {
    private static final double FORGET_SECONDS = 30;
    private static final long MOST_BYTES = 128L << 20;

    private final Locator locator;
    private final RecentPackets recent;
    private final Map<String, LinkMerger> mergers = new HashMap<>();

    /** An outcome, and how many packets went into it. */
    public record Pooled(Outcome outcome, int packets) {}

    public Pool(Site site) {
        locator = Locator.of(site);
        // Transmitters that take turns must all have had one before the first is forgotten.
        double cycleSeconds = site.transmitters().stream()
                .mapToDouble(site::cycleSeconds)
                .max()
                .orElse(0);
        recent = new RecentPackets(site.processing().pool(), Math.max(FORGET_SECONDS, cycleSeconds), MOST_BYTES);
        site.receivers().forEach(receiver -> mergers.put(receiver.id(), new LinkMerger(site, receiver)));
    }

    /**
     * A packet without a link says nothing new, and is neither kept nor given a place.
     *
     * @param views of one packet, one from each receiver that heard it
     * @param own what the locator made of that packet alone
     */
    public Pooled add(List<Observation> views, Outcome own) {
        int packets = 1;
        if (links(views) > 0) {
            List<List<Observation>> held = recent.add(views);
            packets = held.size();
            if (packets > 1) {
                return new Pooled(locate(merge(held), views, own), packets);
            }
        }
        return new Pooled(own, packets);
    }

    /**
     * The pool lags behind a tag that moves, and no residual shows it. So where the newest packet has every link, and
     * thus a fix as good as any one packet's, the radius grows by the distance to that.
     */
    private Outcome locate(List<Observation> merged, List<Observation> newest, Outcome own) {
        Outcome outcome = locator.attempt(merged);
        if (outcome.fix().isEmpty() || own.fix().isEmpty() || links(newest) < links(merged)) {
            return outcome;
        }
        Fix fix = outcome.fix().get();
        Point lag = fix.position().minus(own.fix().get().position());
        Fix wider = new Fix(fix.position(), fix.radius95M() + Math.hypot(lag.x(), lag.y()), fix.ambiguous());
        return new Outcome(
                Optional.of(
                        fix.height95M().isEmpty()
                                ? wider
                                : wider.withHeight95(fix.height95M().getAsDouble() + Math.abs(lag.z()))),
                Optional.empty());
    }

    /** One view for each receiver, with one link for each transmitter. */
    private List<Observation> merge(List<List<Observation>> packets) {
        Map<String, List<Observation>> byReceiver = packets.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(Observation::receiver, LinkedHashMap::new, Collectors.toList()));
        List<Observation> merged = new ArrayList<>();
        byReceiver.forEach((receiver, views) -> {
            LinkMerger merger = Objects.requireNonNull(mergers.get(receiver), receiver);
            Map<String, List<Link>> readings = views.stream()
                    .flatMap(view -> view.links().stream())
                    .collect(Collectors.groupingBy(Link::transmitter, LinkedHashMap::new, Collectors.toList()));
            merged.add(views.get(0)
                    .withLinks(readings.values().stream().map(merger::merge).toList()));
        });
        return merged;
    }

    private static int links(List<Observation> views) {
        return views.stream().mapToInt(view -> view.links().size()).sum();
    }
}
