package io.scatterloc.fusion.stream;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Position;
import io.scatterloc.outputs.TagEvent;
import io.scatterloc.outputs.events.Presence;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Takes one packet's views through to a position, a track and events. One thread uses an instance. */
final class TagUpdater {
    private final Services services;
    private final Locator locator;
    private final Tracker tracker;
    private final FusionCounts counts;

    TagUpdater(Site site, Services services, FusionCounts counts) {
        this.services = services;
        this.counts = counts;
        locator = Locator.of(site);
        tracker = new Tracker(site);
    }

    /** A packet from before the tag's track is located, but leaves the track and the zones alone. */
    Optional<Position> locate(TagState state, long nanos, List<Observation> views, Consumer<TagEvent> events) {
        Outcome outcome = locator.attempt(views);
        outcome.miss().ifPresent(counts::miss);
        return outcome.fix().map(fix -> {
            Observation lead = views.get(0);
            boolean calibrated = views.stream().allMatch(Observation::calibrated);
            if (nanos < state.trackedNanos) {
                return new Position(lead.time(), lead.tag(), fix, fix, calibrated);
            }
            state.trackedNanos = nanos;
            Fix track = tracker.update(state.track, 1e-9 * nanos, views, fix);
            Position position = new Position(lead.time(), lead.tag(), fix, track, calibrated);
            // While a backlog is worked off, a silence passes faster than the wall clock shows it.
            if (state.presence != null
                    && Duration.between(state.presence.time(), lead.time())
                                    .compareTo(services.events().silence())
                            > 0) {
                silence(state, events);
            }
            state.presence =
                    Presence.after(state.presence, position, services, event -> events.accept(state.inOrder(event)));
            return position;
        });
    }

    void silence(TagState state, Consumer<TagEvent> events) {
        if (state.presence != null) {
            state.presence.end(services.events(), event -> events.accept(state.inOrder(event)));
            state.presence = null;
        }
    }
}
