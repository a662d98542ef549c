package io.scatterloc.distribution;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.Yaml;

/** The files in deploy/ for Prometheus and Grafana. */
final class Monitoring {
    static final ObjectMapper JSON = new ObjectMapper();
    static final Path CONFIG = Programs.CHECKOUT.resolve("deploy/prometheus/prometheus.yml");
    static final Path RULES = CONFIG.resolveSibling("alerts.yml");
    static final Path FUSION_RULES = CONFIG.resolveSibling("fusion-alerts.yml");
    static final Path RULE_TESTS = CONFIG.resolveSibling("alerts.test.yml");
    static final Path DASHBOARD = Programs.CHECKOUT.resolve("deploy/grafana/dashboard.json");

    private Monitoring() {}

    static JsonNode yaml(Path file) throws IOException {
        return JSON.valueToTree(new Yaml().<Object>load(Files.readString(file)));
    }
}
