package io.scatterloc.localization.tracking;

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

    private final Area area;
    private final Evidence evidence;
    private final Quadrature points = new Quadrature();

    /** The running share of this site's tags that rest, which is a new track's prior. Its start is assumed. */
    private double restShare = 0.3;

    public Tracker(Site site) {
        area = site.area();
        evidence = new Evidence(site);
    }

    /** The tag's filtered position at the time of this fix. It is ambiguous while a rival track stands. */
    public Fix update(TagTrack tag, double seconds, List<Observation> views, Fix fix) {
        evidence.load(views, fix);
        Track track = tag.track;
        if (track == null || seconds - tag.heardSeconds > FORGET_SECONDS) {
            track = new Track(seconds, evidence, points, restShare);
            tag.rival = null;
        } else if (track.update(seconds, evidence, points)) {
            tag.rival = null;
            restShare += REST_GAIN * (Math.max(0.02, Math.min(0.9, track.restProbability())) - restShare);
        } else {
            Track rival = tag.rival != null && tag.rival.update(seconds, evidence, points)
                    ? tag.rival
                    : new Track(seconds, evidence, points, restShare);
            boolean wins = rival.fixes() >= Math.min(TAKEOVER_FIXES, track.fixes());
            tag.rival = wins ? null : rival;
            track = wins ? rival : track;
        }
        tag.track = track;
        tag.heardSeconds = seconds;
        Gaussian at = track.position();

        return new Fix(
                inside(at, fix),
                track.radius95M(),
                tag.rival != null || (fix.ambiguous() && track.fixes() < TAKEOVER_FIXES));
    }

    /** The tag's track as it stands, marked as ambiguous, for a fix that must not move it. Empty if it has none. */
    public Optional<Fix> held(TagTrack tag, double seconds, Fix fix) {
        return Optional.ofNullable(tag.track)
                .filter(track -> seconds - tag.heardSeconds <= FORGET_SECONDS)
                .map(track -> new Fix(inside(track.position(), fix), track.radius95M(), true));
    }

    /** The nearest point of the area, at the height of the fix. */
    private Point inside(Gaussian at, Fix fix) {
        return new Point(
                Math.max(area.min().x(), Math.min(area.max().x(), at.x())),
                Math.max(area.min().y(), Math.min(area.max().y(), at.y())),
                fix.position().z());
    }
}
