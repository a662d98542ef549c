package io.scatterloc.formats.site;

import io.scatterloc.model.Words;
import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.Point;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Writes one mapping of a site file, with its keys in the order given. */
final class YamlWriter {
    private static final int MAX_DIGITS = 17;

    private final StringBuilder text;
    private final String indent;
    private String lead;
    private String openList = "";

    YamlWriter() {
        this(new StringBuilder(), "", "");
    }

    private YamlWriter(StringBuilder text, String lead, String indent) {
        this.text = text;
        this.lead = lead;
        this.indent = indent;
    }

    /** Starts a section. Finish it before writing to this mapping again. */
    YamlWriter section(String key) {
        line(key, "");
        return new YamlWriter(text, indent + "  ", indent + "  ");
    }

    /** Starts the next entry in a list of sections. */
    YamlWriter item(String key) {
        if (!openList.equals(key)) {
            line(key, "");
            openList = key;
        }
        return new YamlWriter(text, indent + "  - ", indent + "    ");
    }

    void put(String key, double value) {
        line(key, " " + Words.plain(value));
    }

    void put(String key, String value) {
        line(key, " " + quoted(value));
    }

    void put(String key, boolean value) {
        line(key, " " + value);
    }

    void putMegabytes(String key, long bytes) {
        put(key, (double) bytes / FileSettings.BYTES_PER_MB);
    }

    void putIfPresent(String key, Optional<?> value) {
        value.ifPresent(present -> put(key, present.toString()));
    }

    <T> void putPairs(String key, List<T> values, ToDoubleFunction<T> first, ToDoubleFunction<T> second) {
        line(
                key,
                " "
                        + values.stream()
                                .map(each -> List.of(
                                        Words.plain(first.applyAsDouble(each)),
                                        Words.plain(second.applyAsDouble(each))))
                                .toList());
    }

    /** Writes points, with their heights only if one has a height. */
    void putPoints(String key, List<Point> points) {
        boolean heights = points.stream().anyMatch(point -> point.z() != 0);
        line(
                key,
                " " + points.stream().map(point -> coordinates(point, heights)).toList());
    }

    void putNumbers(String key, List<Double> values) {
        line(key, " " + values.stream().map(Words::plain).toList());
    }

    void putTexts(String key, List<String> values) {
        line(key, " " + values.stream().map(YamlWriter::quoted).toList());
    }

    void put(String key, Enum<?> value) {
        line(key, " " + Words.of(value));
    }

    /** Writes a point without its height. */
    void put(String key, Point value) {
        put(key, value, false);
    }

    void put(String key, Point value, boolean withHeight) {
        line(key, " " + coordinates(value, withHeight));
    }

    void put(String key, List<Integer> values) {
        line(key, " " + values);
    }

    /** Writes a value in the file's unit, with the fewest digits that {@code fromFile} turns back into it exactly. */
    void putConverted(String key, double value, DoubleUnaryOperator fromFile) {
        double about = value / fromFile.applyAsDouble(1);
        for (int digits = 1; digits <= MAX_DIGITS; digits++) {
            for (int ulps = -2; ulps <= 2; ulps++) {
                double near = about == 0 ? 0 : about + ulps * Math.ulp(about);
                double candidate =
                        new BigDecimal(near).round(new MathContext(digits)).doubleValue();
                if (fromFile.applyAsDouble(candidate) == value) {
                    put(key, candidate);
                    return;
                }
            }
        }
        put(key, about);
    }

    String text() {
        return text.toString();
    }

    private static String coordinates(Point point, boolean withHeight) {
        return "[" + Words.plain(point.x()) + ", " + Words.plain(point.y())
                + (withHeight ? ", " + Words.plain(point.z()) : "") + "]";
    }

    private static String quoted(String value) {
        return "\"" + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
    }

    private void line(String key, String value) {
        text.append(lead).append(key).append(':').append(value).append('\n');
        lead = indent;
    }
}
