package io.scatterloc.outputs.map;

import static io.scatterloc.outputs.map.Browser.eventually;
import static io.scatterloc.outputs.map.Service.FORKLIFT;
import static io.scatterloc.outputs.map.Service.PALLET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.Keys;

class MapTest extends PageTest {
    private static final List<Point> Y =
            List.of(Point.ORIGIN, new Point(0.6, 0), new Point(-0.24, 0.42, 0.2), new Point(-0.18, -0.31));

    @Test
    void tagsAppearAndMoveOverTheFloorPlan() throws IOException {
        browser.open(service.url());
        browser.awaitText("#notice", "No tag has been heard yet");

        service.report(FORKLIFT, IN_DOCK);
        map.awaitMark(MapView.TAG, IN_DOCK);
        service.report(FORKLIFT, IN_AISLE);
        map.awaitMark(MapView.TAG, IN_AISLE);

        browser.awaitText("#rows", "Forklift −7.00, 5.00 m");
        assertThat(browser.text("#notice, #simulated")).isEmpty();
        eventually(() -> {
            List<Double> plan = map.bounds("#ground", Service.PLAN_RGB, 255);
            assertThat(plan).isNotEmpty();
            assertThat(new Point(plan.get(0), plan.get(1)).distanceTo(map.pixelOf(new Point(-12, 5))))
                    .isLessThan(4);
        });
    }

    @Test
    void marksSilentAndAmbiguousTagsAndSwitchesToRawFixes() throws IOException {
        service.report(PALLET, IN_CAGE, Duration.ofMinutes(5));
        service.report(FORKLIFT, new Fix(IN_AISLE, 1, true), new Fix(IN_DOCK, 0.3), Duration.ZERO);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);
        map.awaitMark(MapView.SILENT, IN_CAGE);
        browser.awaitText("#rows", "Pallet 7 silent for 5 min");

        browser.find("#raw").click();

        map.awaitMark(MapView.AMBIGUOUS, IN_AISLE);
    }

    @Test
    void ringsAMovingTagUntilItRestsAndListsBothEvents() throws IOException {
        service.report(PALLET, IN_CAGE);
        service.reportMotion(FORKLIFT, IN_AISLE, true);
        browser.open(service.url());
        map.awaitMark(MapView.MOVING, IN_AISLE);
        browser.awaitText("#list", "3 tags · 1 moving", "Forklift moving · −7.00, 5.00 m", "Pallet 7 −14.00");
        map.click(map.pixelOf(IN_AISLE));
        browser.awaitText("#detail", "Motion Moving", "Began to move");

        service.reportMotion(FORKLIFT, IN_AISLE, false);

        browser.awaitText("#detail", "Motion At rest", "Began to move", "Came to rest");
        eventually(() -> assertThat(map.bounds("#map", MapView.MOVING, 255)).isEmpty());
    }

    @Test
    void marksATrackThatMayBeOnTheMirrorSide() throws IOException {
        service.report(FORKLIFT, new Fix(IN_AISLE, 1), new Fix(IN_DOCK, 0.3, true), Duration.ZERO);
        browser.open(service.url());
        map.awaitMark(MapView.AMBIGUOUS, IN_DOCK);
        map.click(map.pixelOf(IN_DOCK));
        browser.awaitText("#facts", "Track −5.00, 2.00 m ± 0.30 m, may be on the mirror side");
    }

    @Test
    void choosingATagShowsWhyItIsThere() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);

        map.click(map.pixelOf(IN_DOCK));

        browser.awaitText("#detail", "Forklift", "Zones Dock", "SNR 12.5 dB", "Payload c0ffee", "Entered Dock", "CSV");
        assertThat(browser.text("figcaption")).contains("tx1 → rx1 9.51 m · 76.0° · SNR 9.5 dB", "tx4 → rx1");
        assertThat(browser.text("#links figure:first-child .plot")).isEqualTo("Range-angle heat map Impulse response");
        eventually(() -> assertThat(map.bounds("#map", MapView.FIRST_LINK, 100)).isNotEmpty());
        assertThat(browser.download("#csv")).contains(FORKLIFT);

        browser.find("#close").click();
        eventually(() -> assertThat(map.bounds("#map", MapView.FIRST_LINK, 100)).isEmpty());
    }

    @Test
    void heatMapPeaksWhereTheEstimateIsMarked() throws IOException {
        service.report(FORKLIFT, IN_AISLE);
        browser.open(service.url() + "#" + FORKLIFT);
        browser.awaitText("#links", "tx1");

        assertPeakIsRinged("#links canvas[title^=Range-angle]");
    }

    @Test
    void twoReceiversEightLinksHaveEightColours(@TempDir Path folder) throws IOException {
        service.close();
        service = new Service(folder, Service.twoReceivers());
        service.report(FORKLIFT, IN_AISLE);
        browser.open(service.url() + "#" + FORKLIFT);

        browser.awaitText("#links", "tx1 → rx1", "tx4 → rx2");
        assertThat((List<?>) browser.run("return [...links.querySelectorAll('i')].map(each => each.style.background)"))
                .hasSize(8)
                .doesNotHaveDuplicates();
    }

    @Test
    void anotherArrayShowsAzimuthsAndAHeight(@TempDir Path folder) throws IOException {
        // A small Y has no grating lobes, so its heat map has one peak.
        serve(folder, Y.stream().map(offset -> offset.times(0.3)).toList());
        Fix fix = new Fix(new Point(-9, 1, 0.6), 0.3).withHeight95(0.25);
        service.report(FORKLIFT, fix, fix, Duration.ZERO);
        browser.open(service.url() + "#" + FORKLIFT);

        browser.awaitText("#detail", "Height 0.60 ± 0.25 m", "az −120.0°");
        assertPeakIsRinged("#links canvas[title^=Range-azimuth]");
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void thePageSteersAsTheServiceDoesAndMirrorsOnlyWhatHasAMirrorImage(List<Point> offsetsM, @TempDir Path folder)
            throws IOException {
        Steering steering = serve(folder, offsetsM);
        Direction toward = Direction.of(Math.toRadians(-125), Math.toRadians(20));
        browser.open(service.url());

        List<Double> found = browser.numbers("""
                return Promise.all([
                  import("./map/steering.js"), import("./map/link-geometry.js"),
                  fetch("api/v1/site").then(answer => answer.json()),
                ]).then(([{leadsM}, {linkBearings}, {receivers: [rx]}]) => {
                  const link = {range_m: 9, lobes: [{azimuth_deg: -125, elevation_deg: 20, share: 1}]};
                  return [...leadsM(rx, -125, 20, 1.5), linkBearings(rx, link, 0).length];
                });""");

        for (int m = 0; m < offsetsM.size(); m++) {
            assertThat(found.get(m)).isCloseTo(steering.leadM(m, steering.place(toward, 1.5)), within(1e-9));
        }
        assertThat(found.get(offsetsM.size())).isEqualTo(steering.array().hasMirrorImage() ? 2 : 1);
    }

    /** An even line, an uneven one, an upright triangle and a Y. */
    static List<List<Point>> arrays() {
        return List.of(
                List.of(Point.ORIGIN, new Point(0.16, 0), new Point(0.32, 0)),
                List.of(Point.ORIGIN, new Point(0.16, 0), new Point(0.5, 0)),
                List.of(Point.ORIGIN, new Point(0.3, 0), new Point(0.1, 0, 0.3)),
                Y);
    }

    /** Replaces the service by one whose array has these offsets, with its axis at 30°. */
    private Steering serve(Path folder, List<Point> offsetsM) throws IOException {
        Site usual = Testbed.site();
        Receiver old = usual.receivers().get(0);
        AntennaArray array = CentredArray.of(old.position(), offsetsM, Math.toRadians(30), AntennaArray.Facing.BOTH)
                .array();
        Receiver receiver = new Receiver(
                old.id(),
                old.position(),
                old.sampleRateHz(),
                array,
                old.carrierChannels().subList(0, array.elements()),
                old.backscatterChannels().subList(0, array.elements()),
                old.carrierSpectrum(),
                old.backscatterSpectrum());
        service.close();
        service = new Service(folder, usual.withReceivers(List.of(receiver)));
        return new Steering(receiver, usual.backscatterHz());
    }

    private static void assertPeakIsRinged(String heat) {
        List<Double> peak = map.bounds(heat, 0xfce846, 255, 60);
        List<Double> ring = map.bounds(heat, 0x1d2733, 255);
        assertThat(peak).isNotEmpty();
        assertThat(ring).isNotEmpty();
        assertThat((peak.get(0) + peak.get(2)) / 2).isCloseTo((ring.get(0) + ring.get(2)) / 2, within(4.0));
        assertThat((peak.get(1) + peak.get(3)) / 2).isCloseTo((ring.get(1) + ring.get(3)) / 2, within(4.0));
    }

    @Test
    void curvesPassThroughATagBelowTheRadios() {
        browser.open(service.url());

        List<Double> missesM = browser.numbers("""
                return import("./map/link-geometry.js").then(({bearings, distanceM, ellipse}) => {
                  const [tx, rx, tag] = [{x: 9, y: 1, z: 5}, {x: 0, y: 0, z: 3}, {x: -2, y: 3, z: 1}];
                  const miss = curves => Math.min(...curves.flat().map(at => Math.hypot(at.x - tag.x, at.y - tag.y)));
                  const angleDeg = Math.asin(tag.y / distanceM(tag, rx)) * 180 / Math.PI;
                  return [
                    miss([ellipse(tx, rx, distanceM(tx, tag) + distanceM(tag, rx), tag.z)]),
                    ...["both", "left", "right"].map(facing =>
                        miss(bearings({position: rx, axis_deg: 90, facing}, angleDeg, tag.z, 10))),
                  ];
                });""");

        assertThat(missesM.subList(0, 3)).allSatisfy(missM -> assertThat(missM).isLessThan(0.1));
        assertThat(missesM.get(3)).isGreaterThan(2);
    }

    @Test
    void searchFindsByNameOrId() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        service.report(PALLET, IN_AISLE);
        browser.open(service.url());
        browser.awaitText("#count", "3 tags");

        browser.find("#search").sendKeys("FORK");
        assertThat(browser.text("#rows .name")).isEqualTo("Forklift");
        map.awaitMark(MapView.TAG, IN_DOCK);

        browser.find("#search").clear();
        browser.find("#search").sendKeys("0B2", Keys.ENTER);
        browser.awaitText("#title", "Pallet 7");
    }

    @Test
    void sliderReplaysHistoryAndPlaysOnToThePresent() throws IOException {
        service.report(FORKLIFT, IN_CAGE, Duration.ofSeconds(50));
        service.report(FORKLIFT, IN_AISLE, Duration.ofSeconds(25));
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url() + "#" + FORKLIFT);
        map.awaitMark(MapView.TAG, IN_DOCK);
        eventually(() -> assertThat(
                        browser.numbers("return [slider.max - slider.min]").get(0))
                .as("the stored span, which grows with each commit")
                .isGreaterThan(45));

        browser.find("#slider").sendKeys(Keys.HOME);
        map.awaitMark(MapView.TAG, IN_CAGE);
        browser.awaitText("#notice", "History: ");

        browser.find("#slider").sendKeys(Keys.ARROW_RIGHT.toString().repeat(30));
        map.awaitMark(MapView.TAG, IN_AISLE);
        eventually(() -> assertThat(map.bounds("#map", MapView.TAG, 100).get(0))
                .as("the start of the trail")
                .isCloseTo(map.pixelOf(IN_CAGE).x(), within(4.0)));

        browser.find("#speed").sendKeys("60");
        browser.find("#play").click();
        map.awaitMark(MapView.TAG, IN_DOCK);
        assertThat(browser.find("#live").getDomAttribute("aria-pressed")).isEqualTo("true");
    }

    @Test
    void saysThatItIsStaleAndCatchesUpAfterARestart() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);

        service.restart();
        browser.awaitText("#notice", "Stale since", "warming up");
        service.report(FORKLIFT, IN_AISLE);
        service.resume();

        map.awaitMark(MapView.TAG, IN_AISLE);
        eventually(() -> assertThat(browser.text("#notice")).isEmpty());
        forgiveFailedRequests();
    }

    @Test
    void givesUpAStreamThatHasGoneMute() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);

        service.freeze();
        browser.awaitText("#notice", "Stale since", "does not answer");
        service.resume();

        eventually(() -> assertThat(browser.text("#notice")).isEmpty());
    }

    @Test
    void healthStripNamesWhatIsWrong() {
        service.status = new ServiceStatus(
                Optional.of("no samples"),
                OptionalDouble.of(1.2),
                0,
                Map.of("samples", 42L),
                List.of(new ServiceStatus.Carrier("tx1", true, 30), new ServiceStatus.Carrier("tx2", false, 0)),
                List.of(
                        new ServiceStatus.ChannelStatus(0, -21, false, false),
                        new ServiceStatus.ChannelStatus(1, -1, true, false)));
        browser.open(service.url());

        browser.awaitText("#health", "42 samples", "tx1", "−21", "history");
        assertThat(browser.text("#health .bad")).isEqualTo("Not ready: no samples 120% tx2 not locked 1 clipping");
    }

    @Test
    void namesThatLookLikeMarkupStayText() throws IOException {
        service.report(Service.HOSTILE, IN_CAGE);
        service.report(Service.HOSTILE, IN_CAGE);
        browser.open(service.url());
        browser.awaitText("#rows", Service.MARKUP + " −14.00, 2.00 m <b>Cage</b>");

        browser.click("#rows button");

        browser.awaitText("#detail", Service.MARKUP, "Zones <b>Cage</b>", "Entered <b>Cage</b>");
        assertThat(browser.run("return document.querySelectorAll('aside img').length"))
                .isEqualTo(0L);
    }

    @Test
    void draggingPansAndFitUndoesIt() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);
        Point fromPx = map.mark(MapView.TAG);
        Point toPx = new Point(fromPx.x() - 120, fromPx.y() + 70);

        map.drag(fromPx, toPx);
        map.awaitTagAtPixel(toPx);
        assertThat(browser.text("#title")).isEmpty();

        browser.find("#fit").click();
        map.awaitTagAtPixel(fromPx);
    }

    @Test
    void fitsAPhoneAndFollowsFingers() throws IOException {
        browser.resize(360, 740, true);
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);
        Point tagPx = map.mark(MapView.TAG);
        Point heldPx = new Point(tagPx.x() - 40, tagPx.y());

        map.touch("touchStart", heldPx, new Point(heldPx.x(), heldPx.y() + 40));
        map.touch("touchMove", heldPx, new Point(heldPx.x(), heldPx.y() + 80));
        map.touch("touchEnd");
        Point zoomedPx = new Point(heldPx.x() + 80, heldPx.y());
        map.awaitTagAtPixel(zoomedPx);
        map.touch("touchStart", zoomedPx);
        map.touch("touchEnd");

        browser.awaitText("#detail", "Forklift", "tx4");
        assertThat(browser.numbers("return [document.documentElement.scrollWidth, document.body.scrollHeight]"))
                .containsExactly(360.0, 740.0);
    }
}
