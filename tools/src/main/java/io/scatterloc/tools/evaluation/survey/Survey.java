package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.formats.csv.SurveyedTags;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.tools.evaluation.Progress;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Scores an output folder against tags at rest in surveyed places. An instance runs once. */
public final class Survey {
    public static final String PAGE = "score.html";

    private static final String OVERALL = "score.csv";
    private static final String BY_TAG = "score-tags.csv";

    /** The names of the report's files. */
    public static final List<String> FILES = List.of(PAGE, OVERALL, BY_TAG);

    /** There is no site file, so ids may have any width that one allows. */
    private static final TagFormat ANY_IDS = new TagFormat(0, 0, "", 64, 0);

    /** Each tag that is seen takes 34 kB. */
    private static final int MOST_TAGS = 10_000;

    private static final List<String> ERROR_COLUMNS =
            List.of("fixes", "median_m", "p90_m", "mean_m", "rms_m", "within_radius95");

    private final Path results;
    private final Path tags;
    private final Map<String, Point> places = new LinkedHashMap<>();
    private final List<FixScore> scores = new ArrayList<>();

    /** Reads the survey and finds the files. */
    public Survey(Path results, Path tags) {
        this.results = results;
        this.tags = tags;
        SurveyedTags.read(tags, ANY_IDS).forEach((id, place) -> places.put(FixScore.key(id), place));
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
    }

    public Report run(Progress progress) {
        for (int i = 0; i < scores.size(); i++) {
            FixScore score = scores.get(i);
            score.files.read(score::add, progress.part((double) i / scores.size(), (i + 1.0) / scores.size()));
        }
        Table overall = overall();
        Table byTag = byTag();
        Plot plot = Plot.ofErrors("Horizontal error", "m", -3, 2);
        for (int i = 0; i < scores.size(); i++) {
            plot.cdf(scores.get(i).kind, scores.get(i).all::shareWithin, i);
        }
        List<String> notes = scores.stream().flatMap(this::notes).toList();
        Page page = new Page("scatterloc: score against surveyed tags")
                .paragraph("The fixes in " + results + " against the " + places.size() + " tags of " + tags + ".")
                .plots(List.of(plot))
                .table(overall);
        notes.forEach(page::paragraph);
        page.heading("Each tag").table(byTag);
        StringBuilder summary = new StringBuilder(overall.text());
        notes.forEach(note -> summary.append(note).append('\n'));
        return new Report(summary.toString(), Map.of(PAGE, page.html(), OVERALL, overall.csv(), BY_TAG, byTag.csv()));
    }

    private Table overall() {
        List<String> columns = new ArrayList<>(ERROR_COLUMNS);
        columns.addAll(List.of("tags_seen", "tags_never_seen", "unsurveyed_fixes", "files", "cut_files", "bad_lines"));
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
