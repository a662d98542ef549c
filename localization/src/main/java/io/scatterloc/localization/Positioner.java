package io.scatterloc.localization;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.motion.Likeness;
import io.scatterloc.localization.motion.ToneProducts;
import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a packet's observations to its report, whether they come from a radio, a file or Kafka.
 *
 * <ol>
 *   <li>Join: where several receivers heard the packet, the caller has gathered their views with {@code Packet.join}.
 *   <li>Locate: a fix depends on its packet alone, so any worker may find it, each with a {@link #newLocator}.
 *   <li>{@link #follow}: one thread pools, tells motion, tracks and checks the zones, in the packets' order.
 * </ol>
 *
 * <p>The caller keeps each tag's {@link TagState}. The pools stay here.
 */
public final class Positioner {
    private final Site site;
    private Services services;
    private final @Nullable Pool pool;
    private final Tracker tracker;
    private final ChosenLobes lobes;
    private final ToneProducts products = new ToneProducts();
    private final int bits;

    /** @param services gives the zones and the rules for events */
    public Positioner(Site site, Services services) {
        this.site = site;
        this.services = services;
        pool = site.processing().pool() > 1 ? new Pool(site) : null;
        tracker = new Tracker(site);
        lobes = new ChosenLobes(site);
        bits = new PacketLayout(site.tag()).bits();
    }

    /** Takes other zones, rules and payload fields, between packets. */
    public void use(Services other) {
        services = other;
    }

    /** Returns a locator for one thread. It leaves out the views of unchecked receivers, unless there are no others. */
    public Locator newLocator() {
        Locator locator = Locator.of(site);
        return views -> locator.attempt(best(views));
    }

    /**
     * Takes a tag's next packet. A packet that comes late keeps its own fix, and changes nothing.
     *
     * @param views of one packet, one from each receiver that heard it, timed by the same clock as all other packets
     * @param own what a {@link #newLocator} made of them
     */
    public Report follow(TagState tag, List<Observation> views, Outcome own) {
        List<Observation> used = best(views);
        double seconds = used.get(0).startSeconds();
        boolean late = tag.isLate(used.get(0));
        Pool.Pooled pooled = pool == null || late ? new Pool.Pooled(own, 0) : pool.add(used, own);
        Outcome outcome = pooled.outcome();

        // Stale phases put a tag in the same wrong place again and again, which the tracker would come to believe.
        boolean held = used.get(0).trust() == Trust.UNCHECKED;
        // The tracker weighs this packet's links alone, so that it counts each link once. A pooled fix only tells it
        // where to look when the packet has no fix of its own.
        Optional<Fix> guide = own.guide().or(outcome::guide);
        boolean afresh = !late && !held && guide.isPresent() && tag.track.forgetIfNowCalibrated(used);
        Likeness likeness = late || guide.isEmpty()
                ? Likeness.UNKNOWN
                : tag.motion.signature().follow(used, bits, products);
        Optional<Fix> track = guide.filter(fix -> !late)
                .flatMap(fix -> held
                        ? tracker.held(tag.track, seconds, fix, likeness)
                        : Optional.of(tracker.update(tag.track, seconds, used, fix, likeness)));

        List<Observation> shown =
                outcome.fix().map(fix -> lobes.toward(fix.position(), views)).orElse(views);
        Report report = new Report(
                shown,
                outcome.fix(),
                outcome.miss(),
                track,
                pooled.packets(),
                List.of(),
                List.of(),
                services.payload().decode(views.get(0).payload()));
        if (outcome.fix().isEmpty()) {
            return report;
        }
        List<TagEvent> events = new ArrayList<>();
        if (!late) {
            // While a backlog is worked off, a silence passes faster than the caller's timer shows it.
            if (seconds - tag.heardSeconds > 1e-9 * services.events().silence().toNanos()) {
                events.addAll(silence(tag));
            }
            tag.heardSeconds = seconds;
            Position position = report.position().orElseThrow();
            if (afresh && tag.presence != null) {
                tag.presence = tag.presence.corrected(position, services, events::add);
            }
            tag.presence = held
                    ? Presence.held(tag.presence, position, events::add)
                    : Presence.after(tag.presence, position, services, events::add);
            tag.motion
                    .after(
                            seconds,
                            position.track().moving().orElse(likeness.changed()),
                            services.events().dwell())
                    .ifPresent(kind -> events.add(new TagEvent(
                            position.time(),
                            position.tag(),
                            kind,
                            Optional.empty(),
                            position.track().position())));
        }
        return report.withZones(
                tag.presence == null || tag.presence.inside().isEmpty()
                        ? List.of()
                        : List.copyOf(tag.presence.inside()),
                events);
    }

    /** Returns the events of a tag whose silence the caller has timed: it leaves its zones, and falls silent once. */
    public List<TagEvent> silence(TagState tag) {
        List<TagEvent> events = new ArrayList<>();
        if (tag.presence != null) {
            tag.presence.end(services.events(), events::add);
            tag.presence = null;
            tag.motion.silence();
        }
        return events;
    }

    private static List<Observation> best(List<Observation> views) {
        if (views.size() == 1) {
            return views;
        }
        List<Observation> checked =
                views.stream().filter(view -> view.trust() != Trust.UNCHECKED).toList();
        return checked.isEmpty() ? views : checked;
    }
}
