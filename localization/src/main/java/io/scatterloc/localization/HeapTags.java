package io.scatterloc.localization;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.tracking.Tracker;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** A {@link Positioner} whose tags' states are kept on the heap, in bounded memory. One thread uses it. */
public final class HeapTags {
    /** Beyond this many, the tag that was heard longest ago falls silent and is forgotten early. */
    static final int MOST_TAGS = 100_000;

    /** While the signatures take more memory than this, further tags keep none, and only their tracks show a move. */
    static final long MOST_SIGNATURE_BYTES = 64L << 20;

    private final Positioner positioner;
    private final long silenceNanos;

    /** In both maps, the tag that was heard longest ago comes first. */
    private final Map<String, TagState> states = new LinkedHashMap<>();

    /** When each tag that is not silent last had a fix, by the caller's timer. */
    private final Map<String, Long> heardNanos = new LinkedHashMap<>();

    private long signatureBytes;

    public HeapTags(Site site, Services services) {
        positioner = new Positioner(site, services);
        silenceNanos = services.events().silence().toNanos();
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
        TagState state = Objects.requireNonNullElseGet(states.get(tag), TagState::new);
        signatureBytes -= states.containsKey(tag) ? state.motion.bytes() : 0;
        Report report = positioner.follow(state, views, own);
        if (signatureBytes + state.motion.bytes() > MOST_SIGNATURE_BYTES) {
            state.motion.signature().clear();
        }
        if (state.presence != null && report.fix().isPresent()) {
            states.remove(tag);
            states.put(tag, state);
            heardNanos.remove(tag);
            heardNanos.put(tag, nowNanos);
        }
        signatureBytes += states.containsKey(tag) ? state.motion.bytes() : 0;
        forget(views.get(0).startSeconds());
        return report;
    }

    /** Hands on the events of the tags that have fallen silent by now. */
    public void expire(long nowNanos, Consumer<? super TagEvent> events) {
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
