package io.scatterloc.formats.npy;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What must be known about an array of channel responses to turn it into ranges and angles: {@code setup.json}.
 *
 * @param carrierCenterHz the centre of the carrier's band
 * @param antennas in the set-up's frame, from their mean. A line lies along x, whichever way it was given
 * @param baselineM from transmitter to receiver: no value, one for all observations, or one for each
 * @param maxExcessM the most by which a path can exceed its baseline, listed as {@code baselineM} is
 */
public record CfrSetup(
        double centerHz,
        double carrierCenterHz,
        double spacingHz,
        AntennaArray antennas,
        List<Double> baselineM,
        List<Double> maxExcessM) {
    private static final int VERSION = 1;
    private static final String SPACING = "element_spacing_m";
    private static final String OFFSETS = "element_offsets_m";
    private static final int MOST_LISTED_ELEMENTS = 8;
    private static final double LEAST_APART_M = 1e-3;
    private static final double MOST_OFFSET_M = 1e4;
    private static final int MOST_BYTES = 64 << 20;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    /** Reads the set-up of this array. Unknown keys are ignored. */
    public static CfrSetup read(Path path, NpyReader array) {
        JsonNode root;
        try {
            root = JSON.readTree(TextFiles.read(path, "set-up file", MOST_BYTES));
        } catch (JsonProcessingException e) {
            throw new BadInputException(path + " is not valid JSON: " + e.getOriginalMessage(), e);
        }
        if (!root.isObject()) {
            throw new BadInputException(
                    path
                            + " must hold one JSON object with center_hz, spacing_hz and element_spacing_m or element_offsets_m");
        }
        if (root.has("version") && root.get("version").asDouble() != VERSION) {
            throw new BadInputException(
                    path + " has version " + root.get("version") + ", but this scatterloc reads version " + VERSION);
        }
        double centerHz = positive(path, root, "center_hz");
        return new CfrSetup(
                centerHz,
                root.has("carrier_center_hz") ? positive(path, root, "carrier_center_hz") : centerHz,
                positive(path, root, "spacing_hz"),
                antennas(path, root, array),
                lengths(path, root, "baseline_m", array),
                lengths(path, root, "max_excess_m", array));
    }

    /** One observation's value, from a list of one or of one each. */
    public static double valueAt(List<Double> values, long observation) {
        return values.get(values.size() == 1 ? 0 : (int) observation);
    }

    public void write(Path path) throws IOException {
        ObjectNode root = JSON.createObjectNode()
                .put("version", VERSION)
                .put("center_hz", centerHz)
                .put("carrier_center_hz", carrierCenterHz)
                .put("spacing_hz", spacingHz);
        if (antennas.isEvenLine()) {
            root.put(SPACING, antennas.spacingM());
        } else {
            root.putPOJO(
                    OFFSETS,
                    antennas.offsetsM().stream()
                            .map(at -> List.of(at.x(), at.y(), at.z()))
                            .toList());
        }
        root.putPOJO("baseline_m", baselineM).putPOJO("max_excess_m", maxExcessM);
        JSON.writerWithDefaultPrettyPrinter().writeValue(path.toFile(), root);
    }

    private static AntennaArray antennas(Path path, JsonNode root, NpyReader array) {
        if (!root.hasNonNull(OFFSETS)) {
            double spacingM = array.antennas() > 1 ? positive(path, root, SPACING) : CentredArray.NOMINAL_SPACING_M;
            return new AntennaArray(array.antennas(), spacingM, 0, Facing.BOTH);
        }
        if (root.hasNonNull(SPACING)) {
            throw new BadInputException(path + " has both " + SPACING + " and " + OFFSETS + "; remove one of the two");
        }
        List<Point> given = offsets(path, root.get(OFFSETS), array);
        Point mean = given.stream().reduce(Point.ORIGIN, Point::plus).times(1.0 / given.size());
        AntennaArray centred =
                new AntennaArray(given.stream().map(at -> at.minus(mean)).toList(), 0, 0, Facing.BOTH);
        ArrayShape shape = ArrayShape.of(centred);
        if (shape.dimensions() > 1) {
            return centred;
        }
        List<Point> line = centred.offsetsM().stream()
                .map(at -> new Point(shape.part(0, at), 0))
                .toList();
        return CentredArray.of(Point.ORIGIN, line, 0, Facing.BOTH).array();
    }

    private static List<Point> offsets(Path path, JsonNode list, NpyReader array) {
        String key = path + ": " + OFFSETS;
        if (!list.isArray() || list.size() > MOST_LISTED_ELEMENTS) {
            throw new BadInputException(key + " must list 1 to " + MOST_LISTED_ELEMENTS
                    + " antennas' places in metres, such as [[0, 0], [0.16, 0], [0, 0.16]]");
        }
        List<Point> offsetsM = new ArrayList<>();
        for (JsonNode entry : list) {
            boolean valid = entry.isArray()
                    && entry.size() >= 2
                    && entry.size() <= 3
                    && entry.size() == list.get(0).size();
            for (JsonNode value : entry) {
                valid &= value.isNumber() && Math.abs(value.asDouble()) <= MOST_OFFSET_M;
            }
            if (!valid) {
                throw new BadInputException(key + " holds " + entry
                        + "; write every antenna as [x, y] or every one as [x, y, z], in metres");
            }
            Point offset = new Point(
                    entry.get(0).asDouble(),
                    entry.get(1).asDouble(),
                    entry.path(2).asDouble());
            if (offsetsM.stream().anyMatch(other -> other.distanceTo(offset) < LEAST_APART_M)) {
                throw new BadInputException(
                        key + " has two antennas within a millimetre of " + entry + "; give each its own place");
            }
            offsetsM.add(offset);
        }
        if (offsetsM.size() != array.antennas()) {
            throw new BadInputException(key + " lists " + offsetsM.size() + " antennas, but " + array.describe()
                    + "; list each antenna in the file's order, or name the file's axes with --axes");
        }
        return offsetsM;
    }

    private static double positive(Path path, JsonNode root, String key) {
        JsonNode value = root.path(key);
        if (!value.isNumber() || !(value.asDouble() >= 1e-9 && value.asDouble() <= 1e15)) {
            throw new BadInputException(path + ": " + key + " is " + (value.isMissingNode() ? "missing" : value)
                    + "; it must be a positive number" + (value.isTextual() ? ", without quotation marks" : ""));
        }
        return value.asDouble();
    }

    private static List<Double> lengths(Path path, JsonNode root, String key, NpyReader array) {
        if (!root.hasNonNull(key)) {
            return List.of();
        }
        JsonNode given = root.get(key);
        List<Double> values = new ArrayList<>();
        for (JsonNode value : given.isArray() ? given : JSON.createArrayNode().add(given)) {
            if (!value.isNumber() || value.asDouble() < 0 || !Double.isFinite(value.asDouble())) {
                throw new BadInputException(
                        path + ": " + key + " holds " + value + "; it must be in metres, from 0 up");
            }
            values.add(value.asDouble());
        }
        if (values.size() != 1 && values.size() != array.observations()) {
            throw new BadInputException(path + ": " + key + " has " + values.size() + " values, but " + array.describe()
                    + "; give one value, or one an observation");
        }
        return values;
    }
}
