package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes on the air, from sample files and printed chips alone through to ranges. */
class WaveformTest {
    private static final Path TESTBED = Path.of("..", "config", "testbed.yaml");
    private static final double[][] TRANSMITTERS = {{0, 0}, {0, 6}, {-18, 6}, {-18, 0}};
    private static final Map<String, double[]> TAGS =
            Map.of("00c0ffee", new double[] {-4, 1}, "80000001", new double[] {-13, 5});

    @TempDir
    Path folder;

    private final LoopedAir air = new LoopedAir();

    private static String twoElements() throws IOException {
        return Files.readString(TESTBED)
                .replace("elements: 4", "elements: 2")
                .replace("[0, 1, 2, 3]", "[0, 1]")
                .replace("[4, 5, 6, 7]", "[2, 3]");
    }

    private static Invocation succeed(Object... args) {
        Invocation run = Invocation.of(args);
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private static double printed(Invocation run, String label) {
        Matcher number = Pattern.compile(label + ": +([\\d.]+)").matcher(run.out());
        assertThat(number.find()).as(run.out()).isTrue();
        return Double.parseDouble(number.group(1));
    }

    private static double[] read(Path file, String format) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        double[] parts = new double[bytes.limit() / Map.of("sc8", 1, "sc16", 2).getOrDefault(format, 4)];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = switch (format) {
                case "sc8" -> bytes.get() / 128.0;
                case "sc16" -> bytes.getShort() / 32768.0;
                default -> bytes.getFloat();
            };
        }
        return parts;
    }

    /** The two packets overlap. */
    private void addTags(Path site) {
        for (String tag : List.of("00c0ffee", "80000001")) {
            String line = succeed("waveform", "--config", site, "--tag", tag, "--payload", "a1b2c3")
                    .out();
            assertThat(line).matches("[01]+\\R");
            String chips = line.strip();
            air.addTag(TAGS.get(tag), chips, 4.8e-3 / chips.length(), tag.startsWith("0") ? 0.006 : 0.0091);
        }
    }

    private List<JsonNode> lines(String file) throws IOException {
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(folder.resolve("out").resolve(file).toFile())
                .readAll();
    }

    private void assertReceived(Path site, Path capture, String locator) throws IOException {
        succeed(
                "process",
                "--overwrite",
                "--config",
                site,
                "--locator",
                locator,
                "--out",
                folder.resolve("out"),
                capture);
        assertThat(lines("packets.jsonl"))
                .map(row -> row.get("tag").asText() + "/" + row.get("payload").asText())
                .containsExactly("00c0ffee/a1b2c3", "80000001/a1b2c3");
        assertThat(lines("measurements.jsonl")).hasSize(8).allSatisfy(link -> {
            double[] tag = TAGS.get(link.get("tag").asText());
            double[] from = TRANSMITTERS[link.get("tx").asText().charAt(2) - '1'];
            assertThat(link.get("range_m").asDouble())
                    .isCloseTo(
                            LoopedAir.distance(from, tag) + LoopedAir.distance(tag, LoopedAir.RECEIVER), within(0.2));
        });
    }

    @ParameterizedTest
    @CsvSource({"sc16, nrz", "cf32, manchester", "sc8, fm0"})
    void itsOwnFilesAndChipsComeThroughTheReceiver(String format, String lineCode) throws IOException {
        Path site = Files.writeString(
                folder.resolve("site.yaml"),
                twoElements().replace("  id_bits", "  line_code: " + lineCode + "\n  id_bits"));
        addTags(site);
        for (int tx = 0; tx < TRANSMITTERS.length; tx++) {
            Path file = folder.resolve("tx" + tx);
            Invocation run =
                    succeed("waveform", "--config", site, "--tx", "tx" + (tx + 1), "--out", file, "--format", format);
            assertThat(run.err()).contains("may need a licence");
            air.addTransmitter(TRANSMITTERS[tx], read(file, format), 64, printed(run, "Tune to") + 900 * (tx - 1));
        }
        assertReceived(site, air.record(folder), "irls");
    }

    @Test
    void symbolsWithACyclicPrefixComeThroughTheReceiverEvenOnceTheirFilesAreGone() throws IOException {
        String text = twoElements().replaceAll("  (subcarriers|spacing_hz): .*\n", "");
        double[][] loops = new double[TRANSMITTERS.length][];
        for (int tx = 0; tx < loops.length; tx++) {
            ByteBuffer bytes = prefixedSymbol(new Random(tx));
            Path file = Files.write(folder.resolve(tx + ".cf32"), bytes.array());
            loops[tx] = read(file, "cf32");
            text = text.replaceFirst(
                    "offset_hz: \\S+ pilot_root: \\d", "offset_hz: " + 192_000 * (tx - 2) + ", file: " + tx + ".cf32");
        }
        Path site = Files.writeString(folder.resolve("site.yaml"), text);
        addTags(site);
        for (int tx = 0; tx < loops.length; tx++) {
            air.addTransmitter(TRANSMITTERS[tx], loops[tx], 80, 897.5e6 + 192_000 * (tx - 2) + 900 * (tx - 1));
        }
        Path capture = air.record(folder);
        assertReceived(site, capture, "irls");

        JsonNode manifest = lines("manifest.json").get(0);
        Files.writeString(site, manifest.get("site").asText());
        for (int tx = 0; tx < loops.length; tx++) {
            Files.delete(folder.resolve(tx + ".cf32"));
        }
        assertReceived(site, capture, "direct");
    }

    /** QPSK on 40 of 64 subcarriers, with none at DC, after a prefix of 16 samples. */
    private static ByteBuffer prefixedSymbol(Random random) {
        double[] phases = random.ints(41, 0, 4)
                .mapToDouble(quarter -> quarter * Math.PI / 2)
                .toArray();
        ByteBuffer bytes = ByteBuffer.allocate(8 * 80).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = -16; i < 64; i++) {
            double re = 0;
            double im = 0;
            for (int k = -20; k <= 20; k += k == -1 ? 2 : 1) {
                re += Math.cos(2 * Math.PI * k * i / 64 + phases[k + 20]);
                im += Math.sin(2 * Math.PI * k * i / 64 + phases[k + 20]);
            }
            bytes.putFloat((float) re / 20).putFloat((float) im / 20);
        }
        return bytes;
    }

    @Test
    void thePrintedPeakToAverageRatioIsThatOfAFinelySampledFile() throws IOException {
        Path file = folder.resolve("fine");
        Invocation run = succeed("waveform", "--config", TESTBED, "--tx", "tx1", "--out", file, "--rate", "500e6");
        double[] parts = read(file, "sc16");
        double peak = 0;
        double sum = 0;
        for (int i = 0; i < parts.length; i += 2) {
            double power = parts[i] * parts[i] + parts[i + 1] * parts[i + 1];
            peak = Math.max(peak, power);
            sum += power;
        }
        assertThat(Math.sqrt(peak)).isCloseTo(0.7, within(0.002));
        assertThat(printed(run, "Peak to average"))
                .isCloseTo(10 * Math.log10(peak * parts.length / 2 / sum), within(0.06))
                .isLessThan(3);
        assertThat(printed(run, "Tune to")).isEqualTo(897_020_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --tx tx1 --out NEW --rate 38.4e6   | above 38400000
            --tx tx1 --out NEW --rate NaN      | cannot carry
            --tx tx1 --out NEW --rate 61440001 | such as 62400000
            --tx tx9 --out NEW                 | choose from tx1, tx2, tx3, tx4
            --tx tx1 --out NEW/deeper          | a folder that exists
            --tx tx1 --out OLD                 | --overwrite
            --tx tx1                           | either --tx and --out
            --tag 1 --out NEW                  | either --tx and --out
            --tag 100000000                    | id_bits = 32
            --tag 1 --payload xyz              | payload_bits = 24
            """)
    void whatCannotServeIsRefusedAndNothingIsWritten(String options, String reason) throws IOException {
        Path old = Files.writeString(folder.resolve("OLD"), "kept");
        Object[] args = ("waveform --config " + TESTBED + " " + options).split(" ");
        for (int i = 0; i < args.length; i++) {
            args[i] = args[i].toString().matches("NEW.*|OLD") ? folder + "/" + args[i] : args[i];
        }
        Invocation run = Invocation.of(args);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
        assertThat(folder.resolve("NEW")).doesNotExist();
        assertThat(old).hasContent("kept");
    }
}
