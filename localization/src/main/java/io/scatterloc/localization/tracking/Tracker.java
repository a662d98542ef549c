package io.scatterloc.localization.tracking;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Filters each tag's fixes over time. One thread gives it every fix, in order of time. */
public final class Tracker {
    /** After this long a tag could be anywhere, and its next fix starts afresh. */
    static final double FORGET_SECONDS = 30;

    /** Beyond this many, the tags heard longest ago are forgotten early. */
    static final int MOST_TAGS = 100_000;

    /** Rejected fixes that agree with each other take over once there are this many in a row. */
    private static final int TAKEOVER_FIXES = 3;

    /** The weight of each update in the running share of tags that rest. */
    private static final double REST_GAIN = 0.05;

    private final Area area;
    private final Evidence evidence;
    private final Quadrature points = new Quadrature();
    private final Map<String, TagTrack> tags = new LinkedHashMap<>(1024, 0.75f, true);

    /** The share of this site's tags that rest, which is what a new track expects. */
    private double restShare = 0.3;

    public Tracker(Site site) {
        area = site.area();
        evidence = new Evidence(site);
    }

    /** The tag's filtered position at the time of this fix. It is ambiguous while a rival track stands. */
    public Fix update(List<Observation> views, Fix fix) {
        double seconds = views.get(0).startSeconds();
        forget(seconds);
        return update(tags.computeIfAbsent(views.get(0).tag(), id -> new TagTrack()), seconds, views, fix);
    }

    /** The same for a caller that keeps each tag's state itself, and has its own clock. */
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
        Point inside = new Point(
                Math.max(area.min().x(), Math.min(area.max().x(), at.x())),
                Math.max(area.min().y(), Math.min(area.max().y(), at.y())),
                fix.position().z());
        if (tag.rival == null) {
            evidence.learn(at);
        }
        return new Fix(
                inside, track.radius95M(), tag.rival != null || (fix.ambiguous() && track.fixes() < TAKEOVER_FIXES));
    }

    /** Tags that have a track. */
    public int size() {
        return tags.size();
    }

    private void forget(double seconds) {
        Iterator<TagTrack> oldestFirst = tags.values().iterator();
        while (oldestFirst.hasNext()
                && (seconds - oldestFirst.next().heardSeconds > FORGET_SECONDS || tags.size() >= MOST_TAGS)) {
            oldestFirst.remove();
        }
    }
}
