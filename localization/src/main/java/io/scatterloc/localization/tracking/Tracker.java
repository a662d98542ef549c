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
import org.jspecify.annotations.Nullable;

/** Filters each tag's fixes over time. One thread gives it every fix, in order of time. */
public final class Tracker {
    /** After this long a tag could be anywhere, and its next fix starts afresh. */
    static final double FORGET_SECONDS = 30;

    /** Beyond this many, the tags heard longest ago are forgotten early. */
    static final int MOST_TAGS = 100_000;

    /** Rejected fixes that agree with each other take over once there are this many in a row. */
    private static final int TAKEOVER_FIXES = 3;

    private static final double REST_GAIN = 0.05;

    private final Area area;
    private final Evidence evidence;
    private final Quadrature points = new Quadrature();
    private final Map<String, Tag> tags = new LinkedHashMap<>(1024, 0.75f, true);

    /** The share of this site's tags that rest, which is what a new track expects. */
    private double restShare = 0.3;

    private static final class Tag {
        Track track;

        /** What the rejected fixes say: an outlier, a mirror image, or the truth after a bad start. */
        @Nullable
        Track rival;

        double heardSeconds;

        Tag(Track track) {
            this.track = track;
        }
    }

    public Tracker(Site site) {
        area = site.area();
        evidence = new Evidence(site);
    }

    /** The tag's filtered position at the time of this fix. It is ambiguous while a rival track stands. */
    public Fix update(List<Observation> views, Fix fix) {
        String id = views.get(0).tag();
        double seconds = views.get(0).startSeconds();
        evidence.load(views, fix);
        forget(seconds);
        Tag tag = tags.get(id);
        if (tag == null) {
            tag = new Tag(new Track(seconds, evidence, points, restShare));
            tags.put(id, tag);
        } else if (tag.track.update(seconds, evidence, points)) {
            tag.rival = null;
            restShare += REST_GAIN * (Math.max(0.02, Math.min(0.9, tag.track.restOdds())) - restShare);
        } else {
            Track rival = tag.rival != null && tag.rival.update(seconds, evidence, points)
                    ? tag.rival
                    : new Track(seconds, evidence, points, restShare);
            boolean wins = rival.fixes() >= Math.min(TAKEOVER_FIXES, tag.track.fixes());
            tag.rival = wins ? null : rival;
            tag.track = wins ? rival : tag.track;
        }
        tag.heardSeconds = seconds;
        Blob at = tag.track.position();
        Point inside = new Point(
                Math.max(area.min().x(), Math.min(area.max().x(), at.x())),
                Math.max(area.min().y(), Math.min(area.max().y(), at.y())),
                fix.position().z());
        if (tag.rival == null) {
            evidence.learn(at);
        }
        return new Fix(
                inside,
                tag.track.radius95M(),
                tag.rival != null || (fix.ambiguous() && tag.track.fixes() < TAKEOVER_FIXES));
    }

    /** Tags that have a track. */
    public int size() {
        return tags.size();
    }

    private void forget(double seconds) {
        Iterator<Tag> oldestFirst = tags.values().iterator();
        while (oldestFirst.hasNext()
                && (seconds - oldestFirst.next().heardSeconds > FORGET_SECONDS || tags.size() >= MOST_TAGS)) {
            oldestFirst.remove();
        }
    }
}
