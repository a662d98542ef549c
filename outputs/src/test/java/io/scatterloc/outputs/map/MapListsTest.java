package io.scatterloc.outputs.map;

import static io.scatterloc.outputs.map.Browser.eventually;
import static io.scatterloc.outputs.map.Service.FORKLIFT;
import static io.scatterloc.outputs.map.Service.PALLET;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.service.InventorySettings;
import io.scatterloc.model.service.PayloadField;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The lists of tags and events, the search, and what they remember. */
class MapListsTest extends PageTest {
    @Test
    void listsTheWholeSitesEventsNewestFirstFromHistoryAndTheStream() throws IOException {
        service.report(PALLET, IN_CAGE, Duration.ofDays(3));
        service.reportMotion(FORKLIFT, IN_AISLE, true);
        browser.open(service.url() + "#view=events");
        browser.awaitText("#site-events", "Forklift Appeared", "Pallet 7 Entered <b>Cage</b>");

        service.report(FORKLIFT, IN_DOCK);

        browser.awaitText("#site-events li:first-child", "Forklift Entered Dock");
        assertThat(browser.text("#site-events li:first-child .time")).matches(".*\\d\\d:\\d\\d:\\d\\d");
        assertThat(browser.text("#site-events .name")).isEqualTo("Forklift Forklift Pallet 7 Pallet 7");
        browser.find("#motion").click();
        browser.awaitText("#site-events", "Forklift Began to move");

        browser.click("#site-events li:last-child .time");
        browser.awaitText("#notice", "History: ");
        browser.awaitText("#detail", "Pallet 7", "Zones <b>Cage</b>");
        map.awaitMark(MapView.TAG, IN_CAGE);
    }

    @Test
    void searchPutsNamesBeforeIdsAndFindsZones() throws IOException {
        service.reload(usual -> usual.with(Map.of(FORKLIFT, "Forklift", PALLET, "Bay a1"), usual.zones()));
        service.report(FORKLIFT, IN_DOCK);
        service.report(PALLET, IN_AISLE);
        browser.open(service.url());
        browser.awaitText("#rows", "Forklift −5.00, 2.00 m Dock");

        browser.press(Keys.TAB, "a1");
        assertThat(browser.text("#rows .name")).isEqualTo("Bay a1 Forklift");

        browser.press(Keys.ESCAPE, "dock");
        assertThat(browser.text("#rows .name")).isEqualTo("Dock Forklift");
        browser.press(Keys.ENTER);
        browser.awaitText("aside", "Only Dock", "1 of 2 tags");
        map.awaitMark(MapView.TAG, IN_DOCK);

        browser.press(Keys.ARROW_DOWN, Keys.ENTER);
        browser.awaitText("#title", "Forklift");
    }

    @Test
    void explainsWhyATagOutsideAZoneIsStillInIt() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        Fix vague = new Fix(new Point(-5, 5), 5);
        service.report(FORKLIFT, vague, vague, Duration.ZERO);
        browser.open(service.url());
        browser.awaitText("#rows", "Dock (2.0 m outside)");

        browser.click("#rows button");

        browser.awaitText("#facts", "It leaves Dock", "margin of 2.5 m (half its 95% radius)", "dwell of 0 s");
    }

    @Test
    void findsARememberedTagAtItsLastPlaceWithoutItsOldLinks() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url() + "#" + FORKLIFT);
        eventually(() -> assertThat(map.bounds("#map", MapView.FIRST_LINK, 100)).isNotEmpty());

        service.restart();
        service.resume();

        browser.awaitText("#detail", "Silent since", "Last in Dock", "Last place −5.00, 2.00 m", "Payload c0ffee");
        map.awaitMark(MapView.SILENT, IN_DOCK);
        assertThat(map.bounds("#map", MapView.FIRST_LINK, 100)).isEmpty();
        assertThat(browser.text("#links")).isEmpty();
        forgiveFailedRequests();
    }

    @Test
    void filtersSilentWeakAndNeverHeardTags() throws IOException {
        service.reload(usual -> usual.withInventory(new InventorySettings(100, 20, Duration.ZERO)));
        service.report(PALLET, IN_CAGE, Duration.ofDays(40));
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        browser.awaitText("#filters", "Silent 1 Weak 1 Never heard 1");
        assertThat(map.bounds("#map", MapView.SILENT, 255))
                .as("a tag long gone")
                .isEmpty();

        browser.click("#filters label:has([value=silent])");
        assertThat(browser.text("#rows")).isEqualTo("Pallet 7 silent for 40 days Last in <b>Cage</b>");
        map.awaitMark(MapView.SILENT, IN_CAGE);
        browser.click("#filters label:has([value=weak])");
        assertThat(browser.text("#rows")).startsWith("Forklift weak");
        browser.click("#filters label:has([value=never_heard])");
        assertThat(browser.text("#rows")).isEqualTo(Service.MARKUP + " never heard");
    }

    @Test
    void aTagThatIsHeardButNotLocatedIsNotCalledSilent() throws IOException {
        service.report(FORKLIFT, IN_DOCK, Duration.ofMinutes(5));
        service.reportUnlocated(FORKLIFT);
        service.reportUnlocated(PALLET);
        browser.open(service.url());

        browser.awaitText("#list", "Silent 0", "Forklift not located for 5 min", "Pallet 7 no known place");
    }

    @Test
    void followsAReloadOfNamesZonesSensorFieldsAndTheFloorPlan() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        browser.awaitText("#rows", "Forklift −5.00, 2.00 m Dock");
        eventually(
                () -> assertThat(map.bounds("#ground", Service.PLAN_RGB, 255)).isNotEmpty());

        service.paintPlan("blue");
        PayloadField heat = new PayloadField("temperature", 0, 8, true, false, 0.1, 0, "°C");
        service.reload(usual -> usual.with(Map.of(FORKLIFT, "Stacker"), List.of(Service.square("dock", "Quay", -7)))
                .withPayload(new PayloadFormat(24, List.of(heat))));

        browser.awaitText("#list", "1 tag", "Stacker −5.00, 2.00 m Quay");
        eventually(() -> assertThat(map.bounds("#ground", 0x6666ff, 255)).isNotEmpty());
        service.report(FORKLIFT, IN_DOCK);
        browser.awaitText("#rows", "temperature −6.4 °C");
        browser.click("#rows button");
        browser.awaitText("#facts", "temperature −6.4 °C");
    }

    @Test
    void saysWhenTheInventoryCannotBeReadAndStillListsLiveTags() throws IOException {
        service.report(FORKLIFT, IN_DOCK);
        browser.block("*/api/v1/inventory*");
        browser.open(service.url());

        browser.awaitText("#list", "Remembered tags cannot be read", "Forklift −5.00");
        forgiveFailedRequests();
    }
}
