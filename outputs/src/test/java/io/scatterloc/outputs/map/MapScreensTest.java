package io.scatterloc.outputs.map;

import static io.scatterloc.outputs.map.Service.FORKLIFT;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The page on phones, tablets and desktops, when the service is unwell. */
class MapScreensTest extends PageTest {
    @ParameterizedTest
    @CsvSource({"360, 740", "740, 360", "768, 1024", "834, 1112", "800, 600", "1024, 768"})
    void everyFaultTheLegendAndTheSliderAreOnTheScreen(int widthPx, int heightPx) throws IOException {
        browser.resize(widthPx, heightPx, widthPx < 1000);
        service.report(FORKLIFT, IN_DOCK);
        service.status = unwell(0.9, List.of(new ServiceStatus.Carrier("tx2", false, 0)), true);
        service.refuseReload("The site file was refused: zones[1].polygon has 2 corners, and needs at least 3.");
        browser.open(service.url());
        browser.awaitText("header", "was refused", "tx2 not locked", "1 clipping", "2 dead", "90%");

        assertThat(browser.run("""
                        return [...document.querySelectorAll("header :is(.bad, .warn), #legend li, footer > *, #bar *")]
                            .filter(each => {
                              const {left, top, right, bottom} = each.getBoundingClientRect();
                              return left < 0 || top < 0 || right > arguments[0] || bottom > arguments[1];
                            }).map(each => each.outerHTML);""", widthPx, heightPx)).isEqualTo(List.of());
        assertThat(browser.text("#legend")).contains("Ambiguous", "Silent");
        assertThat(browser.numbers("return [slider.clientWidth, map.clientHeight]"))
                .allSatisfy(px -> assertThat(px).isGreaterThan(150));
    }

    @Test
    void aPhonePutsRedFaultsFirstAndUnfoldsTheRest() {
        browser.resize(360, 740, true);
        browser.open(service.url());
        browser.awaitText("#verdict", "Healthy");

        service.status = unwell(0.9, List.of(new ServiceStatus.Carrier("tx2", true, 30)), false);
        browser.awaitText("#verdict", "1 warning");
        service.status = unwell(0.9, List.of(new ServiceStatus.Carrier("tx2", false, 0)), true);
        browser.awaitText("#verdict", "Unhealthy");
        assertThat(browser.text("#faults"))
                .isEqualTo("Transmitters: tx2 not locked Channels: 1 clipping, 2 dead Load: 90%");

        browser.click("#verdict");
        browser.awaitText("#health", "Ready", "−21", "history");
    }

    @Test
    void aFailingOutputMakesTheVerdictRed() {
        browser.resize(768, 1024, true);
        service.failOutput("mqtt");
        browser.open(service.url());

        browser.awaitText("#verdict.bad", "Unhealthy");
        assertThat(browser.text("#faults .bad")).isEqualTo("Outputs: mqtt failing");
    }

    @Test
    void lossesWarnOnlyOnceTheyRise() {
        browser.resize(360, 740, true);
        service.status = losing(5);
        browser.open(service.url());
        browser.awaitText("#verdict", "Healthy");

        service.status = losing(9);

        browser.awaitText("#faults .warn", "Losses: 9 samples");
    }

    @Test
    void theVerdictIsUnknownWhileTheServiceIsAway() throws IOException {
        browser.resize(360, 740, true);
        browser.open(service.url());
        browser.awaitText("#verdict", "Healthy");

        service.restart();
        browser.awaitText("#verdict.bad", "No contact");
        service.resume();

        browser.awaitText("#verdict.good", "Healthy");
        forgiveFailedRequests();
    }

    @ParameterizedTest
    @CsvSource({"360, 740", "768, 1024", "1440, 900"})
    void theLinksOfTwoReceiversFitThePanel(int widthPx, int heightPx, @TempDir Path folder) throws IOException {
        service.close();
        service = new Service(folder, Service.twoReceivers());
        service.report(FORKLIFT, IN_AISLE);
        browser.resize(widthPx, heightPx, widthPx < 1000);
        browser.open(service.url() + "#" + FORKLIFT);
        browser.awaitText("#links", "tx1 → rx1", "tx4 → rx2");

        assertThat(browser.numbers(
                        "return [...links.querySelectorAll('canvas')].map(each => each.getBoundingClientRect().right)"))
                .hasSize(16)
                .allSatisfy(rightPx -> assertThat(rightPx).isBetween(100.0, (double) widthPx));
    }

    @Test
    void backReturnsFromATagToTheList() throws IOException {
        browser.resize(360, 740, true);
        service.report(FORKLIFT, IN_DOCK);
        browser.open(service.url());
        browser.click("#rows [value='" + FORKLIFT + "']");
        browser.awaitText("#title", "Forklift");

        browser.back();

        browser.awaitText("#rows", "Forklift");
        assertThat(browser.address()).isEqualTo(service.url());
    }

    private static ServiceStatus losing(long samples) {
        return new ServiceStatus(
                Optional.empty(), OptionalDouble.empty(), 0, Map.of("samples", samples), List.of(), List.of());
    }

    private static ServiceStatus unwell(double load, List<ServiceStatus.Carrier> transmitters, boolean badChannels) {
        return new ServiceStatus(
                Optional.empty(),
                OptionalDouble.of(load),
                0,
                Map.of(),
                transmitters,
                List.of(
                        new ServiceStatus.ChannelStatus(0, -21, false, false),
                        new ServiceStatus.ChannelStatus(1, -1, badChannels, false),
                        new ServiceStatus.ChannelStatus(2, -90, false, badChannels)));
    }
}
