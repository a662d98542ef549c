package io.scatterloc.localization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.localization.motion.Likeness;
import io.scatterloc.localization.motion.TagMotion;
import io.scatterloc.localization.motion.TagSignature;
import io.scatterloc.localization.motion.ToneProducts;
import io.scatterloc.localization.tracking.TagTrack;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The links here have no echoes, which is the hardest case: a move changes nothing but their phases. */
class MotionTest {
    private static final Site SITE = Testbed.site();
    private static final int BITS = new PacketLayout(SITE.tag()).bits();
    private static final int TONES = 24;
    private static final int ELEMENTS = 4;
    private static final double RADIANS_PER_M = 2 * Math.PI / 0.33;
    private static final Point HOME = new Point(-8, 3);
    private static final Point NUDGED = new Point(-7.9, 3);
    private static final int[] ALL = {0, 1, 2, 3};

    /** Its edge runs through {@link #HOME}. */
    private static final Zone WEST = new Zone(
            "west", "west", List.of(new Point(-20, -9), new Point(-8, -9), new Point(-8, 9), new Point(-20, 9)));

    private final SplittableRandom random = new SplittableRandom(7);
    private final TagSignature signature = new TagSignature();
    private final Positioner positioner = new Positioner(SITE, Services.DEFAULT.with(Map.of(), List.of(WEST)));
    private final List<String> events = new ArrayList<>();
    private TagState state = new TagState();
    private int fitHash;
    private double seconds;

    /** The noise power in a value of a response, whose signal has unit power. */
    private double noise = 0.01;

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.3, 1.5})
    void neitherNoiseNorTheClocksLookLikeAMove(double noisePower) {
        noise = noisePower;
        compare(view("rx1", HOME, ALL));
        double mean = 0;
        for (int i = 0; i < 200; i++) {
            Likeness likeness = compare(view("rx1", HOME, ALL));
            assertThat(likeness.changed()).isFalse();
            mean += likeness.correlation() / 200;
        }
        assertThat(mean).isCloseTo(1, within(0.03));
    }

    @Test
    void tenCentimetresShowWithReceiversThatShareNoPhase() {
        assertThat(compare(view("rx1", HOME, ALL), view("rx2", HOME, ALL))).isEqualTo(Likeness.UNKNOWN);
        Likeness resting = compare(view("rx2", HOME, ALL), view("rx1", HOME, ALL));
        assertThat(resting.same()).isTrue();
        assertThat(resting.links()).isEqualTo(8);
        assertThat(compare(view("rx2", NUDGED, ALL)).changed()).isTrue();
    }

    @Test
    void transmittersThatTakeTurnsAreComparedWithTheirOwnLastTurn() {
        compare(view("rx1", HOME, 0, 2));
        assertThat(compare(view("rx1", HOME, 1, 3)).links()).isZero();
        assertThat(compare(view("rx1", HOME, 0, 2)).same()).isTrue();
        assertThat(compare(view("rx1", HOME, 1, 3)).same()).isTrue();
        assertThat(List.of(compare(view("rx1", NUDGED, 0, 2)), compare(view("rx1", NUDGED, 1, 3))))
                .anyMatch(Likeness::changed);
    }

    @Test
    void aLinkThatMissedAMoveDoesNotShowItAgain() {
        compare(view("rx1", HOME, ALL), view("rx2", HOME, ALL));
        assertThat(compare(view("rx1", NUDGED, ALL)).changed()).isTrue();
        Likeness next = compare(view("rx1", NUDGED, ALL), view("rx2", NUDGED, ALL));
        assertThat(next.same()).isTrue();
        assertThat(next.links()).isEqualTo(4);
    }

    @Test
    void aChangeThatComesWithANewCalibrationIsNoMove() {
        compare(view("rx1", HOME, ALL));
        Likeness likeness = compare(view("rx1", NUDGED, ALL).withTrust(Trust.CALIBRATED));
        assertThat(likeness.same()).isFalse();
        assertThat(likeness.changed()).isFalse();
    }

    @Test
    void aNewFitIsNoMoveEvenIfItLeavesTheMarkAndTheTrimAlone() {
        compare(view("rx1", HOME, ALL));
        fitHash = 7;
        assertThat(compare(view("rx1", NUDGED, ALL)).changed()).isFalse();
        assertThat(compare(view("rx1", HOME, ALL)).changed()).isTrue();
    }

    @Test
    void aRestingTagOnAZonesEdgeStandsStill() {
        Fix first = hear(HOME);
        for (int i = 0; i < 300; i++) {
            Fix track = hear(HOME);
            assertThat(track.moving()).contains(false);
            assertThat(track.position()).isEqualTo(first.position());
        }
        assertThat(events).isSubsetOf("appear", "enter").doesNotHaveDuplicates();
    }

    @Test
    void aWalkWithAShortPauseGivesOneMoveAndOneRest() {
        for (int i = 0; i < 40; i++) {
            int steps = Math.max(0, Math.min(10, i - 5)) + Math.max(0, Math.min(10, i - 17));
            hear(new Point(-7 + 0.3 * steps, 3));
        }
        assertThat(events).containsExactly("appear", "move", "rest");
    }

    @Test
    void aStoredTagGoesOnAsItWas() {
        hear(HOME);
        Fix before = hear(HOME);
        store();
        assertThat(hear(HOME).position()).isEqualTo(before.position());
        store();
        assertThat(hear(NUDGED).moving()).contains(true);
        for (int i = 0; i < 5; i++) {
            store();
            assertThat(hear(NUDGED).moving()).contains(false);
        }
        assertThat(events).containsSubsequence("move", "rest");
    }

    @Test
    void signaturesTakeBoundedMemory() {
        List<Observation> many = IntStream.range(0, 64)
                .mapToObj(rx -> view("rx" + rx, HOME, ALL))
                .toList();
        signature.follow(many, BITS, new ToneProducts());
        assertThat(signature.bytes()).isBetween(TagSignature.MOST_BYTES / 2, TagSignature.MOST_BYTES);

        HeapTags tags = new HeapTags(SITE, Services.DEFAULT);
        Outcome outcome = new Outcome(Optional.of(new Fix(HOME, 1)), Optional.empty());
        for (int tag = 0; tag < 2200; tag++) {
            String id = "t" + tag;
            tags.follow(
                    many.subList(0, 20).stream()
                            .map(view -> new Observation(view.receiver(), 0, view.time(), id, "0", 10, view.links()))
                            .toList(),
                    outcome,
                    0);
        }
        assertThat((double) tags.signatureBytes()).isCloseTo(HeapTags.MOST_SIGNATURE_BYTES, within(1e5));
    }

    private void store() {
        ByteBuffer bytes = ByteBuffer.allocate(8192);
        state.track().write(bytes);
        state.motion().write(bytes);
        bytes.flip();
        state = new TagState(TagTrack.read(bytes), TagMotion.read(bytes), state.presence(), state.heardSeconds());
        assertThat(bytes.remaining()).isZero();
    }

    private Likeness compare(Observation... views) {
        return signature.follow(List.of(views), BITS, new ToneProducts());
    }

    /** Returns the track after a packet whose fix is off by 0.1 m along each axis. */
    private Fix hear(Point at) {
        seconds += 0.3;
        Fix fix = new Fix(new Point(at.x() + 0.1 * random.nextGaussian(), at.y() + 0.1 * random.nextGaussian()), 1);
        Report report = positioner.follow(
                state, List.of(view("rx1", at, ALL)), new Outcome(Optional.of(fix), Optional.empty()));
        report.events().forEach(event -> events.add(event.kind().label()));
        return report.track().orElseThrow();
    }

    /** The tag's phase, and each transmitter's phase and timing, are new in every view. */
    private Observation view(String receiver, Point at, int... transmitters) {
        double tagPhase = random.nextDouble(2 * Math.PI);
        List<Link> links = new ArrayList<>();
        for (int tx : transmitters) {
            double phase = random.nextDouble(2 * Math.PI);
            double slope = random.nextDouble(-Math.PI, Math.PI);
            double pathM = at.distanceTo(SITE.transmitters().get(tx).position());
            links.add(new Link(
                    SITE.transmitters().get(tx).id(),
                    pathM,
                    OptionalDouble.empty(),
                    -10 * Math.log10(noise * BITS),
                    Optional.empty(),
                    Optional.of(response(phase + tagPhase - RADIANS_PER_M * pathM, slope - 0.02 * pathM, noise)),
                    Optional.of(response(phase, slope, 0.001)),
                    ArrayTrim.NONE,
                    fitHash));
        }
        return new Observation(receiver, seconds, Instant.ofEpochMilli(Math.round(1e3 * seconds)), "a", "0", 10, links);
    }

    private LinkResponse response(double phase, double slope, double noisePower) {
        int width = TONES * ELEMENTS;
        double sigma = Math.sqrt(noisePower / 2);
        byte[] parts = new byte[2 * width];
        for (int i = 0; i < width; i++) {
            int tone = i / ELEMENTS;
            double angle = phase + slope * tone + i % ELEMENTS;
            parts[i] = (byte) Math.rint(20 * (Math.cos(angle) + sigma * random.nextGaussian()));
            parts[width + i] = (byte) Math.rint(20 * (Math.sin(angle) + sigma * random.nextGaussian()));
        }
        return new LinkResponse(ELEMENTS, parts);
    }
}
