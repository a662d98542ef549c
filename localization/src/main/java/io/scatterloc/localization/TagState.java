package io.scatterloc.localization;

import io.scatterloc.localization.motion.TagMotion;
import io.scatterloc.localization.tracking.TagTrack;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Whereabouts;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * All that the {@link Positioner} remembers of one tag, apart from its pool. Whatever else must last from one of a tag's
 * packets to the next belongs here, so that every store keeps it: {@link HeapTags}, or Kafka's.
 */
public final class TagState {
    final TagTrack track;
    final TagMotion motion;

    @Nullable
    Presence presence;

    double heardSeconds;

    /** Describes a tag that has never been heard. */
    public TagState() {
        this(new TagTrack(), null, 0);
    }

    /** Describes a tag that was stored without its motion. */
    public TagState(TagTrack track, @Nullable Presence presence, double heardSeconds) {
        this(track, new TagMotion(), presence, heardSeconds);
    }

    public TagState(TagTrack track, TagMotion motion, @Nullable Presence presence, double heardSeconds) {
        this.motion = motion;
        this.track = track;
        this.presence = presence;
        this.heardSeconds = heardSeconds;
    }

    /** An earlier run's sample time means nothing in this one. With NaN in its place, no packet is late and none ends a silence. */
    static TagState resumed(Whereabouts earlier) {
        Presence presence = new Presence(
                earlier.tag(), earlier.time(), earlier.position(), new TreeSet<>(earlier.zones()), Map.of());
        TagState state = new TagState(new TagTrack(), presence, Double.NaN);
        if (earlier.moving()) {
            state.motion.resumeMove();
        }
        return state;
    }

    /** Returns a state with the same events behind it, but no track and no signature. */
    TagState afresh() {
        TagState state = new TagState(new TagTrack(), presence, heardSeconds);
        if (motion.moving()) {
            state.motion.resumeMove();
        }
        return state;
    }

    public TagTrack track() {
        return track;
    }

    public TagMotion motion() {
        return motion;
    }

    /** Returns null while the tag is silent. */
    public @Nullable Presence presence() {
        return presence;
    }

    /** Returns the start of the tag's latest packet that had a fix. */
    public double heardSeconds() {
        return heardSeconds;
    }

    /** Says whether a later packet than this one has been followed already. */
    public boolean isLate(Observation view) {
        return view.startSeconds() < heardSeconds;
    }
}
