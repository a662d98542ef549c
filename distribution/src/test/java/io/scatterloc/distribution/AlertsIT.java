package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlertsIT {
    @Test
    void rulesPassTheirUnitTests() throws Exception {
        Programs.require("promtool", "prometheus");
        assertThat(Programs.run("promtool", "check", "config", Monitoring.CONFIG))
                .contains("rules found");
        assertThat(Programs.run("promtool", "test", "rules", Monitoring.RULE_TESTS))
                .contains("SUCCESS");
    }

    @Test
    void everyAlertFiresInAUnitTestAndHasARemedy() throws IOException {
        assertFireAndAreExplained(Monitoring.RULES, "docs/operations.md");
        assertFireAndAreExplained(Monitoring.FUSION_RULES, "docs/scaling.md");
    }

    private static void assertFireAndAreExplained(Path rules, String manual) throws IOException {
        List<String> alerts = Monitoring.yaml(rules).findValuesAsText("alert");
        List<String> fired = Monitoring.yaml(Monitoring.RULE_TESTS).findParents("alertname").stream()
                .filter(test -> !test.path("exp_alerts").isEmpty())
                .map(test -> test.get("alertname").asText())
                .toList();
        List<String> explained = Files.readAllLines(Programs.CHECKOUT.resolve(manual)).stream()
                .filter(line -> line.startsWith("| `Scatterloc"))
                .map(line -> line.split("`")[1])
                .toList();
        assertThat(alerts).isNotEmpty().isSubsetOf(fired).containsExactlyElementsOf(explained);
    }
}
