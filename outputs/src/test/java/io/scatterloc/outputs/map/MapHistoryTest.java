package io.scatterloc.outputs.map;

import static io.scatterloc.outputs.map.Browser.eventually;
import static io.scatterloc.outputs.map.Service.FORKLIFT;
import static io.scatterloc.outputs.map.Service.PALLET;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Past moments, their links, and the reports. */
class MapHistoryTest extends PageTest {
    @Test
    void aLinkLeadsToAPastMomentWithItsNamesAndZones() throws IOException {
        service.report(FORKLIFT, IN_DOCK, Duration.ofMinutes(10));
        service.report(FORKLIFT, IN_AISLE);
        service.awaitStored();

        browser.open(service.url() + "#0xA1&at=" + Instant.now().minusSeconds(580));

        browser.awaitText("#detail", "Forklift", "Zones Dock", "Entered Dock");
        assertThat(browser.text("#events")).doesNotContain("Left");
        map.awaitMark(MapView.TAG, IN_DOCK);
        assertThat(browser.address()).contains("#" + FORKLIFT + "&at=");

        browser.click("#live");
        map.awaitMark(MapView.TAG, IN_AISLE);
        assertThat(browser.address()).endsWith("#" + FORKLIFT);
        browser.back();
        map.awaitMark(MapView.TAG, IN_DOCK);
    }

    @Test
    void saysWhenNothingWasRecordedAndLeadsOutOfTheGap() throws IOException {
        service.report(FORKLIFT, IN_CAGE, Duration.ofHours(5));
        service.report(FORKLIFT, IN_DOCK, Duration.ofHours(1));
        service.awaitStored();
        browser.open(service.url() + "#at=" + Instant.now().minus(Duration.ofHours(3)));
        browser.awaitText("#notice", "nothing was recorded at", "Earlier", "Later");
        assertThat(browser.text("#notice")).startsWith("History: nothing");

        browser.click("#notice a:first-of-type");
        map.awaitMark(MapView.TAG, IN_CAGE);
        browser.back();
        browser.click("#notice a:last-of-type");
        map.awaitMark(MapView.TAG, IN_DOCK);
    }

    @Test
    void triesAFailedSeekAgainAndPutsTheMomentInTheAddress() throws IOException {
        service.report(FORKLIFT, IN_CAGE, Duration.ofSeconds(50));
        service.report(FORKLIFT, IN_DOCK);
        service.awaitStored();
        browser.open(service.url());
        map.awaitMark(MapView.TAG, IN_DOCK);

        eventually(() -> assertThat(browser.find("#slider").isEnabled()).isTrue());
        browser.block("*/tags?at=*");
        browser.find("#slider").sendKeys(Keys.HOME);
        browser.awaitText("#notice", "History cannot be read");
        browser.block();

        map.awaitMark(MapView.TAG, IN_CAGE);
        assertThat(browser.address()).contains("#at=");
        forgiveFailedRequests();
    }

    @Test
    void triesAFailedReportAgain() throws IOException {
        service.report(FORKLIFT, IN_DOCK, Duration.ofMinutes(1));
        service.awaitStored();
        browser.block("*/api/v1/heatmap*");
        browser.open(service.url() + "#view=reports");
        browser.awaitText("#reports-note", "The reports cannot be made");
        assertThat(browser.text("#dwell")).isEmpty();

        browser.block();

        browser.awaitText("#dwell", "Dock", "1 visit");
        forgiveFailedRequests();
    }

    @Test
    void reportsDwellTimesAndAHeatMapForAnySpan() throws IOException {
        Instant start = Instant.now().minusSeconds(600);
        for (int second = 0; second <= 100; second += 2) {
            service.report(FORKLIFT, second < 90 ? new Point(-5.2, 2.2) : IN_AISLE, start.plusSeconds(second));
        }
        service.report(PALLET, IN_AISLE);
        service.awaitStored();
        browser.open(service.url());
        browser.click("#views [value=reports]");

        browser.awaitText("#dwell", "Dock 1 min 30 s", "1 tag · 1 visit", "Forklift");
        browser.awaitText("#reports-note", "of this span was recorded");
        eventually(() -> {
            List<Double> hottest = map.bounds("#ground", MapView.HOTTEST, 255, 8);
            assertThat(hottest).isNotEmpty();
            Point middlePx = new Point((hottest.get(0) + hottest.get(2)) / 2, (hottest.get(1) + hottest.get(3)) / 2);
            assertThat(middlePx.distanceTo(map.pixelOf(new Point(-5.25, 2.25)))).isLessThan(4);
        });
        assertThat(browser.download("#dwell-csv")).contains("dock", FORKLIFT).doesNotContain("{");
        assertThat(browser.download("#heat-csv")).contains("-5.25").doesNotContain("{");

        browser.open(service.url() + "#view=reports&from=2020-01-01T00:00:00Z&to=2020-01-02T00:00:00Z");
        browser.awaitText("#reports", "Nothing was recorded in this span", "No visit");
        browser.run("to.value = '2099-01-01T00:00'; to.dispatchEvent(new Event('change'))");
        browser.awaitText("#dwell", "Dock 1 min 30 s");
        browser.run("from.value = '2100-01-01T00:00'; from.dispatchEvent(new Event('change'))");
        browser.awaitText("#reports", "The span must end after it begins");
        assertThat(browser.text("#dwell")).isEmpty();
    }
}
