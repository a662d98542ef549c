package io.scatterloc.tools.evaluation.study;

import io.scatterloc.model.Words;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.report.Report;
import io.scatterloc.tools.evaluation.study.Series.Kind;
import io.scatterloc.tools.report.Page;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Sets out a study's results. */
final class StudyReport {
    private static final String BOUND_NAME = "Cramér-Rao bound";

    private final Study study;
    private final Accuracy accuracy;
    private final RunTimes times;
    private final List<String> estimators;

    StudyReport(Study study, Accuracy accuracy, RunTimes times) {
        this.study = study;
        this.accuracy = accuracy;
        this.times = times;
        estimators = accuracy.errors().keySet().stream()
                .map(Series::estimator)
                .distinct()
                .toList();
    }

    Report report() {
        Table all = table(Kind.values());
        return new Report(
                String.join("\n", all.text(), times.estimators.text(), times.locators.text()),
                Map.of(
                        Study.PAGE, page().html(),
                        Study.SUMMARY, all.csv(),
                        Study.ERRORS, accuracy.csv(),
                        Study.ESTIMATOR_TIMES, times.estimators.csv(),
                        Study.LOCATOR_TIMES, times.locators.csv()));
    }

    private Page page() {
        Page page = new Page("scatterloc: the paper's simulation study")
                .paragraph("scatterloc evaluate --trials " + study.trials() + " --seed " + study.seed() + " --room "
                        + Words.of(study.room()) + " --idle-tags " + study.idleTags()
                        + (study.asPublished() ? " --as-published" : ""))
                .paragraph("All results are simulated: 25 tags a trial in 18 × 6 m, a transmitter in each corner and"
                        + " four antennas in the middle; 40 tones 1 MHz apart, and 50 snapshots at 5 dB in each band."
                        + (study.asPublished()
                                ? " The paper's methods run as printed; direct is not one of them."
                                : " The paper's methods run with scatterloc's improvements."))
                .paragraph("A missing link or fix ranks after every other in the percentiles, and keeps its curve"
                        + " under 100%. The mean, the rms and the share within the radius leave it out.")
                .paragraph(
                        "Whatever the locator, a fix's radius comes from the links' likelihoods, which are not in the"
                                + " paper and do not move its methods' positions. Only the range-only fixes take theirs from"
                                + " the residuals. The hardware is flawless, and nothing is calibrated or learned.")
                .paragraph("The Cramér-Rao curves are Gaussian errors drawn from each case's bound, which takes the"
                        + " echoes as known and ignores mirror images. It holds for unbiased estimates.")
                .heading("Range and angle")
                .plots(List.of(
                        byEstimator("Bistatic range", Kind.RANGE, series -> true),
                        byEstimator("Angle", Kind.ANGLE, series -> true)))
                .table(table(Kind.RANGE, Kind.ANGLE))
                .heading("Position")
                .plots(positionPlots())
                .table(table(Kind.POSITION))
                .heading("What the angle adds, for 1 to 4 transmitters")
                .paragraph("Ranges from 1D MUSIC, which is SRAE's first stage, against ranges and angles from 2D"
                        + " MUSIC. Fewer than three ranges alone give no fix. For three transmitters the paper reports"
                        + " mean errors of about 6 m and 2 m.")
                .plots(List.of(
                        byTransmitters("Range only", Kind.RANGE_ONLY),
                        byTransmitters("Range and angle", Kind.RANGE_AND_ANGLE)))
                .table(table(Kind.RANGE_ONLY, Kind.RANGE_AND_ANGLE));
        if (study.idleTags() > 0) {
            page.heading("What " + study.idleTags() + " idle tags do")
                    .paragraph(
                            "The paper blames its 100-tag errors on tags that reflect while they are not sending. These are the same rooms, packets and noise as under Position, with further tags that each reflect as a shorted dipole would.")
                    .plots(List.of(byEstimator(
                            "Position by irls among idle tags, beside direct",
                            Kind.AMONG_IDLE_TAGS,
                            series -> List.of("irls", Methods.DIRECT).contains(series.locator()))))
                    .table(table(Kind.POSITION, Kind.AMONG_IDLE_TAGS));
        }
        return page.heading("Run times")
                .paragraph("Wall time on one thread after a warm-up, with Java "
                        + Runtime.version().feature() + " on " + System.getProperty("os.arch")
                        + ". An estimator's call is one packet: four links, both bands, 98 snapshots. A locator's"
                        + " call is one fix from one packet. The paper's methods are timed alone: the receiver adds about"
                        + " direct's two times to them, since the radius of a fix comes from the links' likelihoods."
                        + " The paper's times come from its own code, machine and"
                        + " recordings, and its locators had more measurements a tag.")
                .table(times.estimators)
                .table(times.locators);
    }

    /** One for each of the paper's locators, with the direct locator and the bound in all. */
    private List<Plot> positionPlots() {
        return accuracy.errors().keySet().stream()
                .map(Series::locator)
                .filter(locator -> !locator.isEmpty() && !locator.equals(Methods.DIRECT))
                .distinct()
                .map(locator -> byEstimator(
                        "Position by " + locator + ", beside direct",
                        Kind.POSITION,
                        series -> List.of(locator, Methods.DIRECT, "").contains(series.locator())))
                .toList();
    }

    private Plot byEstimator(String title, Kind kind, Predicate<Series> shown) {
        Plot plot = Plot.ofErrors(title, kind.unit, kind == Kind.ANGLE ? -2 : -3, kind == Kind.ANGLE ? 3 : 2);
        accuracy.errors().forEach((series, errors) -> {
            if (series.kind() == kind && series.isBound()) {
                plot.bound(BOUND_NAME, errors::shareWithin);
            } else if (series.kind() == kind && shown.test(series)) {
                plot.cdf(series.estimator(), errors::shareWithin, estimators.indexOf(series.estimator()));
            }
        });
        return plot;
    }

    private Plot byTransmitters(String title, Kind kind) {
        Plot plot = Plot.ofErrors(title, kind.unit, -2, 2);
        accuracy.errors().forEach((series, errors) -> {
            if (series.kind() == kind) {
                String name = series.transmitters() + " TX" + (errors.missing() == errors.cases() ? ": no fix" : "");
                plot.cdf(name, errors::shareWithin, series.transmitters() - 1);
            }
        });
        return plot;
    }

    private Table table(Kind... kinds) {
        Table table = new Table(List.of("quantity", "estimator", "locator", "transmitters", "unit"), Errors.COLUMNS);
        for (Kind kind : kinds) {
            accuracy.errors().forEach((series, errors) -> {
                if (series.kind() == kind) {
                    List<String> cells = new ArrayList<>(errors.cells());
                    if (series.isBound()) {
                        // Its draws are no cases.
                        cells.set(Errors.COLUMNS.indexOf("cases"), "");
                        cells.set(Errors.COLUMNS.indexOf("missing"), "");
                    }
                    table.add(
                            List.of(
                                    Words.of(kind),
                                    series.estimator(),
                                    series.locator(),
                                    Integer.toString(series.transmitters()),
                                    kind.unit),
                            cells);
                }
            });
        }
        return table;
    }
}
