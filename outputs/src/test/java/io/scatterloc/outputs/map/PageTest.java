package io.scatterloc.outputs.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test of the page a browser and a fresh service, and holds it to a clean console. */
abstract class PageTest {
    static final Point IN_DOCK = new Point(-5, 2);
    static final Point IN_CAGE = new Point(-14, 2);
    static final Point IN_AISLE = new Point(-7, 5);

    static Browser browser;
    static MapView map;
    Service service;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
        map = new MapView(browser);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void startService(@TempDir Path folder) throws IOException {
        service = new Service(folder);
        browser.resize(1200, 800, false);
    }

    @AfterEach
    void pageAskedNobodyElseAndLoggedNoFault() throws IOException {
        try {
            assertThat((List<?>) browser.run("return performance.getEntriesByType('resource').map(each => each.name)"))
                    .isNotEmpty()
                    .allSatisfy(url -> assertThat((String) url).startsWith(service.url()));
            assertThat(browser.consoleFaults()).isEmpty();
        } finally {
            browser.block();
            browser.open("about:blank");
            service.close();
        }
    }

    /** A restart or an outage makes the browser itself log the requests that failed. */
    static void forgiveFailedRequests() {
        assertThat(browser.consoleFaults()).allMatch(fault -> fault.contains("Failed to load resource"));
    }
}
