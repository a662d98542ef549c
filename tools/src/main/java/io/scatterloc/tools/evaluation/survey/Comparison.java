package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.ChosenLobes;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.localization.pooling.Pool;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import io.scatterloc.tools.evaluation.study.Methods;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Scores every estimator and locator, and a user's own positions, on the same packets of tags in surveyed places. */
public final class Comparison {
    public static final String PAGE = "methods.html";

    private static final String PREFIX = "methods-";
    private static final String TABLE = "methods.csv";
    private static final String PACKETS = "packets.csv";
    private static final String LINKS = "links.csv";
    private static final String POSITION_PLOT = "position.svg";
    private static final String HEIGHT_PLOT = "height.svg";
    private static final String OWN_PLOT = "yours.svg";

    /** The most that fits a column of a plot's legend. */
    private static final int LEGEND_CHARACTERS = 20;

    /** The names that the report's files may have. */
    public static final List<String> FILES = Stream.concat(
                    Stream.of(PAGE, TABLE),
                    Stream.concat(
                                    Stream.of(PACKETS, LINKS, POSITION_PLOT, HEIGHT_PLOT, OWN_PLOT),
                                    LinkScore.PLOTS.stream())
                            .map(PREFIX::concat))
            .toList();

    private final List<Transmitter> transmitters;
    private final Receiver receiver;
    private final Map<String, Point> places;
    private final List<Chain> chains = new ArrayList<>();
    private final Map<OwnPositions, MethodScore> own = new LinkedHashMap<>();
    private final ErrorRows packetRows;
    private final Set<String> heard = new HashSet<>();
    private final ChosenLobes lobes;
    private long unsurveyed;

    /** An estimator, and the locators that follow it. */
    private record Chain(Estimator estimator, LinkScore links, List<Method> methods) {}

    private static final class Method {
        final Site site;
        final Locator locator;
        final MethodScore score;
        Pool pool;

        Method(String estimator, Site site) {
            this.site = site;
            locator = Locator.of(site);
            pool = new Pool(site);
            score = new MethodScore(
                    estimator, site.processing().locator().method().toString());
        }
    }

    /**
     * Grids, thresholds and the pool's size are the site's.
     *
     * @param places has NaN for a height that was not surveyed
     * @param positions the user's own files
     */
    public Comparison(
            Site site, Receiver receiver, Map<String, Point> places, List<Path> positions, ReportFolder folder)
            throws IOException {
        transmitters = site.transmitters();
        lobes = new ChosenLobes(site);
        this.receiver = receiver;
        this.places = Map.copyOf(places);
        positions.stream().map(OwnPositions::new).forEach(file -> own.put(file, new MethodScore(file)));
        packetRows = new ErrorRows(folder.draft(PREFIX + PACKETS), List.of("estimator", "locator"), FixLine.COLUMNS);
        ErrorRows linkRows = new ErrorRows(folder.draft(PREFIX + LINKS), List.of("estimator"), LinkScore.COLUMNS);
        Methods.byEstimator(site)
                .forEach((name, sites) -> chains.add(new Chain(
                        Estimator.of(sites.get(0), receiver),
                        new LinkScore(name, site, linkRows),
                        sites.stream().map(each -> new Method(name, each)).toList())));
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
            own.keySet().forEach(file -> file.take(packet, FixLine.NOWHERE));
            return;
        }
        heard.add(packet.tag());
        for (Chain chain : chains) {
            Observation seen = packet.measured(chain.estimator.estimate(responses));
            List<Observation> views = List.of(seen);
            Observation shown = seen;
            for (Method method : chain.methods) {
                Optional<Fix> fix = method.pool
                        .add(views, method.locator.attempt(views))
                        .outcome()
                        .fix();
                method.score.add(
                        fix.map(found -> FixLine.of(seen, found)).orElseGet(() -> FixLine.missing(seen)),
                        place,
                        packetRows);
                if (fix.isPresent() && method.equals(chain.methods.get(0))) {
                    shown = lobes.toward(fix.get().position(), views).get(0);
                }
            }
            for (Transmitter from : transmitters) {
                LinkScore.Reading reading = shown.links().stream()
                        .filter(link -> link.transmitter().equals(from.id()))
                        .findFirst()
                        .map(LinkScore.Reading::of)
                        .orElse(LinkScore.Reading.MISSING);
                chain.links.add(seen.packet(), seen.tag(), seen.startSeconds(), from, receiver, place, reading);
            }
        }
        own.forEach((file, score) -> score.add(file.take(packet, place), place, packetRows));
    }

    /** The scores so far, of packets that the report says are from {@code source}. */
    public Report report(String source) {
        if (heard.isEmpty()) {
            throw new BadInputException("none of the " + unsurveyed + " packets of " + source
                    + " is from a surveyed tag; check that the survey belongs to it");
        }
        List<MethodScore> builtIn = chains.stream()
                .flatMap(chain -> chain.methods.stream())
                .map(method -> method.score)
                .toList();
        List<MethodScore> all =
                Stream.concat(builtIn.stream(), own.values().stream()).toList();
        List<LinkScore> links = chains.stream().map(Chain::links).toList();
        Figures figures = figures(Collections.min(builtIn, MethodScore.BEST_FIRST));
        LinkScore.plot(links, figures);
        Table ranked =
                MethodScore.table(all.stream().sorted(MethodScore.BEST_FIRST).toList());
        Table linkTable = LinkScore.table(links);
        List<String> notes = notes(source);
        Page page = new Page("scatterloc: every method on one archive");
        notes.forEach(page::paragraph);
        page.paragraph(
                        "Methods are ranked by their median. A packet without a position ranks after every other in the"
                                + " percentiles and the curves. The mean, the rms and the share within the radius leave it out.")
                .table(ranked)
                .plots(figures.plots())
                .table(linkTable);
        return new Report(
                String.join("\n", ranked.text(), linkTable.text(), String.join("\n", notes), ""),
                figures.filesWith(
                        Map.of(PAGE, page.html(), TABLE, MethodScore.table(all).csv())));
    }

    private Figures figures(MethodScore best) {
        Figures figures = new Figures(PREFIX);
        List<MethodScore> firsts =
                chains.stream().map(chain -> chain.methods.get(0).score).toList();
        figures.add(
                POSITION_PLOT,
                Plot.ofErrors("Horizontal error, by irls or direct", "m", -3, 2),
                firsts,
                each -> each.estimator,
                each -> each.level);
        if (!own.isEmpty()) {
            figures.add(
                    OWN_PLOT,
                    Plot.ofErrors("Horizontal error: yours and the best built-in method", "m", -3, 2),
                    Stream.concat(Stream.of(best), own.values().stream()).toList(),
                    each -> each.equals(best)
                            ? each.estimator + ", " + each.locator
                            : each.locator.substring(Math.max(0, each.locator.length() - LEGEND_CHARACTERS)),
                    each -> each.level);
        }
        figures.add(
                HEIGHT_PLOT,
                Plot.ofErrors("Height error, by irls or direct", "m", -3, 2),
                firsts,
                each -> each.estimator,
                each -> each.height);
        return figures;
    }

    private List<String> notes(String source) {
        List<String> notes = new ArrayList<>();
        notes.add("Heard " + heard.size() + " of " + places.size() + " surveyed tags in " + source + ", and left out "
                + unsurveyed + " packets of other tags.");
        own.forEach((file, score) -> {
            if (score.level.missing() == score.level.cases()) {
                notes.add("No row of " + file.path()
                        + " fits a surveyed tag's packet; check that its packet or t is this archive's.");
            }
        });
        return notes;
    }
}
