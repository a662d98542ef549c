package io.scatterloc.tools.planning;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.planning.Conditions.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Foretells how well layouts would locate tags, and looks for a better one than the first. */
public final class Plan {
    public static final String PAGE = "plan.html";
    static final String DATA = "plan.json";

    /** The names of the report's files. */
    public static final List<String> FILES = List.of(PAGE, DATA);

    private static final int MOST_LAYOUTS = 7;
    private static final int CELLS = 80;

    /** The search for a better layout costs about as much as this many layouts' forecasts. */
    private static final double SEARCH_COST = 2;

    /** A report warns if a smaller share of the packets than this gives a position. */
    private static final double ENOUGH = 0.95;

    private final List<Layout> layouts;
    private final Conditions conditions;
    private final boolean suggests;
    private final PlanPage page;

    /** Refuses whatever cannot be simulated or drawn, before the work starts. */
    public Plan(List<Layout> layouts, Conditions conditions, boolean suggests) {
        if (layouts.isEmpty() || layouts.size() > MOST_LAYOUTS) {
            throw new BadInputException(
                    "a plan compares 1 to " + MOST_LAYOUTS + " site files, and " + layouts.size() + " were given");
        }
        this.layouts = List.copyOf(layouts);
        this.conditions = conditions;
        this.suggests = suggests;
        for (Layout layout : layouts) {
            conditions.simulate(conditions.stage(layout.site()), 0);
            Estimator.of(layout.site(), layout.site().receivers().get(0));
        }
        page = new PlanPage(layouts);
    }

    public Report run(Progress progress) {
        double whole = layouts.size() + (suggests ? SEARCH_COST : 0);
        List<Outlook> outlooks = new ArrayList<>();
        for (Layout layout : layouts) {
            Progress part = progress.part(outlooks.size() / whole, (outlooks.size() + 1) / whole);
            outlooks.add(outlook(layout, Advisor.named(part, layout.name())));
        }
        List<Advisor.Finding> findings = suggests
                ? new Advisor(conditions, layouts.get(0)).advise(progress.part(layouts.size() / whole, 1))
                : List.of();
        PlanText text = new PlanText(conditions, outlooks, findings);
        return new Report(
                text.summary(),
                Map.of(PAGE, page.html(text, outlooks, findings), DATA, PlanJson.of(conditions, outlooks, findings)));
    }

    private Outlook outlook(Layout layout, Progress progress) {
        Site site = layout.site();
        Method own = site.processing().locator().method();
        List<String> caveats = new ArrayList<>(conditions.caveat(site).stream().toList());
        List<Method> methods = Stream.of(own, Method.DIRECT, Method.IRLS)
                .distinct()
                .filter(method -> canRun(site, method, caveats))
                .toList();
        Outlook outlook = new Outlook(
                layout,
                Trials.run(
                        conditions,
                        site,
                        methods,
                        CELLS,
                        conditions.roomSeeds(Use.FORECAST, conditions.rooms()),
                        progress),
                caveats);
        if (outlook.forecast().heardShare() < ENOUGH) {
            caveats.add(String.format(
                    Locale.ROOT,
                    "%.0f%% of the packets are too weak to decode, and its errors leave them out.",
                    100 * (1 - outlook.forecast().heardShare())));
        }
        return outlook;
    }

    private static boolean canRun(Site site, Method method, List<String> caveats) {
        try {
            Estimator.of(
                    site.withProcessing(site.processing().with(method)),
                    site.receivers().get(0));
            return true;
        } catch (BadInputException refusal) {
            caveats.add("It was not tried with " + method + ": " + refusal.getMessage() + ".");
            return false;
        }
    }
}
