package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.ScriptedPacket;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher turns the vectors' bounds checks off, so the whole path is run here at the ends of each size's range. */
class AnySiteTest {
    @ParameterizedTest
    @CsvSource({
        // transmitters, elements, tones, spacing, payload bits, SNR in dB, and the second start in ms
        "1, 2, 8, 960e3, 8, 100, 4",
        "3, 1, 41, 960e3, 200, 15, 13",
        "8, 8, 16, 960e3, 8, 15, 1.3",
        "2, 5, 128, 240e3, 8, 100, 1.3",
        "2, 7, 9, 960e3, 8, 15, 1.3"
    })
    void twoTagsAreLocatedAndTracked(
            int transmitters, int elements, int tones, double spacingHz, int payloadBits, double snrDb, double secondMs)
            throws IOException, InterruptedException {
        Receiver receiver = new Receiver(
                "rx",
                new Point(-9, 3),
                61.44e6,
                new AntennaArray(elements, 0.159, 0, AntennaArray.Facing.BOTH),
                IntStream.range(0, elements).boxed().toList(),
                IntStream.range(elements, 2 * elements).boxed().toList());
        double stepHz = spacingHz / (transmitters > 4 ? 8 : transmitters > 2 ? 4 : 2);
        Site site = new Site(
                Testbed.site().area(),
                new Waveform(897.5e6, tones, spacingHz),
                new TagFormat(45e6, 48e-6, "11100010010110110", 12, payloadBits),
                Testbed.site().clocks(),
                IntStream.range(0, transmitters)
                        .mapToObj(i -> new Transmitter(
                                "t" + i,
                                new Point(-18 + 2.5 * i, 6 * (i % 2)),
                                (i - transmitters / 2) * stepHz,
                                2 * i + 1))
                        .toList(),
                List.of(receiver),
                Processing.DEFAULT.with(LocatorSettings.Method.DIRECT));
        Scenario scenario = Scenario.builder(site)
                .seconds((payloadBits + 45) * 48e-6 + (secondMs + 1) * 1e-3)
                .snrDb(snrDb)
                .packet(new ScriptedPacket(new Point(-13, 2), 0.4e-3, 1, 1))
                .packet(new ScriptedPacket(new Point(-5, 5), secondMs * 1e-3, 2, 2))
                .build();
        List<Report> reports = new ArrayList<>();
        try (var source = new Simulation(scenario).source(receiver)) {
            Pipeline pipeline =
                    new Pipeline(PipelinePlan.lossless(site, receiver).withWorkers(2), source, notice -> {
                        if (notice instanceof Report report) {
                            reports.add(report);
                        }
                    });
            pipeline.start();
            assertThat(pipeline.awaitEnd(Duration.ofMinutes(5))).isTrue();
            assertThat(pipeline.failure()).isEmpty();
        }
        assertThat(reports).hasSize(2).allSatisfy(report -> {
            assertThat(report.observation().links()).hasSize(transmitters);
            assertThat(report.fix().orElseThrow().radius95M()).isFinite();
            assertThat(report.track().orElseThrow().position().length()).isFinite();
        });
    }
}
