package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.model.site.Point;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.report.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The errors of one way of locating, with a case for every packet of a surveyed tag. */
final class MethodScore {
    /** A percentile that is unknown because too many cases are missing is NaN, which sorts last. */
    static final Comparator<MethodScore> BEST_FIRST = Comparator.<MethodScore>comparingDouble(
                    each -> each.level.quantile(0.5))
            .thenComparingDouble(each -> each.level.quantile(0.9))
            .thenComparingLong(each -> each.level.missing());

    final String estimator;
    final String locator;
    final Errors level = new Errors();
    final Errors height = new Errors();

    private final @Nullable OwnPositions file;

    MethodScore(String estimator, String locator) {
        this.estimator = estimator;
        this.locator = locator;
        file = null;
    }

    MethodScore(OwnPositions file) {
        estimator = "yours";
        locator = file.path().toString();
        this.file = file;
    }

    void add(FixLine fix, Point truth, ErrorRows rows) {
        double errorM = fix.errorM(truth);
        if (Double.isFinite(errorM) && (file == null || file.hasRadii())) {
            level.add(errorM, fix.radius95M());
        } else {
            level.add(errorM);
        }
        if (Double.isFinite(truth.z())) {
            height.add(Math.abs(fix.heightErrorM(truth)));
        }
        fix.write(rows, List.of(estimator, locator), truth);
    }

    /** Lists the shown methods in their order, each with its rank among them. Those that tie share a rank. */
    static Table table(List<MethodScore> shown) {
        Table table = new Table(
                List.of("estimator", "locator"),
                List.of(
                        "packets",
                        "missing",
                        "median_m",
                        "p90_m",
                        "mean_m",
                        "rms_m",
                        "within_radius95",
                        "height_median_m",
                        "rank",
                        "unmatched_rows",
                        "repeated_rows",
                        "bad_rows"));
        for (MethodScore each : shown) {
            List<String> cells = new ArrayList<>(each.level.cells());
            cells.add(Table.number(each.height.quantile(0.5)));
            cells.add(Long.toString(1
                    + shown.stream()
                            .filter(other -> BEST_FIRST.compare(other, each) < 0)
                            .count()));
            cells.addAll(
                    each.file == null
                            ? List.of("", "", "")
                            : each.file.unusedRows().stream()
                                    .map(String::valueOf)
                                    .toList());
            table.add(List.of(each.estimator, each.locator), cells);
        }
        return table;
    }
}
