package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.study.Methods;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Scores every estimator and locator on the same packets, against tags at rest in surveyed places. */
public final class Comparison {
    public static final String PAGE = "methods.html";

    private static final String TABLE = "methods.csv";

    /** The names of the report's files. */
    public static final List<String> FILES = List.of(PAGE, TABLE);

    private final Map<String, Point> places;
    private final List<Chain> chains = new ArrayList<>();
    private final Set<String> heard = new HashSet<>();
    private long unsurveyed;

    /** An estimator, and the locators that follow it. */
    private record Chain(String name, Estimator estimator, List<Method> methods) {}

    private static final class Method {
        final Site site;
        final Locator locator;
        final Errors errors = new Errors();
        Pool pool;

        Method(Site site) {
            this.site = site;
            locator = Locator.of(site);
            pool = new Pool(site);
        }

        String name() {
            return site.processing().locator().method().toString();
        }
    }

    /** Grids, thresholds and the pool's size are the site's. */
    public Comparison(Site site, Receiver receiver, Map<String, Point> places) {
        this.places = Map.copyOf(places);
        Methods.byEstimator(site)
                .forEach((name, sites) -> chains.add(new Chain(
                        name,
                        Estimator.of(sites.get(0), receiver),
                        sites.stream().map(Method::new).toList())));
    }

    /** Empties the pools, as the start of a run does. */
    public void restart() {
        chains.forEach(chain -> chain.methods.forEach(method -> method.pool = new Pool(method.site)));
    }

    /** Takes the next packet in order of time, with its delay and calibration applied. */
    public void add(Observation packet, PacketCfr responses) {
        Point place = places.get(packet.tag());
        if (place == null) {
            unsurveyed++;
            return;
        }
        heard.add(packet.tag());
        for (Chain chain : chains) {
            List<Observation> views = List.of(packet.withLinks(chain.estimator.estimate(responses)));
            for (Method method : chain.methods) {
                method.pool
                        .add(views, method.locator.attempt(views))
                        .outcome()
                        .fix()
                        .ifPresentOrElse(
                                fix -> method.errors.add(
                                        Math.hypot(
                                                fix.position().x() - place.x(),
                                                fix.position().y() - place.y()),
                                        fix.radius95M()),
                                () -> method.errors.add(Double.NaN));
            }
        }
    }

    /** The scores so far, of packets that the report says are from {@code source}. */
    public Report report(String source) {
        if (heard.isEmpty()) {
            throw new BadInputException("none of the " + unsurveyed + " packets of " + source
                    + " is from a surveyed tag; check that the survey belongs to it");
        }
        Table table = new Table(
                List.of("estimator", "locator"),
                List.of("packets", "missing", "median_m", "p90_m", "mean_m", "rms_m", "within_radius95"));
        Plot plot = Plot.ofErrors("Horizontal error, by irls or direct", "m", -3, 2);
        for (int i = 0; i < chains.size(); i++) {
            Chain chain = chains.get(i);
            chain.methods.forEach(method -> table.add(List.of(chain.name, method.name()), method.errors.cells()));
            plot.cdf(chain.name, chain.methods.get(0).errors::shareWithin, i);
        }
        String note = "Heard " + heard.size() + " of " + places.size() + " surveyed tags in " + source
                + ", and left out " + unsurveyed + " packets of other tags.";
        Page page = new Page("scatterloc: every method on one archive")
                .paragraph(note)
                .plots(List.of(plot))
                .table(table);
        return new Report(table.text() + note + "\n", Map.of(PAGE, page.html(), TABLE, table.csv()));
    }
}
