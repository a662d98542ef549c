package io.scatterloc.tools.evaluation.survey;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One packet's position, whoever found it. A number that is not given is NaN, and so is a height that was not solved.
 *
 * @param packet its id, or empty
 */
record FixLine(String tag, String packet, double seconds, Point position, double radius95M, double height95M) {
    /** The columns of {@link #write}, after the caller's labels. */
    static final List<String> COLUMNS = List.of(
            "packet",
            "tag",
            "t",
            "x",
            "y",
            "z",
            "true_x",
            "true_y",
            "true_z",
            "error_m",
            "height_error_m",
            "radius95_m",
            "height95_m");

    static final Point NOWHERE = new Point(Double.NaN, Double.NaN, Double.NaN);

    private static final Pattern HEXADECIMAL = Pattern.compile("[0-9a-fA-F]{1,64}");

    /** Returns nothing unless the object has a tag, x and y. */
    static Optional<FixLine> of(JsonNode line) {
        Point at = new Point(number(line, "x"), number(line, "y"), number(line, "z"));
        return tag(line)
                .filter(tag -> Double.isFinite(at.x() + at.y()))
                .map(tag -> new FixLine(
                        tag,
                        line.path("packet").asText(""),
                        number(line, "t"),
                        at,
                        number(line, "radius95_m"),
                        number(line, "height95_m")));
    }

    static FixLine of(Observation seen, Fix fix) {
        Point at = fix.position();
        return new FixLine(
                seen.tag(),
                seen.packet(),
                seen.startSeconds(),
                new Point(at.x(), at.y(), fix.height95M().isPresent() ? at.z() : Double.NaN),
                fix.radius95M(),
                fix.height95M().orElse(Double.NaN));
    }

    /** Describes a packet that got no position. */
    static FixLine missing(Observation seen) {
        return new FixLine(seen.tag(), seen.packet(), seen.startSeconds(), NOWHERE, Double.NaN, Double.NaN);
    }

    static Optional<String> tag(JsonNode line) {
        return tag(line.path("tag").asText());
    }

    static Optional<String> tag(String text) {
        return HEXADECIMAL.matcher(text).matches() ? Optional.of(text.toLowerCase(Locale.ROOT)) : Optional.empty();
    }

    static double number(JsonNode object, String field) {
        return object.path(field).isNumber() ? object.path(field).doubleValue() : Double.NaN;
    }

    /** Returns the horizontal distance from the true place. */
    double errorM(Point truth) {
        return Math.hypot(position.x() - truth.x(), position.y() - truth.y());
    }

    /** Returns how far it lies above the true place. */
    double heightErrorM(Point truth) {
        return position.z() - truth.z();
    }

    void write(ErrorRows rows, List<String> labels, Point truth) {
        rows.add(
                Stream.concat(labels.stream(), Stream.of(packet, tag)).toList(),
                seconds,
                position.x(),
                position.y(),
                position.z(),
                truth.x(),
                truth.y(),
                truth.z(),
                errorM(truth),
                heightErrorM(truth),
                radius95M,
                height95M);
    }
}
