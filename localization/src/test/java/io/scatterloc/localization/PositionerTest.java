package io.scatterloc.localization;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.PayloadField;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class PositionerTest {
    private static final Site SITE = Testbed.site();
    private static final Receiver RECEIVER = SITE.receivers().get(0);
    private static final Point HOME = new Point(-4, 1);
    private static final Point AWAY = new Point(-14, 2);
    private static final Services SERVICES =
            Services.DEFAULT.with(Map.of(), List.of(around("home", HOME), around("away", AWAY)));

    private HeapTags tags = new HeapTags(SITE, SERVICES);
    private final Locator locator = tags.newLocator();
    private final List<String> events = new ArrayList<>();
    private long millis;

    @Test
    void aSilentTagLeavesItsZonesAndLaterAppearsAgain() {
        hear(10, HOME, Trust.CALIBRATED);
        millis += 9_999;
        tags.expire(nanos(), this::announce);
        assertThat(events).containsExactly("appear", "enter home");
        millis++;
        tags.expire(nanos(), this::announce);
        hear(1, HOME, Trust.CALIBRATED);
        assertThat(events).containsExactly("appear", "enter home", "exit home", "silent", "appear");
    }

    @Test
    void uncheckedFixesAreReportedButMoveNeitherTheTrackNorTheZones() {
        hear(10, HOME, Trust.CALIBRATED);
        Report held = hear(50, AWAY, Trust.UNCHECKED);
        assertThat(held.fix().orElseThrow().position().distanceTo(AWAY)).isLessThan(0.1);
        assertThat(held.track().orElseThrow().position().distanceTo(HOME)).isLessThan(0.1);
        assertThat(held.track().orElseThrow().ambiguous()).isTrue();
        assertThat(events).containsExactly("appear", "enter home");

        hear(10, AWAY, Trust.CALIBRATED);
        assertThat(events).containsExactly("appear", "enter home", "move", "exit home", "enter away", "rest");
    }

    @Test
    void theFirstCalibratedFixEndsAnUncalibratedTrackAndItsZones() {
        hear(20, HOME, Trust.UNCALIBRATED);
        Report first = hear(1, AWAY, Trust.CALIBRATED);
        assertThat(first.track().orElseThrow().position().distanceTo(AWAY)).isLessThan(0.5);
        assertThat(events).containsSubsequence("enter home", "exit home");
    }

    @Test
    void aReceiverThatIsNeverCheckedIsNotHeld() {
        hear(10, HOME, Trust.UNCALIBRATED);
        hear(10, AWAY, Trust.UNCALIBRATED);
        assertThat(events).containsExactly("appear", "enter home", "exit home", "enter away");
    }

    @Test
    void onlyCheckedFixesShapeWhatIsExpectedOfANewTag() {
        Fix untrained = trackAfterBiasedPackets(0, Trust.CALIBRATED);
        assertThat(trackAfterBiasedPackets(500, Trust.UNCHECKED)).isEqualTo(untrained);
        assertThat(trackAfterBiasedPackets(500, Trust.CALIBRATED).position().distanceTo(untrained.position()))
                .isGreaterThan(1e-3);
    }

    @Test
    void aLatePacketKeepsItsFixAndChangesNothing() {
        hear(10, HOME, Trust.CALIBRATED);
        millis = 0;
        Report late = hear(8, AWAY, Trust.CALIBRATED);
        assertThat(late.fix()).isPresent();
        assertThat(late.track()).isEmpty();
        assertThat(events).containsExactly("appear", "enter home");
    }

    @Test
    void silentTagsAreForgottenAndMemoryIsBounded() {
        hear(1, HOME, Trust.CALIBRATED);
        millis += 31_000;
        tags.expire(nanos(), this::announce);
        List<Observation> views = views("b", HOME, 0, Trust.UNCHECKED);
        var outcome = locator.attempt(views);
        tags.follow(views, outcome, nanos());
        assertThat(tags.size()).isOne();
        for (int i = 0; i < HeapTags.MOST_TAGS + 10; i++) {
            tags.expire(nanos(), event -> {});
            tags.follow(views("t" + i, HOME, 0, Trust.UNCHECKED), outcome, nanos());
        }
        assertThat(tags.size()).isBetween(HeapTags.MOST_TAGS, HeapTags.MOST_TAGS + 1);
    }

    /** A new tag's track, from flawless links, after other tags' links with one range 1 m too long. */
    private Fix trackAfterBiasedPackets(int packets, Trust trust) {
        HeapTags fresh = new HeapTags(SITE, SERVICES);
        for (int i = 0; i < packets; i++) {
            millis = 15L * i;
            List<Observation> views = views("t" + i % 20, new Point(-17 + 4 * (i % 5), 0.5 + 1.5 * (i % 4)), 1, trust);
            fresh.follow(views, locator.attempt(views), 0);
        }
        millis = 10_000;
        Report last = null;
        for (int i = 0; i < 5; i++, millis += 300) {
            List<Observation> views = views("new", HOME.plus(new Point(0.02 * i, 0)), 0, Trust.CALIBRATED);
            last = fresh.follow(views, locator.attempt(views), 0);
        }
        return last.track().orElseThrow();
    }

    @Test
    void aRememberedTagCarriesOnItsVisitAndItsMove() {
        hear(10, HOME, Trust.CALIBRATED);
        tags = restarted(
                List.of(new Whereabouts("a", Instant.ofEpochMilli(millis), HOME, List.of("home"), true)), 60_000);
        assertThat(hear(1, HOME, Trust.CALIBRATED).zones()).containsExactly("home");
        hear(10, HOME, Trust.CALIBRATED);
        assertThat(events).containsExactly("appear", "enter home", "rest");
    }

    @Test
    void aWalkIsOneMoveThroughAReloadOfProcessingAndThroughARestart() {
        hear(10, HOME, Trust.CALIBRATED);
        walk(0, 8);
        assertThat(events).containsOnlyOnce("move");
        tags.reconfigure(
                SITE.withProcessing(SITE.processing().with(LocatorSettings.Method.ML_GRID)), SERVICES, this::announce);
        walk(8, 16);
        assertThat(events).containsOnlyOnce("move").doesNotContain("rest");
        tags = restarted(tags.whereabouts(), 1000);
        walk(16, 24);
        assertThat(events).containsOnlyOnce("move").doesNotContain("rest");
    }

    /** The tag goes to and fro, by 0.6 m a packet. */
    private void walk(int fromStep, int toStep) {
        for (int step = fromStep; step < toStep; step++) {
            hear(1, new Point(HOME.x() + 0.6 * (8 - Math.abs(step % 16 - 8)), HOME.y()), Trust.CALIBRATED);
        }
    }

    @Test
    void aRememberedTagThatIsNotHeardAgainLeavesAfterOneSilence() {
        hear(10, HOME, Trust.CALIBRATED);
        tags = restarted(tags.whereabouts(), 60_000);
        millis += 9_999;
        tags.expire(nanos(), this::announce);
        assertThat(events).containsExactly("appear", "enter home");
        millis++;
        tags.expire(nanos(), this::announce);
        assertThat(events).containsExactly("appear", "enter home", "exit home", "silent");
    }

    @Test
    void aLongOutageEndsTheVisitWhereTheOutageBegan() {
        hear(10, HOME, Trust.CALIBRATED);
        HeapTags next = new HeapTags(SITE, SERVICES);
        next.remember(tags.whereabouts(), Instant.ofEpochSecond(86_400));
        List<TagEvent> ended = new ArrayList<>();
        next.expire(0, ended::add);
        assertThat(ended).extracting(TagEvent::kind).containsExactly(TagEvent.Kind.EXIT, TagEvent.Kind.SILENT);
        assertThat(ended).extracting(TagEvent::time).containsOnly(Instant.ofEpochSecond(13));
        assertThat(next.whereabouts()).isEmpty();
    }

    @Test
    void aZoneThatIsRemovedIsLeftOnceWhetherByARestartOrAReload() {
        tags = restarted(List.of(new Whereabouts("a", Instant.EPOCH, HOME, List.of("gone", "home"), false)), 1000);
        hear(3, HOME, Trust.CALIBRATED);
        assertThat(events).containsExactly("exit gone");
        tags.reconfigure(
                SITE.withProcessing(SITE.processing().with(LocatorSettings.Method.ML_GRID)), SERVICES, this::announce);
        hear(10, HOME, Trust.CALIBRATED);
        tags.reconfigure(SITE, Services.DEFAULT, this::announce);
        assertThat(events).containsExactly("exit gone", "exit home");
        hear(10, HOME, Trust.CALIBRATED);
        assertThat(events).hasSize(2);
    }

    @Test
    void reportsCarryThePayloadsValuesWithOrWithoutAFix() {
        PayloadField field = new PayloadField("volts", 0, 4, false, false, 1, 1.5, "V");
        tags.reconfigure(SITE, SERVICES.withPayload(new PayloadFormat(4, List.of(field))), this::announce);
        Report report = hear(1, HOME, Trust.CALIBRATED);
        assertThat(report.position().orElseThrow().values()).containsEntry("volts", 1.5);
        assertThat(tags.unlocated(report.observation()).values()).containsEntry("volts", 1.5);
    }

    private HeapTags restarted(List<Whereabouts> remembered, long outageMillis) {
        millis += outageMillis;
        HeapTags next = new HeapTags(SITE, SERVICES);
        next.remember(remembered, Instant.ofEpochMilli(millis));
        next.expire(nanos(), this::announce);
        return next;
    }

    /** The last report of so many packets of one tag. */
    private Report hear(int packets, Point at, Trust trust) {
        millis += 300;
        List<Observation> views = views("a", at, 0, trust);
        Report report = tags.follow(views, locator.attempt(views), nanos());
        report.events().forEach(this::announce);
        return packets == 1 ? report : hear(packets - 1, at, trust);
    }

    private List<Observation> views(String tag, Point at, double firstBiasM, Trust trust) {
        List<Link> links = new ArrayList<>();
        SITE.transmitters()
                .forEach(tx -> links.add(new Link(
                        tx.id(),
                        at.distanceTo(tx.position())
                                + at.distanceTo(RECEIVER.position())
                                + (links.isEmpty() ? firstBiasM : 0),
                        OptionalDouble.of(Math.asin(RECEIVER.sineToward(at))),
                        10)));
        return List.of(new Observation(RECEIVER.id(), 1e-3 * millis, Instant.ofEpochMilli(millis), tag, "0", 10, links)
                .withTrust(trust));
    }

    private long nanos() {
        return millis * 1_000_000;
    }

    private void announce(TagEvent event) {
        events.add(event.kind().label() + event.zone().map(zone -> " " + zone).orElse(""));
    }

    private static Zone around(String id, Point centre) {
        double x = centre.x();
        return new Zone(
                id, id, List.of(new Point(x - 2, -9), new Point(x + 2, -9), new Point(x + 2, 9), new Point(x - 2, 9)));
    }
}
