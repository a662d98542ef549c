package io.scatterloc.localization.tracking;

import io.scatterloc.localization.motion.Likeness;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.List;
import java.util.Optional;

/** Filters each tag's fixes over time. One thread gives it every fix, in order of time. */
public final class Tracker {
    /** After this long a tag could be anywhere, and its next fix starts afresh. */
    public static final double FORGET_SECONDS = 30;

    /** Rejected fixes that agree with each other take over once there are this many in a row. */
    private static final int TAKEOVER_FIXES = 3;

    /** The weight of each update in the running share of tags that rest. */
    private static final double REST_GAIN = 0.05;

    /** Where the signature shows no move, the track does once it gives rest less than this probability. */
    private static final double LEAST_REST = 0.05;

    /** A resting tag stays where it is shown until its filter is this share of the radius away: one standard deviation. */
    private static final double STEADY_RADII = 1 / Track.SIGMAS_95;

    /** A new calibration is likely to be a better one, so a smaller share is enough then. */
    private static final double RECALIBRATED_RADII = 0.1;

    private final Area area;
    private final Evidence evidence;
    private final Quadrature points = new Quadrature();
    private final Track.Mixing mixing = new Track.Mixing();

    /** The running share of this site's tags that rest, which is a new track's prior. Its start is assumed. */
    private double restShare = 0.3;

    public Tracker(Site site) {
        area = site.area();
        evidence = new Evidence(site);
    }

    /**
     * The tag's filtered position at the time of this fix. It is ambiguous while a rival track stands, and while most
     * of its recent fixes are.
     *
     * @param likeness of this packet to the tag's earlier ones
     */
    public Fix update(TagTrack tag, double seconds, List<Observation> views, Fix fix, Likeness likeness) {
        evidence.load(views, fix);
        Track track = tag.track;
        if (track == null || seconds - tag.heardSeconds > FORGET_SECONDS) {
            track = new Track(seconds, evidence, points, restShare);
            tag.rival = null;
            tag.shown = null;
            tag.mirrorShare = fix.ambiguous() ? 1 : 0;
        } else if (likeness.recalibrated() && track.restProbability() > 0.5) {
            // A resting tag's past holds the old calibration's error, and nothing that this packet does not.
            track = new Track(seconds, evidence, points, track.restProbability());
            tag.rival = null;
            tag.mirrorShare = fix.ambiguous() ? 1 : 0;
        } else if (track.update(seconds, evidence, points, mixing, likeness)) {
            tag.rival = null;
            restShare += REST_GAIN * (Math.max(0.02, Math.min(0.9, track.restProbability())) - restShare);
        } else {
            Track rival = tag.rival != null && tag.rival.update(seconds, evidence, points, mixing, likeness)
                    ? tag.rival
                    : new Track(seconds, evidence, points, restShare);
            boolean wins = rival.fixes() >= Math.min(TAKEOVER_FIXES, track.fixes());
            tag.rival = wins ? null : rival;
            track = wins ? rival : track;
        }
        tag.mirrorShare += Track.MEMORY * ((fix.ambiguous() ? 1 : 0) - tag.mirrorShare);
        boolean moving = likeness.changed() || (track.fixes() > 1 && track.restProbability() < LEAST_REST);
        followHeight(tag, track, fix, moving ? Math.max(0, seconds - tag.heardSeconds) : 0);
        tag.track = track;
        tag.heardSeconds = seconds;
        return show(tag, filtered(tag, track, fix), moving ? Likeness.UNKNOWN : likeness)
                .marked(tag.rival != null || tag.mirrorShare > 0.5, moving);
    }

    /** The height starts afresh with each new track, and leaves out the fixes that the track rejects. */
    @SuppressWarnings("ReferenceEquality") // It matters whether this is the very track that the tag had.
    private static void followHeight(TagTrack tag, Track track, Fix fix, double movedSeconds) {
        if (fix.height95M().isEmpty()) {
            tag.height = null;
        } else if (tag.height == null || track != tag.track) {
            tag.height = new Height(fix);
        } else if (tag.rival == null) {
            tag.height.update(fix, movedSeconds);
        }
    }

    /**
     * Keeps a tag where it was shown, if its signature could be compared. The filter runs on, so that a better calibration or a slow creep still
     * moves it in the end, and the radius takes in the distance between the two.
     */
    private static Fix show(TagTrack tag, Fix filtered, Likeness likeness) {
        Fix shown = tag.shown;
        if (likeness.links() > 0 && shown != null) {
            Point apart = shown.position().minus(filtered.position());
            double apartM = Math.hypot(apart.x(), apart.y());
            double radiusM = filtered.radius95M();
            double steady = likeness.recalibrated() ? RECALIBRATED_RADII : STEADY_RADII;
            boolean level = Math.abs(apart.z()) <= steady * filtered.height95M().orElse(0);
            if (apartM < steady * radiusM && level && shown.radius95M() < 2 * radiusM) {
                // A radius that shrank would narrow the zones' margin, and could put the tag out of its zone.
                Fix kept = new Fix(
                        shown.position(),
                        Math.max(shown.radius95M(), Math.hypot(radiusM, Track.SIGMAS_95 * apartM / Math.sqrt(2))));
                return filtered.height95M().isEmpty()
                        ? kept
                        : kept.withHeight95(
                                Math.hypot(filtered.height95M().getAsDouble(), Height.SIGMAS_95 * apart.z()));
            }
        }
        tag.shown = filtered;
        return filtered;
    }

    /** The tag's track as it stands, marked as ambiguous, for a fix that must not move it. Empty if it has none. */
    public Optional<Fix> held(TagTrack tag, double seconds, Fix fix, Likeness likeness) {
        return Optional.ofNullable(tag.track)
                .filter(track -> seconds - tag.heardSeconds <= FORGET_SECONDS)
                .map(track -> tag.shown != null ? tag.shown : filtered(tag, track, fix))
                .map(last -> last.marked(true, likeness.changed()));
    }

    /** Returns the filters' position, moved to the nearest point of the area. An unsolved height is that of the fix. */
    private Fix filtered(TagTrack tag, Track track, Fix fix) {
        Gaussian at = track.position();
        Height height = tag.height;
        Fix inside = new Fix(
                new Point(
                        Math.max(area.min().x(), Math.min(area.max().x(), at.x())),
                        Math.max(area.min().y(), Math.min(area.max().y(), at.y())),
                        height == null ? fix.position().z() : height.meanM()),
                track.radius95M());
        return height == null ? inside : inside.withHeight95(height.within95M());
    }
}
