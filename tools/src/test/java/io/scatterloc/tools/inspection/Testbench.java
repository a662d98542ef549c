package io.scatterloc.tools.inspection;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import io.scatterloc.tools.inspection.diagnosis.Finding;
import io.scatterloc.tools.inspection.report.SiteLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.nodes.Tag;

/** Records simulated signals, and inspects them with site files given as text. */
final class Testbench {
    /** Three transmitters leave a place free; a quarter of the testbed's rate keeps the captures small. */
    static final String SITE = """
            version: 1
            area: {min: [-19, -0.5], max: [1, 6.5]}
            waveform: {center_hz: 897500000, subcarriers: 13, spacing_hz: 960000}
            tag:
              shift_hz: 45000000
              bit_us: 48
              preamble: "1101101001000100010001111000"
              id_bits: 32
              payload_bits: 24
            transmitters:
              - {id: tx1, position: [0, 0], offset_hz: -480000, pilot_root: 1}
              - {id: tx2, position: [0, 6], offset_hz: -240000, pilot_root: 2}
              - {id: tx3, position: [-18, 6], offset_hz: 0, pilot_root: 3}
            receivers:
              - id: rx1
                position: [-9, 3]
                sample_rate_hz: 15360000
                array: {elements: 4, spacing_m: 0.159, axis_deg: 0}
                carrier_channels: [0, 1, 2, 3]
                backscatter_channels: [4, 5, 6, 7]
            """;

    private final Path folder;
    private final Path capture;

    /** By default as crowded as 100 tags that each send once in 300 ms. */
    Testbench(Path parent, String site, UnaryOperator<Scenario.Builder> changes) throws IOException {
        folder = Files.createTempDirectory(parent, "bench");
        capture = folder.resolve("rx1");
        Scenario.Builder usual = Scenario.builder(read(site))
                .seed(5)
                .room(Room.HALL)
                .tags(25)
                .windowSeconds(0.075)
                .seconds(0.075)
                .snrDb(10);
        Simulation simulation = new Simulation(changes.apply(usual).build());
        Receiver receiver = simulation.scenario().site().receivers().get(0);
        try (SampleSource source = simulation.source(receiver);
                SigmfWriter writer =
                        SigmfWriter.create(capture, source.channels(), receiver.sampleRateHz(), 897.5e6, "test")) {
            SampleBlock block = new SampleBlock(new SampleBuffer(source.channels(), 1 << 14, source.layout()));
            while (source.read(block)) {
                writer.write(block);
            }
        }
    }

    /** The text with each of the pairs' first replaced by its second. */
    static String edit(String site, String... pairs) {
        String text = site;
        for (int i = 0; i < pairs.length; i += 2) {
            if (!text.contains(pairs[i])) {
                throw new IllegalArgumentException(pairs[i]);
            }
            text = text.replace(pairs[i], pairs[i + 1]);
        }
        return text;
    }

    static List<Finding.Cause> causes(Inspection inspection) {
        return inspection.findings().stream().map(Finding::cause).toList();
    }

    Inspection inspect(@Nullable String site) throws IOException {
        return Inspector.inspect(CaptureFiles.of(capture), site == null ? null : save(site), 1, () -> false);
    }

    Site read(String site) throws IOException {
        return SiteFile.read(save(site));
    }

    /** What a user gets who puts the proposed lines in the place of the keys of the same names. */
    @SuppressWarnings("unchecked")
    Site pasted(String site, Inspection inspection) throws IOException {
        Map<String, Object> file = new Yaml(new Texts()).load(site);
        Map<String, Object> lines = new Yaml(new Texts()).load(SiteLines.of(inspection));
        lines.forEach((key, value) -> {
            if (key.equals("receivers")) {
                ((List<Map<String, Object>>) file.get(key)).get(0).putAll(((List<Map<String, Object>>) value).get(0));
            } else if (file.get(key) instanceof Map<?, ?> section) {
                ((Map<String, Object>) section).putAll((Map<String, Object>) value);
            } else {
                file.put(key, value);
            }
        });
        return read(new Yaml().dump(file));
    }

    private Path save(String site) throws IOException {
        return Files.writeString(folder.resolve("site.yaml"), site);
    }

    /** Keeps hexadecimal numbers as they are written. */
    private static final class Texts extends SafeConstructor {
        Texts() {
            super(new LoaderOptions());
            yamlConstructors.put(Tag.INT, new ConstructYamlStr());
        }
    }
}
