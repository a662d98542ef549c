package io.scatterloc.tools.planning;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.Words;
import io.scatterloc.tools.planning.Advisor.Finding;
import java.util.List;

/** A plan's figures for scripts. Those at the top level are the first site's, with its own locator. */
final class PlanJson {
    private static final int VERSION = 1;

    private PlanJson() {}

    static String of(Conditions conditions, List<Outlook> outlooks, List<Finding> findings) {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("simulated", true)
                .put("room", Words.of(conditions.kind()))
                .put("rooms", conditions.rooms())
                .put("reference_snr_db", conditions.snrDb())
                .put("seed", conditions.seed());
        describe(root, outlooks.get(0));
        ArrayNode sites = root.putArray("sites");
        for (Outlook outlook : outlooks) {
            ObjectNode site = sites.addObject();
            describe(site, outlook);
            ObjectNode locators = site.putObject("locators");
            outlook.forecasts().forEach((method, forecast) -> figures(locators.putObject(method.toString()), forecast));
            outlook.caveats().forEach(site.putArray("caveats")::add);
        }
        ArrayNode suggestions = root.putArray("suggestions");
        for (Finding finding : findings) {
            finding.change().ifPresent(change -> {
                ObjectNode entry = suggestions
                        .addObject()
                        .put("subject", finding.subject())
                        .put("description", change.description())
                        .put("lines", change.lines());
                figures(entry.putObject("before"), change.before());
                figures(entry.putObject("after"), change.after());
            });
        }
        return root.put("suggested_lines", PlanText.lines(findings)).toPrettyString() + "\n";
    }

    private static void describe(ObjectNode node, Outlook outlook) {
        node.put("site", outlook.layout().name())
                .put("locator", outlook.locator().toString());
        figures(node, outlook.forecast());
    }

    private static void figures(ObjectNode node, Forecast forecast) {
        forecast.figures().forEach((name, value) -> {
            if (Double.isFinite(value)) {
                node.put(name, Math.round(value * 1e4) / 1e4);
            } else {
                node.putNull(name);
            }
        });
    }
}
