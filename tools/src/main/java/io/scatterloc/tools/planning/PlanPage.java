package io.scatterloc.tools.planning;

import io.scatterloc.formats.Picture;
import io.scatterloc.model.service.FloorPlan;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.planning.Advisor.Change;
import io.scatterloc.tools.planning.Advisor.Finding;
import io.scatterloc.tools.report.FloorMap;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Shades;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A plan's report: the figures, the maps of each layout side by side, and the suggestions. */
final class PlanPage {
    private static final Shades ERROR = Shades.rising("median error (m)", 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2);
    private static final Shades SIGNAL = Shades.falling("SNR (dB)", -15, -10, -5, 0, 5, 10, 15);
    private static final Shades AMBIGUITY = Shades.rising("ambiguous fixes (%)", 1, 10, 20, 30, 45, 60, 80);

    private final Map<Path, Picture> pictures = new HashMap<>();

    /** Reads the layouts' floor plans. */
    PlanPage(List<Layout> layouts) {
        for (Layout layout : layouts) {
            layout.configuration()
                    .services()
                    .floorPlan()
                    .ifPresent(plan -> pictures.computeIfAbsent(plan.file(), Picture::ofFloorPlan));
        }
    }

    String html(PlanText text, List<Outlook> outlooks, List<Finding> findings) {
        Page page = new Page("scatterloc: a simulated plan")
                .paragraph(text.headline())
                .paragraph(text.basis());
        text.caveats().forEach(page::paragraph);
        page.table(text.table())
                .paragraph("Errors are in x and y, over the packets that were heard. One that gave no fix counts as "
                        + (int) Trial.NO_FIX_M + " m off. Each site's own locator is in its first row.")
                .plots(distributions(outlooks))
                .heading("Expected error")
                .paragraph("Each cell has one tag in each room, so read regions and not single cells. Triangles are"
                        + " transmitters, and dots are an array's elements. A cell without colour has no value.");
        for (Method method : methods(outlooks)) {
            page.maps(outlooks.stream()
                    .filter(each -> each.forecasts().containsKey(method))
                    .map(each -> map(
                            each.layout().name() + ", " + method,
                            each.layout(),
                            each.layout().site(),
                            each.forecasts().getOrDefault(method, each.forecast()),
                            ERROR,
                            Forecast::medianM))
                    .toList());
        }
        page.heading("Signal level")
                .paragraph("The mean SNR for one tone, antenna and bit, at the receiver that hears the tag best.")
                .maps(maps(outlooks, SIGNAL, Forecast::snrDb))
                .heading("Ambiguity")
                .paragraph("The fixes for which the site's locator found a rival nearly as likely: a mirror image or a"
                        + " grating lobe.")
                .maps(maps(outlooks, AMBIGUITY, forecast -> 100 * forecast.ambiguousShare()));
        if (!findings.isEmpty()) {
            suggest(page, text, outlooks.get(0).layout(), findings);
        }
        return page.html();
    }

    private void suggest(Page page, PlanText text, Layout layout, List<Finding> findings) {
        page.heading("Suggestions").paragraph(text.adviceBasis());
        findings.forEach(finding -> page.paragraph(PlanText.advice(finding)));
        List<Change> changes =
                findings.stream().flatMap(each -> each.change().stream()).toList();
        if (!changes.isEmpty()) {
            Change last = changes.get(changes.size() - 1);
            page.maps(List.of(
                            map(
                                    "As it is",
                                    layout,
                                    layout.site(),
                                    changes.get(0).before(),
                                    ERROR,
                                    Forecast::medianM),
                            map("As suggested", layout, last.site(), last.after(), ERROR, Forecast::medianM)))
                    .paragraph(text.linesLead())
                    .code(PlanText.lines(findings));
        }
    }

    private static List<Method> methods(List<Outlook> outlooks) {
        return outlooks.stream()
                .flatMap(each -> each.forecasts().keySet().stream())
                .distinct()
                .toList();
    }

    private static List<Plot> distributions(List<Outlook> outlooks) {
        List<Plot> plots = new ArrayList<>();
        for (Method method : methods(outlooks)) {
            Plot plot = Plot.ofErrors("Error with " + method, "m", -2, 2);
            for (int i = 0; i < outlooks.size(); i++) {
                Forecast forecast = outlooks.get(i).forecasts().get(method);
                if (forecast != null) {
                    plot.cdf(outlooks.get(i).layout().name(), forecast.errors()::shareWithin, i);
                }
            }
            plots.add(plot);
        }
        return plots;
    }

    private List<FloorMap> maps(List<Outlook> outlooks, Shades shades, ToDoubleFunction<Forecast> figure) {
        return outlooks.stream()
                .map(each ->
                        map(each.layout().name(), each.layout(), each.layout().site(), each.forecast(), shades, figure))
                .toList();
    }

    private FloorMap map(
            String title,
            Layout layout,
            Site site,
            Forecast forecast,
            Shades shades,
            ToDoubleFunction<Forecast> figure) {
        Floor floor = forecast.floor();
        FloorMap map = new FloorMap(title, site, floor.covered(), floor.columns(), forecast.byCell(figure), shades);
        for (FloorPlan plan :
                layout.configuration().services().floorPlan().stream().toList()) {
            map.over(pictures.computeIfAbsent(plan.file(), Picture::ofFloorPlan), plan.covers());
        }
        return map;
    }
}
