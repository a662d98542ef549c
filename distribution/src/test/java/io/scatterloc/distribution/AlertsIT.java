package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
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
        List<String> alerts = Monitoring.yaml(Monitoring.RULES).findValuesAsText("alert");
        List<String> fired = Monitoring.yaml(Monitoring.RULE_TESTS).findParents("alertname").stream()
                .filter(test -> !test.path("exp_alerts").isEmpty())
                .map(test -> test.get("alertname").asText())
                .toList();
        List<String> explained = Files.readAllLines(Programs.CHECKOUT.resolve("docs/operations.md")).stream()
                .filter(line -> line.startsWith("| `Scatterloc"))
                .map(line -> line.split("`")[1])
                .toList();
        assertThat(alerts).isNotEmpty().hasSameElementsAs(fired).containsExactlyElementsOf(explained);
    }
}
