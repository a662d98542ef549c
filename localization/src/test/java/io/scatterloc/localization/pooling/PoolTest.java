package io.scatterloc.localization.pooling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.HeapTags;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PoolTest {
    private static final Site TESTBED = Testbed.site();
    private static final Receiver RECEIVER = TESTBED.receivers().get(0);
    private static final Point TAG = new Point(-4, 1);

    private final Random random = new Random(1);

    @Test
    void turnsOfOneLinkEachJoinIntoTheFixOfAllLinks() {
        Site site = site(4);
        HeapTags tags = new HeapTags(site, Services.DEFAULT);
        List<Link> links = links(TAG, 0);
        List<Report> results = IntStream.range(0, 4)
                .mapToObj(turn -> next(tags, site, seen("a", turn, List.of(links.get(turn)))))
                .toList();
        assertThat(results).extracting(Report::pooled).containsExactly(1, 2, 3, 4);
        assertThat(results.get(0).fix().orElseThrow().ambiguous()).isTrue();
        Fix joined = results.get(3).fix().orElseThrow();
        assertThat(joined.ambiguous()).isFalse();
        assertThat(joined.position().distanceTo(TAG)).isLessThan(0.01);
    }

    @Test
    void noiseAveragesOutAndTracksAreAsWithoutAPool() {
        HeapTags pooled = new HeapTags(site(16), Services.DEFAULT);
        HeapTags plain = new HeapTags(site(1), Services.DEFAULT);
        double pooledM = 0;
        double plainM = 0;
        for (int packet = 0; packet < 200; packet++) {
            Observation seen = seen("a", packet * 0.3, links(TAG, 0.2));
            Report with = next(pooled, site(16), seen);
            Report without = next(plain, site(1), seen);
            assertThat(with.track()).isEqualTo(without.track());
            pooledM += with.fix().orElseThrow().position().distanceTo(TAG);
            plainM += without.fix().orElseThrow().position().distanceTo(TAG);
        }
        assertThat(pooledM).isLessThan(plainM / 2);
    }

    @Test
    void aRepeatedErrorDoesNotShrinkTheRadius() {
        HeapTags tags = new HeapTags(site(8), Services.DEFAULT);
        List<Link> echoed = links(TAG, 0.3);
        double[] radiiM = IntStream.range(0, 8)
                .mapToDouble(t -> next(tags, site(8), seen("a", t, echoed))
                        .fix()
                        .orElseThrow()
                        .radius95M())
                .toArray();
        assertThat(radiiM[7]).isCloseTo(radiiM[0], within(1e-3));
    }

    @Test
    void theRadiusReachesATagThatHasWalkedOn() {
        HeapTags tags = new HeapTags(site(8), Services.DEFAULT);
        for (int t = 0; t < 12; t++) {
            Point at = new Point(-14 + 0.3 * t, 1);
            Fix fix = next(tags, site(8), seen("a", t, links(at, 0))).fix().orElseThrow();
            assertThat(fix.position().distanceTo(at)).isLessThan(fix.radius95M());
        }
    }

    @Test
    void oldPacketsAndThoseFromBeforeACalibrationAreForgotten() {
        RecentPackets recent = new RecentPackets(3, 30, Long.MAX_VALUE);
        recent.add(List.of(seen("b", 0, List.of())));
        assertThat(IntStream.of(0, 1, 2, 3, 33, 64)
                        .map(t -> recent.add(List.of(seen("a", t, List.of()))).size()))
                .containsExactly(1, 2, 3, 3, 2, 1);
        assertThat(recent.tags()).isOne();
        assertThat(recent.add(List.of(seen("a", 65, List.of()).withCalibrated(true))))
                .hasSize(1);
    }

    @Test
    void memoryIsBoundedHoweverManyTagsSend() {
        RecentPackets recent = new RecentPackets(3, 30, 100_000);
        IntStream.range(0, 1000).forEach(tag -> recent.add(List.of(seen("t" + tag, 0, links(TAG, 0)))));
        assertThat(recent.tags()).isBetween(50, 100);
    }

    private static Report next(HeapTags tags, Site site, Observation seen) {
        return tags.follow(List.of(seen), Locator.of(site).attempt(List.of(seen)), 0);
    }

    private List<Link> links(Point at, double sigmaM) {
        return TESTBED.transmitters().stream()
                .map(tx -> new Link(
                        tx.id(),
                        at.distanceTo(tx.position())
                                + at.distanceTo(RECEIVER.position())
                                + sigmaM * random.nextGaussian(),
                        OptionalDouble.of(Math.asin(RECEIVER.sineToward(at))),
                        10))
                .toList();
    }

    private static Observation seen(String tag, double seconds, List<Link> links) {
        return new Observation(RECEIVER.id(), seconds, Instant.EPOCH, tag, "0", 10, links);
    }

    private static Site site(int pool) {
        Processing usual = Processing.DEFAULT;
        return TESTBED.withProcessing(new Processing(usual.decoder(), usual.estimator(), usual.locator(), false, pool));
    }
}
