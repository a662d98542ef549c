package io.scatterloc.tools.evaluation.survey;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.report.ReportFolder;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Scores an output folder against tags at rest in surveyed places. An instance runs once. */
public final class Survey {
    public static final String PAGE = "score.html";

    private static final String OVERALL = "score.csv";
    private static final String BY_TAG = "score-tags.csv";
    private static final String PREFIX = "score-";
    private static final String PACKETS = "packets.csv";
    private static final String LINKS = "links.csv";
    private static final String POSITION_PLOT = "position.svg";
    private static final String HEIGHT_PLOT = "height.svg";

    /** The names that the report's files may have. */
    public static final List<String> FILES = Stream.concat(
                    Stream.of(PAGE, OVERALL, BY_TAG),
                    Stream.concat(Stream.of(PACKETS, LINKS, POSITION_PLOT, HEIGHT_PLOT), LinkScore.PLOTS.stream())
                            .map(PREFIX::concat))
            .toList();

    /** There need be no site file, so ids may have any width that one allows. */
    private static final TagFormat ANY_IDS = new TagFormat(0, 0, "", 64, 0);

    /** Each tag that is seen takes 34 kB. */
    private static final int MOST_TAGS = 10_000;

    private static final List<String> ERROR_COLUMNS =
            List.of("fixes", "median_m", "p90_m", "mean_m", "rms_m", "within_radius95");

    private final Path results;
    private final Path tags;
    private final Optional<Site> site;
    private final FixFiles measurements;
    private final Map<String, Point> places = new LinkedHashMap<>();
    private final List<FixScore> scores = new ArrayList<>();

    /** Reads the survey and finds the files. Ranges and angles are scored only if the site is given. */
    public Survey(Path results, Path tags, Optional<Site> site) {
        this.site = site;
        this.results = results;
        this.tags = tags;
        SurveyedTags.read(tags, ANY_IDS, Double.NaN).forEach((id, place) -> places.put(FixScore.key(id), place));
        if (places.size() > MOST_TAGS) {
            throw new BadInputException(tags + " lists " + places.size() + " tags, and the limit is " + MOST_TAGS
                    + "; score them in parts");
        }
        for (String kind : List.of("positions", "tracks")) {
            FixFiles files = new FixFiles(results, kind);
            if (files.count() > 0) {
                scores.add(new FixScore(kind, files, places));
            }
        }
        if (scores.isEmpty()) {
            throw new BadInputException(results + " holds no positions.jsonl or tracks.jsonl;"
                    + " name the --out of process or the --data-dir of run");
        }
        measurements = new FixFiles(results, "measurements");
        if (site.isPresent() && measurements.count() == 0) {
            throw new BadInputException(results + " holds no measurements.jsonl to score; leave out --config");
        }
    }

    public Report run(Progress progress, ReportFolder folder) throws IOException {
        ErrorRows rows = new ErrorRows(folder.draft(PREFIX + PACKETS), List.of("kind"), FixLine.COLUMNS);
        double parts = scores.size() + (site.isPresent() ? 1 : 0);
        for (int i = 0; i < scores.size(); i++) {
            FixScore score = scores.get(i);
            score.files.read(
                    line -> {
                        Optional<FixLine> fix = FixLine.of(line);
                        fix.ifPresent(found -> score.add(found, rows));
                        return fix.isPresent();
                    },
                    progress.part(i / parts, (i + 1) / parts));
        }
        Table overall = overall();
        Table byTag = byTag();
        Figures figures = new Figures(PREFIX);
        figures.add(
                POSITION_PLOT,
                Plot.ofErrors("Horizontal error", "m", -3, 2),
                scores,
                each -> each.kind,
                each -> each.all);
        figures.add(
                HEIGHT_PLOT, Plot.ofErrors("Height error", "m", -3, 2), scores, each -> each.kind, each -> each.height);
        List<String> notes =
                new ArrayList<>(scores.stream().flatMap(this::notes).toList());
        List<Table> tables = new ArrayList<>(List.of(overall));
        if (site.isPresent()) {
            LinkScore links = new LinkScore(
                    "run",
                    site.get(),
                    new ErrorRows(folder.draft(PREFIX + LINKS), List.of("estimator"), LinkScore.COLUMNS));
            measurements.read(line -> addLink(line, site.get(), links), progress.part(scores.size() / parts, 1));
            LinkScore.plot(List.of(links), figures);
            tables.add(LinkScore.table(List.of(links)));
            if (measurements.badLines() + measurements.cutFiles() > 0) {
                notes.add("Part of the measurements could not be read, or is of radios that the site lacks (bad lines: "
                        + measurements.badLines() + ", cut files: " + measurements.cutFiles()
                        + "). The rest was scored.");
            }
        }
        Page page = new Page("scatterloc: score against surveyed tags")
                .paragraph("The fixes in " + results + " against the " + places.size() + " tags of " + tags + ".")
                .plots(figures.plots());
        tables.forEach(page::table);
        notes.forEach(page::paragraph);
        page.heading("Each tag").table(byTag);
        StringBuilder summary = new StringBuilder();
        tables.forEach(table -> summary.append(table.text()));
        notes.forEach(note -> summary.append(note).append('\n'));
        return new Report(
                summary.toString(),
                figures.filesWith(Map.of(PAGE, page.html(), OVERALL, overall.csv(), BY_TAG, byTag.csv())));
    }

    /** Returns whether the line is a link of the site's radios. */
    private boolean addLink(JsonNode line, Site given, LinkScore links) {
        Optional<String> tag = FixLine.tag(line);
        Optional<Transmitter> from = given.transmitters().stream()
                .filter(each -> each.id().equals(line.path("tx").asText()))
                .findFirst();
        Optional<Receiver> to = given.receivers().stream()
                .filter(each -> each.id().equals(line.path("rx").asText()))
                .findFirst();
        if (tag.isEmpty() || from.isEmpty() || to.isEmpty()) {
            return false;
        }
        Point place = places.get(FixScore.key(tag.get()));
        if (place != null) {
            links.add(
                    line.path("packet").asText(""),
                    tag.get(),
                    FixLine.number(line, "t"),
                    from.get(),
                    to.get(),
                    place,
                    LinkScore.Reading.of(line));
        }
        return true;
    }

    private Table overall() {
        List<String> columns = new ArrayList<>(ERROR_COLUMNS);
        columns.addAll(List.of(
                "tags_seen",
                "tags_never_seen",
                "unsurveyed_fixes",
                "files",
                "cut_files",
                "bad_lines",
                "height_median_m"));
        Table table = new Table(List.of("kind"), columns);
        for (FixScore score : scores) {
            List<String> cells = cells(score.all);
            Stream.of(
                            score.byTag.size(),
                            places.size() - score.byTag.size(),
                            score.unsurveyedFixes,
                            score.files.count(),
                            score.files.cutFiles(),
                            score.files.badLines())
                    .forEach(count -> cells.add(count.toString()));
            cells.add(Table.number(score.height.quantile(0.5)));
            table.add(List.of(score.kind), cells);
        }
        return table;
    }

    private Table byTag() {
        Table table = new Table(List.of("kind", "tag", "x", "y"), ERROR_COLUMNS);
        for (FixScore score : scores) {
            places.forEach((key, place) -> table.add(
                    List.of(score.kind, shown(key, score), Double.toString(place.x()), Double.toString(place.y())),
                    cells(score.byTag.getOrDefault(key, new Errors()))));
        }
        return table;
    }

    private Stream<String> notes(FixScore score) {
        List<String> notes = new ArrayList<>();
        List<String> unseen = places.keySet().stream()
                .filter(key -> !score.byTag.containsKey(key))
                .map(key -> shown(key, score))
                .toList();
        if (score.byTag.isEmpty()) {
            notes.add("No surveyed tag is among the " + score.kind + "; check that the survey belongs to this run.");
        } else if (!unseen.isEmpty()) {
            notes.add("Never seen among the " + score.kind + ": " + String.join(" ", unseen));
        }
        if (score.files.badLines() + score.files.cutFiles() > 0) {
            notes.add("Part of the " + score.kind + " could not be read (bad lines: " + score.files.badLines()
                    + ", cut files: " + score.files.cutFiles() + "). The rest was scored.");
        }
        return notes.stream();
    }

    /** A line is a fix, so none can be missing. */
    private static List<String> cells(Errors errors) {
        List<String> cells = new ArrayList<>(errors.cells());
        cells.remove(Errors.COLUMNS.indexOf("missing"));
        return cells;
    }

    /** As wide as the results write it. */
    private static String shown(String key, FixScore score) {
        return "0".repeat(Math.max(0, score.idDigits - key.length())) + key;
    }
}
