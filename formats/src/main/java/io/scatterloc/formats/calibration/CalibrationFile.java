package io.scatterloc.formats.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.calibration.Setup;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A calibration as JSON, which docs/calibration.md describes. The keys are the records' components. */
public final class CalibrationFile {
    private static final String FORMAT = "scatterloc-calibration";
    private static final int VERSION = 2;
    private static final String SURROUNDINGS = "surroundings";
    private static final String MADE_FOR = "made_for";

    /** The file of an evenly spaced line leaves this key out, so that releases without other arrays write the same. */
    private static final String OFFSETS = "offsets_m";

    private static final int MOST_BYTES = 64 << 20;
    private static final double MOST_DB = 60;
    private static final double MOST_SHARE = 0.9;
    private static final double MOST_M = 1e5;
    private static final double MOST_NS_OR_DEG = 1e6;

    private static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** All of a calibration but its surroundings, which is all that version 1 has. */
    private record Channels(
            Setup madeFor,
            Calibration.Fixed fixed,
            Calibration.Phases phases,
            List<Signature> carriers,
            List<Signature> tags) {}

    private CalibrationFile() {}

    /** Refuses a file that is damaged, newer than this program, or made for another receiver, waveform or array. */
    public static Calibration read(Path path, Site site, Receiver receiver) {
        return read(text(path), path, site, receiver);
    }

    /** Does the same for a file's text that is held inside the file at {@code path}. */
    public static Calibration read(String text, Path path, Site site, Receiver receiver) {
        Calibration calibration = parse(text, path);
        List<String> differences = calibration.madeFor().differencesFrom(Setup.of(site, receiver));
        if (!differences.isEmpty()) {
            throw new BadInputException(path + " was made for another set-up: " + String.join("; ", differences)
                    + ". Give this receiver's own file, or calibrate again");
        }
        checkValues(calibration, path);
        return calibration;
    }

    /** The id of the receiver that a file was made for. */
    public static String receiverOf(Path path) {
        return parse(text(path), path).madeFor().receiver();
    }

    private static String text(Path path) {
        return TextFiles.read(path, "calibration file", MOST_BYTES);
    }

    private static Calibration parse(String text, Path path) {
        String section = "";
        try {
            JsonNode root = JSON.readTree(text);
            checkVersion(root, path);
            if (root.get(MADE_FOR) instanceof ObjectNode setup && !setup.has(OFFSETS)) {
                setup.putArray(OFFSETS);
            }
            Channels channels = JSON.treeToValue(root, Channels.class);
            section = SURROUNDINGS + ".";
            return new Calibration(
                    channels.madeFor(),
                    channels.fixed(),
                    channels.phases(),
                    channels.carriers(),
                    channels.tags(),
                    Optional.ofNullable(
                            root.has(SURROUNDINGS)
                                    ? JSON.treeToValue(root.get(SURROUNDINGS), Surroundings.class)
                                    : null));
        } catch (JsonMappingException e) {
            String key = e.getPath().stream()
                    .map(step -> step.getFieldName() == null ? "" + step.getIndex() : step.getFieldName())
                    .collect(Collectors.joining("."));
            throw damaged(path, key.isEmpty() ? "its layout is wrong" : section + key + " is missing or wrong");
        } catch (JsonProcessingException e) {
            throw new BadInputException(path + " is not whole JSON; give a file that 'scatterloc calibrate' wrote", e);
        }
    }

    /** Refuses a path that {@link #write} would refuse, so that a caller can fail before it calibrates. */
    public static void checkWritable(Path path, boolean overwrite) {
        Path folder = path.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(path)) {
            throw new BadInputException(path + " is a folder; name the calibration file itself");
        }
        if (!overwrite && Files.exists(path)) {
            throw new BadInputException(path + " exists; name another file, or replace it with --overwrite");
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException("cannot write " + path + ": its folder is missing or not writable");
        }
    }

    /** Writes the file. An earlier one is replaced only when the new one is complete. */
    public static void write(Calibration calibration, Path path, boolean overwrite) throws IOException {
        checkWritable(path, overwrite);
        CopyOption[] move = overwrite ? new CopyOption[] {StandardCopyOption.ATOMIC_MOVE} : new CopyOption[0];
        TextFiles.writeWhole(path, toJson(calibration).toPrettyString() + "\n", move);
    }

    /** Returns a file's text on one line. It reads back to an equal calibration. */
    public static String toText(Calibration calibration) {
        return toJson(calibration).toString();
    }

    private static ObjectNode toJson(Calibration calibration) {
        ObjectNode root = JSON.createObjectNode().put("format", FORMAT).put("version", VERSION);
        root.setAll(JSON.<ObjectNode>valueToTree(new Channels(
                calibration.madeFor(),
                calibration.fixed(),
                calibration.phases(),
                calibration.carriers(),
                calibration.tags())));
        if (calibration.madeFor().offsetsM().isEmpty()) {
            root.withObjectProperty(MADE_FOR).remove(OFFSETS);
        }
        calibration.surroundings().ifPresent(surroundings -> root.set(SURROUNDINGS, JSON.valueToTree(surroundings)));
        return root;
    }

    private static void checkVersion(JsonNode root, Path path) {
        if (!root.path("format").asText().equals(FORMAT)) {
            throw new BadInputException(path + " is no calibration file; give one that 'scatterloc calibrate' wrote");
        }
        JsonNode version = root.path("version");
        if (!version.isIntegralNumber() || version.asDouble() < 1) {
            throw damaged(path, "version is missing or wrong");
        }
        if (version.asDouble() > VERSION) {
            throw new BadInputException(path + " has version " + version
                    + ", from a newer scatterloc, and this one reads versions up to " + VERSION + "; upgrade it");
        }
    }

    private static void checkValues(Calibration calibration, Path path) {
        int elements = calibration.madeFor().elements();
        int tones = calibration.madeFor().subcarriers();
        Calibration.Fixed fixed = calibration.fixed();
        check(path, "band_delay_ns", List.of(fixed.bandDelayNs()), 1, MOST_NS_OR_DEG);
        check(path, "carrier_deg", calibration.phases().carrierDeg(), elements, MOST_NS_OR_DEG);
        check(path, "backscatter_deg", calibration.phases().backscatterDeg(), elements, MOST_NS_OR_DEG);
        for (List<ChannelResponse> band : List.of(fixed.carrier(), fixed.backscatter())) {
            check(path, "gain_db", band.stream().map(ChannelResponse::gainDb).toList(), elements, MOST_DB);
            check(path, "delay_ns", band.stream().map(ChannelResponse::delayNs).toList(), elements, MOST_NS_OR_DEG);
            for (ChannelResponse channel : band) {
                check(path, "ripple_db", channel.rippleDb(), tones, MOST_DB);
                check(path, "ripple_deg", channel.rippleDeg(), tones, MOST_NS_OR_DEG);
            }
        }
        Stream.concat(calibration.carriers().stream(), calibration.tags().stream())
                .flatMap(signature -> Stream.of(signature.re(), signature.im()))
                .forEach(values -> check(path, "a signature", values, Signature.pairs(elements), elements));
        calibration.surroundings().ifPresent(surroundings -> checkValues(surroundings, tones * elements, path));
    }

    private static void checkValues(Surroundings surroundings, int width, Path path) {
        check(path, "axis_offset_deg", List.of(surroundings.axisOffsetDeg()), 1, MOST_NS_OR_DEG);
        check(path, "array_stretch", List.of(surroundings.arrayStretch()), 1, MOST_SHARE);
        check(path, "echo_decay_m", List.of(surroundings.echoDecayM()), 1, MOST_M);
        check(path, "echo_power_db", List.of(surroundings.echoPowerDb()), 1, MOST_DB);
        if (!(surroundings.weight() > 0 && surroundings.weight() <= 1)) {
            throw damaged(path, "weight must be above 0 and at most 1");
        }
        for (Surroundings.Carrier carrier : surroundings.carriers()) {
            check(path, "range_bias_m", List.of(carrier.rangeBiasM()), 1, MOST_M);
            check(
                    path,
                    "estimator_bias_m",
                    new ArrayList<>(carrier.estimatorBiasM().values()),
                    carrier.estimatorBiasM().size(),
                    MOST_M);
            check(path, "the carrier of " + carrier.transmitter(), carrier.re(), width, width);
            check(path, "the carrier of " + carrier.transmitter(), carrier.im(), width, width);
        }
    }

    private static void check(Path path, String what, List<Double> values, int count, double limit) {
        if (values.size() != count) {
            throw damaged(path, what + " has " + values.size() + " values where " + count + " belong");
        }
        if (!values.stream().allMatch(value -> value != null && Math.abs(value) <= limit)) {
            throw damaged(path, what + " has a value beyond ±" + (limit < 1 ? "" + limit : "" + (long) limit));
        }
    }

    private static BadInputException damaged(Path path, String reason) {
        return new BadInputException(
                "the calibration file " + path + " is damaged: " + reason + "; restore it, or calibrate again");
    }
}
