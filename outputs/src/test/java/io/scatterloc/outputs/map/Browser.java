package io.scatterloc.outputs.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, whose clock is a day fast so that a page that trusted it would be found out. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String WRONG_CLOCK = """
            Date = class extends Date {
              constructor(...given) { super(...(given.length ? given : [Date.now()])); }
              static now() { return super.now() + 86400e3; }
            };""";

    private final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(program("chromium", "chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (new UnixSystem().getUid() == 0) {
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logging = new LoggingPreferences();
        logging.enable(LogType.BROWSER, Level.WARNING);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logging);
        // Given a driver, Selenium does not run its manager, which downloads and sends statistics.
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver", "chromium-driver"))
                .build();
        driver = new ChromeDriver(service, options);
        command("Page.addScriptToEvaluateOnNewDocument", Map.of("source", WRONG_CLOCK));
    }

    /** Retries an assertion until it holds. */
    static void eventually(Runnable assertion) {
        long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            try {
                assertion.run();
                return;
            } catch (AssertionError notYet) {
                if (System.nanoTime() > deadlineNanos) {
                    throw notYet;
                }
                LockSupport.parkNanos(Duration.ofMillis(40).toNanos());
            }
        }
    }

    void resize(int widthPx, int heightPx, boolean phone) {
        command(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", widthPx, "height", heightPx, "deviceScaleFactor", phone ? 2 : 1, "mobile", phone));
        command("Emulation.setTouchEmulationEnabled", Map.of("enabled", phone, "maxTouchPoints", 2));
    }

    void open(String url) {
        driver.get(url);
    }

    void back() {
        driver.navigate().back();
    }

    String address() {
        return (String) run("return location.href");
    }

    /** Types into whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Makes the page's requests to addresses with these patterns fail, and no others. */
    void block(String... patterns) {
        command("Network.enable", Map.of());
        command("Network.setBlockedURLs", Map.of("urls", List.of(patterns)));
    }

    /** What the link would download. */
    String download(String selector) {
        return (String)
                run("return fetch(document.querySelector(arguments[0]).href).then(got => got.text())", selector);
    }

    /** Waits until the element is in the page, and looks again if the page replaces it before the click. */
    void click(String selector) {
        eventually(() -> {
            assertThat(text(selector)).isNotEmpty();
            try {
                find(selector).click();
            } catch (StaleElementReferenceException replaced) {
                throw new AssertionError(selector + " was replaced", replaced);
            }
        });
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The visible text of every match, read at one instant. */
    String text(String selector) {
        return (String) run("""
                return [...document.querySelectorAll(arguments[0])]
                    .filter(each => each.checkVisibility()).map(each => each.innerText).join(" ").replace(/\\s+/g, " ");
                """, selector);
    }

    void awaitText(String selector, String... parts) {
        eventually(() -> assertThat(text(selector)).contains(parts));
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    List<Double> numbers(String script, Object... arguments) {
        return ((List<?>) run(script, arguments))
                .stream().map(each -> ((Number) each).doubleValue()).toList();
    }

    void command(String method, Map<String, Object> parameters) {
        driver.executeCdpCommand(method, parameters);
    }

    /** Since the last call. The tests' own reading of pixels draws a hint, which is left out. */
    List<String> consoleFaults() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("willReadFrequently"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static File program(String name, String debianPackage) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst()
                .orElseGet(() -> {
                    String reason = name + " is missing; on Debian: apt install " + debianPackage;
                    if (Boolean.getBoolean("scatterloc.requireTools")) {
                        throw new AssertionError(reason);
                    }
                    System.err.println("Skipping the tests of the map: " + reason);
                    return abort(reason);
                });
    }
}
