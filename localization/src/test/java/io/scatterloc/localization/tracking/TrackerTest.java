package io.scatterloc.localization.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.motion.Likeness;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackerTest {
    private static final Site BASE = Testbed.site();
    private static final Site SITE = new Site(
            new Area(new Point(-50, -50), new Point(50, 50)),
            BASE.waveform(),
            BASE.tag(),
            BASE.clocks(),
            BASE.transmitters(),
            BASE.receivers(),
            BASE.processing());

    private final Tracker tracker = new Tracker(SITE);
    private final Map<String, TagTrack> tags = new HashMap<>();
    private final SplittableRandom random = new SplittableRandom(5);

    private Fix update(String tag, double seconds, Fix fix) {
        return tracker.update(
                tags.computeIfAbsent(tag, id -> new TagTrack()),
                seconds,
                List.of(new Observation("rx1", seconds, Instant.EPOCH, tag, "", 0, List.of())),
                fix,
                Likeness.UNKNOWN);
    }

    private Fix noisy(Point at, double sigmaM) {
        return new Fix(
                new Point(at.x() + sigmaM * random.nextGaussian(), at.y() + sigmaM * random.nextGaussian()),
                2.448 * sigmaM);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 2})
    void aWalkerWhoTurnsCornersIsFollowedMoreCloselyThanByItsFixes(double sigmaM) {
        double fixErrors = 0;
        double trackErrors = 0;
        int inside = 0;
        for (int i = 0; i < 1000; i++) {
            double lap = 1.4 * 0.3 * i % 40;
            Point at = new Point(
                    Math.min(10, lap) - Math.max(0, Math.min(10, lap - 20)),
                    Math.max(0, Math.min(10, lap - 10)) - Math.max(0, lap - 30));
            Fix fix = noisy(at, sigmaM);
            Fix track = update("a", 0.3 * i, fix);
            fixErrors += fix.position().distanceTo(at);
            trackErrors += track.position().distanceTo(at);
            inside += track.position().distanceTo(at) < track.radius95M() ? 1 : 0;
        }
        assertThat(trackErrors).isLessThan(0.8 * fixErrors);
        assertThat(inside).isGreaterThan(920);
    }

    @Test
    void aTagAtRestKeepsItsRadius() {
        Fix track = null;
        for (int i = 0; i < 500; i++) {
            track = update("a", 0.3 * i, new Fix(noisy(new Point(3, 4), 0.02).position(), 1));
        }
        assertThat(track.radius95M()).isBetween(0.95, 1.05);
    }

    @Test
    void mirrorFlipsAreRejectedUntilTheyPersist() {
        Fix here = new Fix(new Point(3, 4), 0.8);
        Fix mirror = new Fix(new Point(3, -4), 0.8);
        List<Fix> fixes = List.of(here, here, here, here, mirror, here, mirror, mirror, here, mirror, mirror, mirror);
        List<Fix> tracks = new ArrayList<>();
        for (Fix fix : fixes) {
            tracks.add(update("a", 0.3 * tracks.size(), fix));
        }
        assertThat(tracks.subList(0, 11))
                .allSatisfy(track -> assertThat(track.position().y()).isCloseTo(4, within(1e-9)));
        assertThat(tracks.get(4).ambiguous()).isTrue();
        assertThat(tracks.get(5).ambiguous()).isFalse();
        assertThat(tracks.get(11).position().y()).isCloseTo(-4, within(1e-9));
    }

    @Test
    void aTrackIsAmbiguousForAsLongAsItsFixesAre() {
        for (int i = 0; i < 50; i++) {
            Fix track = update("a", 0.3 * i, new Fix(new Point(3, 4), 8, i < 40));
            if (i < 40 || i > 42) {
                assertThat(track.ambiguous()).isEqualTo(i < 40);
            }
        }
    }

    @Test
    void aRestingTrackTakesUpANewCalibrationAtOnce() {
        TagTrack tag = new TagTrack();
        for (int i = 0; i < 20; i++) {
            tracker.update(tag, 0.3 * i, List.of(), new Fix(new Point(3, 4), 4), new Likeness(1, 0.01, 4, false));
        }
        Fix better = new Fix(new Point(3.5, 4), 2.5);
        Fix track = tracker.update(tag, 6, List.of(), better, new Likeness(0.2, 0.01, 4, true));
        assertThat(track.position().distanceTo(better.position())).isLessThan(1e-6);
        assertThat(track.moving()).contains(false);
    }

    @Test
    void aTrackStartsAfreshAfterALongSilence() {
        update("a", 0, new Fix(new Point(1, 1), 5));
        Fix back = new Fix(new Point(2, 2), 5);
        assertThat(update("a", Tracker.FORGET_SECONDS + 1, back).position().distanceTo(back.position()))
                .isLessThan(1e-9);
    }

    @Test
    void fixesAtOneInstantWithNoRadiusStayFinite() {
        for (int i = 0; i < 50; i++) {
            Fix track = update("a", 1, new Fix(new Point(i % 2 * 1e-3, 0), 0));
            assertThat(track.position().x() + track.radius95M()).isFinite();
        }
    }
}
