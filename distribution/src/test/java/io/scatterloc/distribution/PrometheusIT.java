package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus, with the shipped configuration, watches the tarball's daemon. */
@Timeout(120)
class PrometheusIT {
    private static final Pattern METRIC = Pattern.compile("\\b(scatterloc_\\w+|up\\b)(\\{[^}]*})?");
    private static final List<Server> RUNNING = new ArrayList<>();

    @TempDir
    static Path work;

    private static Server daemon;
    private static Server prometheus;
    private static String instance;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        Programs.require("prometheus", "prometheus");
        Programs.require("promtool", "prometheus");
        daemon = start("daemon", FakeReceiver.prepare(work));
        instance = daemon.awaitAddress("Serving");

        Files.copy(Monitoring.RULES, work.resolve("alerts.yml"));
        String hurried = Files.readString(Monitoring.CONFIG)
                .replace("127.0.0.1:9464", instance)
                .replace("15s", "1s");
        prometheus = start(
                "prometheus",
                Programs.command(
                        "prometheus",
                        "--config.file=" + Files.writeString(work.resolve("prometheus.yml"), hurried),
                        "--storage.tsdb.path=" + work.resolve("tsdb"),
                        "--web.listen-address=127.0.0.1:0"));
        prometheus.awaitAddress("Listening on");
        prometheus.await("readiness", () -> prometheus.get("/-/ready").contains("is Ready"));
        daemon.await(
                "positions over several scrapes",
                () -> !query("changes(scatterloc_positions_total[5m]) >= 2").isEmpty());
    }

    @AfterAll
    static void stop() {
        RUNNING.forEach(Server::close);
    }

    @Test
    void everyDashboardQueryReturnsNumbers() throws IOException {
        List<String> queries =
                Monitoring.JSON.readTree(Monitoring.DASHBOARD.toFile()).findValuesAsText("expr");
        assertThat(queries).isNotEmpty().allSatisfy(expression -> {
            JsonNode series = query(expression.replace("$instance", instance).replace("$__rate_interval", "5m"));
            assertThat(series).as(expression).isNotEmpty();
            assertThat(series)
                    .as(expression)
                    .noneMatch(each -> each.at("/value/1").asText().matches("NaN|.Inf"));
        });
    }

    @Test
    void dashboardFindsTheReceiver() throws IOException {
        String variable = Monitoring.JSON
                .readTree(Monitoring.DASHBOARD.toFile())
                .at("/templating/list/1/query")
                .asText();
        assertThat(metrics(variable))
                .singleElement()
                .satisfies(metric ->
                        assertThat(query(metric).findValuesAsText("instance")).containsExactly(instance));
    }

    @Test
    void everyMetricThatARuleNamesExists() throws IOException {
        assertThat(Monitoring.yaml(Monitoring.RULES).findValuesAsText("expr"))
                .isNotEmpty()
                .allSatisfy(rule -> assertThat(metrics(rule))
                        .as(rule)
                        .isNotEmpty()
                        .allSatisfy(
                                metric -> assertThat(query(metric)).as(metric).isNotEmpty()));
    }

    /** The unit tests invent their series. Here the two sides of each comparison must pair up with the real labels. */
    @Test
    void everyRuleIsLoadedAndItsLabelsMatch() throws IOException {
        JsonNode rules = Monitoring.yaml(Monitoring.RULES);
        assertThat(Monitoring.JSON.readTree(prometheus.get("/api/v1/rules")).findValuesAsText("name"))
                .containsAll(rules.findValuesAsText("alert"));
        assertThat(rules.findValuesAsText("expr"))
                .allSatisfy(rule -> assertThat(query(rule.replaceAll("\\s(>=|==|>|<)\\s", " $1 bool ")))
                        .as(rule)
                        .isNotEmpty());
    }

    @Test
    void metricsFollowTheConventions() throws Exception {
        Path metrics = Files.writeString(work.resolve("metrics.txt"), daemon.get("/metrics"));
        assertThat(metrics).content().contains("scatterloc_positions_total");
        assertThat(Programs.run(Programs.command("promtool", "check", "metrics").redirectInput(metrics.toFile())))
                .isBlank();
    }

    private static Server start(String name, ProcessBuilder command) throws IOException {
        Server server = new Server(command, work.resolve(name + ".log"));
        RUNNING.add(server);
        return server;
    }

    private static List<String> metrics(String expression) {
        return METRIC.matcher(expression).results().map(MatchResult::group).toList();
    }

    private static JsonNode query(String expression) throws IOException {
        String answer = prometheus.get("/api/v1/query?query=" + URLEncoder.encode(expression, StandardCharsets.UTF_8));
        JsonNode tree = Monitoring.JSON.readTree(answer);
        assertThat(tree.path("status").asText())
                .as("%s gave %s", expression, answer)
                .isEqualTo("success");
        return tree.at("/data/result");
    }
}
