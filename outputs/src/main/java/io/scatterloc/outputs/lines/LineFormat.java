package io.scatterloc.outputs.lines;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.scatterloc.model.Words;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Direction;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Map;

/** The text of each kind of line. Decimals are fixed, so that equal results are equal bytes on every JVM. */
public final class LineFormat {
    /** The version is raised when a field is removed or changes its meaning, but not when one is added. */
    static final int VERSION = 1;

    private static final long[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000};

    private final StringBuilder text = new StringBuilder(256);

    private LineFormat(double seconds, Instant time) {
        text.append("{\"v\":").append(VERSION);
        number("t", seconds, 7).string("time", ApiJson.time(time));
    }

    private LineFormat(Observation seen, String packet) {
        this(seen.startSeconds(), seen.time());
        string("tag", seen.tag()).string("packet", packet);
    }

    /** With several receivers a packet has the first one's id, and another's own id is kept beside it. */
    public static String packet(Observation seen, String packet, Map<String, Double> values) {
        LineFormat line = new LineFormat(seen, packet);
        return (packet.equals(seen.packet()) ? line : line.string("rx_packet", seen.packet()))
                .string("payload", seen.payload())
                .string("rx", seen.receiver())
                .number("snr_db", seen.snrDb(), 1)
                .values(values)
                .end();
    }

    public static String measurement(Observation seen, String packet, Link link) {
        LineFormat line = new LineFormat(seen, packet)
                .string("tx", link.transmitter())
                .string("rx", seen.receiver())
                .number("range_m", link.rangeM(), 3)
                .number("angle_deg", Math.toDegrees(link.angleRadians().orElse(Double.NaN)), 2)
                .number("snr_db", link.snrDb(), 1);
        if (!link.lobes().isEmpty()) {
            Direction best = link.lobes().get(0).direction();
            line.number("azimuth_deg", Math.toDegrees(best.azimuthRadians()), 2)
                    .number("elevation_deg", Math.toDegrees(best.elevationRadians()), 2)
                    .number("rivals", link.lobes().size() - 1, 0);
        }
        return line.end();
    }

    /** A {@code pooled} of 0 leaves that field out. */
    public static String position(Observation seen, Fix fix, int pooled, Map<String, Double> values) {
        LineFormat line = new LineFormat(seen, seen.packet());
        for (FixField field : FixField.knownOf(fix)) {
            line = field.isFlag()
                    ? line.flag(field.key(), field.isSet(fix))
                    : line.number(field.key(), field.metres(fix), 3);
        }
        line.flag("calibrated", seen.calibrated());
        return (pooled > 0 ? line.number("pooled", pooled, 0) : line)
                .values(values)
                .end();
    }

    static String interval(Interval interval) {
        return new LineFormat(interval.startSeconds(), interval.start())
                .number("end_t", interval.endSeconds(), 7)
                .string("end_time", ApiJson.time(interval.end()))
                .string("kind", interval.kind().label())
                .string("rx", interval.receiver())
                .end();
    }

    /** JSON has no NaN or infinity: what was not measured is null. */
    static String decimal(double value, int places) {
        return appendDecimal(new StringBuilder(), value, places).toString();
    }

    /** Rounds the exact value half to even. Only near a half can the rounding of the product decide that wrongly. */
    private static StringBuilder appendDecimal(StringBuilder out, double value, int places) {
        long unit = POWERS_OF_TEN[places];
        double scaled = Math.abs(value) * unit;
        double units = Math.rint(scaled);
        if (!(0.5 - Math.abs(scaled - units) > Math.ulp(scaled))) {
            return out.append(
                    Double.isFinite(value)
                            ? new BigDecimal(value)
                                    .setScale(places, RoundingMode.HALF_EVEN)
                                    .toPlainString()
                            : "null");
        }
        if (value < 0 && units > 0) {
            out.append('-');
        }
        long whole = (long) units / unit;
        out.append(whole);
        if (places > 0) {
            // A leading 1 keeps the fraction's zeros, and then gives way to the point.
            int point = out.length();
            out.append((long) units - whole * unit + unit).setCharAt(point, '.');
        }
        return out;
    }

    private LineFormat number(String key, double value, int places) {
        appendDecimal(text.append(",\"").append(key).append("\":"), value, places);
        return this;
    }

    private LineFormat string(String key, String value) {
        text.append(",\"").append(key).append("\":\"");
        if (isPlain(value)) {
            text.append(value);
        } else {
            JsonStringEncoder.getInstance().quoteAsString(value, text);
        }
        text.append('"');
        return this;
    }

    private static boolean isPlain(String value) {
        for (int i = 0; i < value.length(); i++) {
            char letter = value.charAt(i);
            if (letter < ' ' || letter == '"' || letter == '\\') {
                return false;
            }
        }
        return true;
    }

    private LineFormat values(Map<String, Double> values) {
        String lead = ",\"values\":{\"";
        for (Map.Entry<String, Double> field : values.entrySet()) {
            text.append(lead).append(field.getKey()).append("\":").append(Words.plain(field.getValue()));
            lead = ",\"";
        }
        text.append(values.isEmpty() ? "" : "}");
        return this;
    }

    private LineFormat flag(String key, boolean value) {
        text.append(",\"").append(key).append("\":").append(value);
        return this;
    }

    private String end() {
        return text.append("}\n").toString();
    }
}
