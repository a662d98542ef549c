package io.scatterloc.tools.evaluation.survey;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.report.Plot;
import io.scatterloc.tools.report.Table;
import java.util.List;
import java.util.Optional;

/** The errors of one estimator's ranges and angles. A link that is missing ranks after every other. */
final class LinkScore {
    /** The columns of its rows, after the estimator's name. */
    static final List<String> COLUMNS = List.of(
            "packet",
            "tag",
            "tx",
            "rx",
            "t",
            "range_m",
            "range_error_m",
            "angle_deg",
            "angle_error_deg",
            "azimuth_deg",
            "azimuth_error_deg",
            "elevation_deg",
            "elevation_error_deg",
            "snr_db");

    /** The ends of its plots' file names. */
    static final List<String> PLOTS = List.of("range.svg", "angle.svg", "azimuth.svg");

    private final String estimator;
    private final ErrorRows rows;
    private final double usualHeightM;
    private final Errors range = new Errors();
    private final Errors angle = new Errors();
    private final Errors azimuth = new Errors();

    /** What was measured of a link, with angles in the array's own frame. Whatever was not is NaN. */
    record Reading(
            double rangeM, double angleDeg, double azimuthDeg, double elevationDeg, double snrDb, ArrayTrim trim) {
        static final Reading MISSING =
                new Reading(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, ArrayTrim.NONE);

        static Reading of(Link link) {
            Optional<Direction> best = link.lobes().stream().findFirst().map(Lobe::direction);
            return new Reading(
                    link.rangeM(),
                    Math.toDegrees(link.angleRadians().orElse(Double.NaN)),
                    Math.toDegrees(best.map(Direction::azimuthRadians).orElse(Double.NaN)),
                    Math.toDegrees(best.map(Direction::elevationRadians).orElse(Double.NaN)),
                    link.snrDb(),
                    link.trim());
        }

        /** Reads a line of measurements.jsonl, which does not say how the array was trimmed. */
        static Reading of(JsonNode line) {
            return new Reading(
                    FixLine.number(line, "range_m"),
                    FixLine.number(line, "angle_deg"),
                    FixLine.number(line, "azimuth_deg"),
                    FixLine.number(line, "elevation_deg"),
                    FixLine.number(line, "snr_db"),
                    ArrayTrim.NONE);
        }
    }

    /** A tag whose height was not surveyed is taken to be at the site's usual one. */
    LinkScore(String estimator, Site site, ErrorRows rows) {
        this.estimator = estimator;
        this.rows = rows;
        usualHeightM = site.area().min().z();
    }

    void add(String packet, String tag, double seconds, Transmitter from, Receiver to, Point place, Reading read) {
        Point at = Double.isNaN(place.z()) ? new Point(place.x(), place.y(), usualHeightM) : place;
        AntennaArray array = to.array().trimmed(read.trim);
        Direction truth = array.toward(at.minus(to.position()));
        double rangeErrorM = read.rangeM - from.position().distanceTo(at) - at.distanceTo(to.position());
        double angleErrorDeg = read.angleDeg - Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, truth.along()))));
        // A line measures neither an azimuth nor an elevation, and a flat array cannot tell the two sides of its plane.
        boolean line = array.hasMirrorImage() && array.isLevel();
        double azimuthErrorDeg =
                line ? Double.NaN : errorDeg(read.azimuthDeg, truth.azimuthRadians(), array.hasMirrorImage());
        double elevationErrorDeg =
                line ? Double.NaN : errorDeg(read.elevationDeg, truth.elevationRadians(), array.isLevel());
        range.add(Math.abs(rangeErrorM));
        angle.add(Math.abs(angleErrorDeg));
        azimuth.add(Math.abs(azimuthErrorDeg));
        rows.add(
                List.of(estimator, packet, tag, from.id(), to.id()),
                seconds,
                read.rangeM,
                rangeErrorM,
                read.angleDeg,
                angleErrorDeg,
                read.azimuthDeg,
                azimuthErrorDeg,
                read.elevationDeg,
                elevationErrorDeg,
                read.snrDb);
    }

    static Table table(List<LinkScore> scores) {
        Table table = new Table(
                List.of("estimator"),
                List.of("links", "missing", "range_median_m", "range_p90_m", "angle_median_deg", "azimuth_median_deg"));
        for (LinkScore each : scores) {
            table.add(
                    List.of(each.estimator),
                    List.of(
                            Long.toString(each.range.cases()),
                            Long.toString(each.range.missing()),
                            Table.number(each.range.quantile(0.5)),
                            Table.number(each.range.quantile(0.9)),
                            Table.number(each.angle.quantile(0.5)),
                            Table.number(each.azimuth.quantile(0.5))));
        }
        return table;
    }

    static void plot(List<LinkScore> scores, Figures figures) {
        figures.add(
                PLOTS.get(0),
                Plot.ofErrors("Bistatic range", "m", -3, 2),
                scores,
                each -> each.estimator,
                each -> each.range);
        figures.add(
                PLOTS.get(1),
                Plot.ofErrors("Angle off broadside", "deg", -2, 3),
                scores,
                each -> each.estimator,
                each -> each.angle);
        figures.add(
                PLOTS.get(2),
                Plot.ofErrors("Azimuth of the best lobe", "deg", -2, 3),
                scores,
                each -> each.estimator,
                each -> each.azimuth);
    }

    private static double errorDeg(double readDeg, double trueRadians, boolean signUnseen) {
        double trueDeg = Math.toDegrees(trueRadians);
        return Math.IEEEremainder(readDeg - (signUnseen ? Math.copySign(trueDeg, readDeg) : trueDeg), 360);
    }
}
