package io.scatterloc.localization.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.motion.Likeness;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class HeightTest {
    private static final Site BASE = Testbed.site();
    private static final Site SITE = new Site(
            new Area(new Point(0, 0, 1), new Point(9, 9, 1), 0, 2),
            BASE.waveform(),
            BASE.tag(),
            BASE.clocks(),
            BASE.transmitters(),
            BASE.receivers(),
            BASE.processing());
    private static final Likeness SAME = new Likeness(1, 0.01, 4, false);
    private static final Likeness CHANGED = new Likeness(0.1, 0.01, 4, false);

    private final Tracker tracker = new Tracker(SITE);
    private final TagTrack tag = new TagTrack();
    private final SplittableRandom random = new SplittableRandom(3);

    private static Fix at(double heightM, double within95M) {
        return new Fix(new Point(3, 4, heightM), 0.5).withHeight95(within95M);
    }

    @Test
    void aCarriedTagsHeightIsFollowedMoreCloselyThanByItsFixes() {
        double fixErrorsM = 0;
        double trackErrorsM = 0;
        int inside = 0;
        for (int i = 0; i < 1000; i++) {
            double trueM = 1 + 0.5 * Math.sin(0.3 * i / 3);
            Fix fix = at(trueM + 0.25 * random.nextGaussian(), 1.96 * 0.25);
            Fix track = tracker.update(tag, 0.3 * i, List.of(), fix, CHANGED);
            double errorM = Math.abs(track.position().z() - trueM);
            fixErrorsM += Math.abs(fix.position().z() - trueM);
            trackErrorsM += errorM;
            inside += errorM < track.height95M().orElseThrow() ? 1 : 0;
        }
        assertThat(trackErrorsM).isLessThan(0.8 * fixErrorsM);
        assertThat(inside).isGreaterThan(930);
    }

    @Test
    void repeatingAHeightThatCannotBeSeenMakesItNoSurer() {
        for (int i = 0; i < 100; i++) {
            Fix track = tracker.update(tag, 0.3 * i, List.of(), at(1, 0.95), SAME);
            assertThat(track.height95M().orElseThrow()).isCloseTo(0.95, within(1e-9));
        }
    }

    @Test
    void aTagLiftedStraightUpIsFoundOnItsNewShelf() {
        for (int i = 0; i < 100; i++) {
            tracker.update(tag, 0.3 * i, List.of(), at(0.3, 0.2), SAME);
        }
        Fix track = tracker.update(tag, 30, List.of(), at(1.7, 0.2), CHANGED);
        assertThat(track.position().z()).isCloseTo(1.7, within(0.05));
    }

    @Test
    void aStoredTrackGoesOnAsTheOriginalDoes() {
        for (int i = 0; i < 5; i++) {
            tracker.update(tag, 0.3 * i, List.of(), at(1 + 0.01 * i, 0.4), SAME);
        }
        ByteBuffer bytes = ByteBuffer.allocate(2000);
        tag.write(bytes);
        TagTrack copy = TagTrack.read(bytes.flip());
        assertThat(bytes.hasRemaining()).isFalse();
        assertThat(copy.shown).isEqualTo(tag.shown);
        assertThat(tracker.update(copy, 2, List.of(), at(1.3, 0.4), CHANGED))
                .isEqualTo(tracker.update(tag, 2, List.of(), at(1.3, 0.4), CHANGED));
    }
}
