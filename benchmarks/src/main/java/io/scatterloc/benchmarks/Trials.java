package io.scatterloc.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.cli.Main;
import io.scatterloc.model.site.Point;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.simulator.Score;
import io.scatterloc.simulator.SentPacket;
import io.scatterloc.simulator.TruthFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs a user's commands on simulated captures, and scores their line files. Each capture is decoded once, into an
 * archive that every method then locates. The captures are laid end to end in time, so that one score covers them all.
 */
final class Trials {
    static final String FIXES = "positions.jsonl";
    static final String TRACKS = "tracks.jsonl";

    private static final String PACKETS = "packets.jsonl";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final List<String> scenario;
    private final List<List<String>> methods;
    private final List<SentPacket> sent = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();

    private record Line(int method, String file, double seconds, JsonNode fields) {
        void tell(Score score) {
            String tag = fields.required("tag").asText();
            if (!file.equals(PACKETS)) {
                score.fix(seconds, tag, number(fields, "x"), number(fields, "y"), number(fields, "radius95_m"));
            } else if (!fields.has("rx_packet")) { // That field marks a further receiver's copy of a packet.
                score.packet(seconds, tag, fields.required("payload").asText());
            }
        }
    }

    /** Takes the flags for simulate, and each method's flags for process. */
    Trials(List<String> scenario, List<List<String>> methods) {
        this.scenario = scenario;
        this.methods = methods;
    }

    void run(long seed) throws IOException {
        Path work = Files.createTempDirectory("scatterloc-accuracy");
        try {
            command("simulate", scenario, "--seed", seed, "--out", work);
            Path site = work.resolve("site.yaml");
            List<Path> captures;
            try (Stream<Path> files = Files.list(work)) {
                captures = files.filter(file -> file.toString().endsWith(".sigmf-meta"))
                        .sorted()
                        .toList();
            }
            List<String> calibrations = scenario.contains("--uncalibrated") ? calibrate(site, captures) : List.of();
            command("process", captures, "--config", site, "--archive", "--out", work.resolve("decoded"));
            Path archive = work.resolve("decoded/archive");
            // A capture without a packet leaves no archive.
            List<Path> inputs = Files.exists(archive) ? List.of(archive) : captures;

            double originSeconds =
                    sent.isEmpty() ? 0 : sent.get(sent.size() - 1).startSeconds() + 1;
            readTruth(work, originSeconds);
            for (int method = 0; method < methods.size(); method++) {
                Path out = work.resolve("method" + method);
                List<String> flags = new ArrayList<>(methods.get(method));
                flags.addAll(calibrations);
                inputs.forEach(input -> flags.add(input.toString()));
                command("process", flags, "--config", site, "--out", out);
                for (String file : List.of(PACKETS, FIXES, TRACKS)) {
                    for (JsonNode fields : read(out.resolve(file))) {
                        lines.add(new Line(method, file, originSeconds + number(fields, "t"), fields));
                    }
                }
            }
        } finally {
            try (Stream<Path> files = Files.walk(work)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    /** Each method's score so far, with the places in {@link #FIXES} or {@link #TRACKS}. */
    List<Score.Summary> score(String places) {
        List<Score> scores = methods.stream().map(method -> new Score(sent)).toList();
        lines.stream()
                .filter(line -> line.file().equals(PACKETS) || line.file().equals(places))
                .sorted(Comparator.comparingDouble(Line::seconds))
                .forEach(line -> line.tell(scores.get(line.method())));
        return scores.stream()
                .map(score -> score.summary(Double.POSITIVE_INFINITY))
                .toList();
    }

    /** The truth file has no packet's end, which a score of whole runs does not need. */
    private void readTruth(Path folder, double originSeconds) throws IOException {
        for (JsonNode packet : read(folder.resolve(TruthFiles.PACKETS))) {
            double seconds = originSeconds + number(packet, "t");
            sent.add(new SentPacket(
                    seconds,
                    seconds,
                    packet.required("tag").asText(),
                    packet.required("payload").asText(),
                    new Point(number(packet, "x"), number(packet, "y")),
                    packet.required("whole").asBoolean(),
                    packet.required("overlaps").asInt()));
        }
    }

    /** Calibrates each receiver from its capture, with no tag surveyed, and returns the flags that apply the results. */
    private static List<String> calibrate(Path site, List<Path> captures) throws IOException {
        List<String> flags = new ArrayList<>();
        for (Path capture : captures) {
            command("calibrate", List.of(capture), "--config", site, "--out", capture + ".json");
            flags.add("--calibration=" + capture + ".json");
        }
        return flags;
    }

    /** Runs within this JVM, since a new one would spend longer compiling than working. */
    private static void command(String name, List<?> some, Object... more) throws IOException {
        String[] args = Stream.concat(Stream.concat(Stream.of(name), some.stream()), Stream.of(more))
                .map(String::valueOf)
                .toArray(String[]::new);
        int status = Main.commandLine(new StopSignal())
                .setOut(new PrintWriter(Writer.nullWriter()))
                .execute(args);
        if (status != 0) {
            throw new IOException("'" + String.join(" ", args) + "' ended with status " + status);
        }
    }

    private static List<JsonNode> read(Path file) throws IOException {
        List<JsonNode> objects = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            objects.add(JSON.readTree(line));
        }
        return objects;
    }

    private static double number(JsonNode fields, String name) {
        return fields.required(name).asDouble();
    }
}
