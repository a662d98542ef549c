package io.scatterloc.localization;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** A {@link Positioner} whose tags' states are kept on the heap, in bounded memory. One thread uses it. */
public final class HeapTags {
    /** Beyond this many, the tag that was heard longest ago falls silent and is forgotten early. */
    static final int MOST_TAGS = 100_000;

    /** While the signatures take more memory than this, further tags keep none, and only their tracks show a move. */
    static final long MOST_SIGNATURE_BYTES = 64L << 20;

    private Site site;
    private Positioner positioner;
    private Services services;

    /** In both maps, the tag that was heard longest ago comes first. */
    private final Map<String, TagState> states = new LinkedHashMap<>();

    /** When each tag that is not silent last had a fix, by the caller's timer. */
    private final Map<String, Long> heardNanos = new LinkedHashMap<>();

    /** Remembered tags that wait for the first reading of the caller's timer. */
    private final List<String> untimed = new ArrayList<>();

    /** Remembered tags that are about to fall silent. */
    private final List<Whereabouts> overdue = new ArrayList<>();

    private long signatureBytes;

    public HeapTags(Site site, Services services) {
        positioner = new Positioner(site, services);
        this.site = site;
        this.services = services;
    }

    /**
     * Takes other settings, between packets. Tags stay in their zones, and leave those that are gone. With another site,
     * pools, tracks and signatures start afresh, since they were measured in the old one.
     */
    public void reconfigure(Site otherSite, Services other, Consumer<? super TagEvent> events) {
        services = other;
        if (otherSite.equals(site)) {
            positioner.use(other);
        } else {
            site = otherSite;
            positioner = new Positioner(otherSite, other);
            states.replaceAll((tag, state) -> state.afresh());
            signatureBytes = states.values().stream()
                    .mapToLong(state -> state.motion.bytes())
                    .sum();
        }
        for (TagState state : states.values()) {
            if (state.presence != null) {
                state.presence = state.presence.withoutRemovedZones(other, events::accept);
            }
        }
    }

    /**
     * Starts from where an earlier run left off, before the first packet. Each tag has one silence's time, from the first
     * {@link #expire}, in which to be heard again. One that was last heard too long before {@code now} falls silent at once,
     * since nobody can tell where it has been.
     */
    public void remember(Collection<Whereabouts> earlier, Instant now) {
        Duration longest = services.inventory().resume().plus(services.events().silence());
        for (Whereabouts tag : earlier) {

            if (Duration.between(tag.time(), now).abs().compareTo(longest) > 0) {
                overdue.add(tag);
            } else {
                TagState state = TagState.resumed(tag);
                states.put(tag.tag(), state);
                untimed.add(tag.tag());
                signatureBytes += state.motion.bytes();
            }
        }
    }

    /** Returns what a successor must {@link #remember}. */
    public List<Whereabouts> whereabouts() {
        List<Whereabouts> present = new ArrayList<>();
        states.forEach((tag, state) -> {
            Presence at = state.presence;
            if (at != null) {
                present.add(new Whereabouts(
                        tag, at.time(), at.position(), List.copyOf(at.inside()), state.motion.moving()));
            }
        });
        present.addAll(overdue);
        return present;
    }

    /** Returns the report of a packet that the locator was not asked about. */
    public Report unlocated(Observation seen) {
        return new Report(seen, Optional.empty()).withValues(services.payload().decode(seen.payload()));
    }

    /** Returns a {@linkplain Positioner#newLocator locator for one thread}. */
    public Locator newLocator() {
        return positioner.newLocator();
    }

    /**
     * {@linkplain Positioner#follow Follows} the packet's tag. Call {@link #expire} between packets.
     *
     * @param nowNanos by a timer that runs on while no packets come, and that setting the time of day does not move
     */
    public Report follow(List<Observation> views, Outcome own, long nowNanos) {
        String tag = views.get(0).tag();
        TagState known = states.get(tag);
        TagState state = known == null ? new TagState() : known;
        signatureBytes -= known == null ? 0 : state.motion.bytes();
        Report report = positioner.follow(state, views, own);
        if (signatureBytes + state.motion.bytes() > MOST_SIGNATURE_BYTES) {
            state.motion.signature().clear();
        }
        boolean heard = state.presence != null && report.fix().isPresent();
        if (heard) {
            states.remove(tag);
            states.put(tag, state);
            heardNanos.remove(tag);
            heardNanos.put(tag, nowNanos);
        }
        signatureBytes += heard || known != null ? state.motion.bytes() : 0;
        forget(views.get(0).startSeconds());
        return report;
    }

    /** Hands on the events of the tags that have fallen silent by now. */
    public void expire(long nowNanos, Consumer<? super TagEvent> events) {
        if (!overdue.isEmpty() || !untimed.isEmpty()) {
            overdue.forEach(tag -> positioner.silence(TagState.resumed(tag)).forEach(events));
            overdue.clear();
            untimed.forEach(tag -> heardNanos.putIfAbsent(tag, nowNanos));
            untimed.clear();
        }
        long silenceNanos = services.events().silence().toNanos();
        for (var oldest = heardNanos.entrySet().iterator(); oldest.hasNext(); oldest.remove()) {
            Map.Entry<String, Long> heard = oldest.next();
            if (nowNanos - heard.getValue() < silenceNanos && heardNanos.size() <= MOST_TAGS) {
                break;
            }
            positioner
                    .silence(Objects.requireNonNull(states.get(heard.getKey())))
                    .forEach(events);
        }
    }

    long signatureBytes() {
        return signatureBytes;
    }

    int size() {
        return states.size();
    }

    /** A silent tag is kept for as long as its track could still be taken up. */
    private void forget(double seconds) {
        for (Iterator<TagState> oldest = states.values().iterator(); oldest.hasNext(); oldest.remove()) {
            TagState state = oldest.next();
            if (state.presence != null
                    || (seconds - state.heardSeconds <= Tracker.FORGET_SECONDS && states.size() <= MOST_TAGS)) {
                break;
            }
            signatureBytes -= state.motion.bytes();
        }
    }
}
