package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Report;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.lines.ResultFolder;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PipelineTest {
    private static final int TAGS = 6;

    @TempDir
    Path folder;

    /** Each tag sends several times, so its pool and its track depend on the order in which the workers' results come. */
    @ParameterizedTest
    @EnumSource(names = {"IRLS", "DIRECT"})
    void oneWorkerAndThreeWriteTheSameBytes(LocatorSettings.Method locator) throws IOException, InterruptedException {
        Site site = SmallSite.SITE.withProcessing(
                SmallSite.SITE.processing().with(locator).withPool(2));
        PipelinePlan plan = PipelinePlan.lossless(site, SmallSite.RECEIVER);
        Path one = write(run(plan.withWorkers(1), 0.09), "one");
        Path three = write(run(plan.withWorkers(3), 0.09), "three");
        assertThat(Files.readAllLines(one.resolve("tracks.jsonl"))).hasSizeGreaterThan(2 * TAGS);
        for (String name : List.of("packets", "measurements", "positions", "tracks")) {
            assertThat(three.resolve(name + ".jsonl")).hasSameBinaryContentAs(one.resolve(name + ".jsonl"));
        }
    }

    @Test
    void aPipelineThatStopsEarlyReportsPacketsWithoutWhatComesLater() throws IOException, InterruptedException {
        PipelinePlan plan = PipelinePlan.lossless(SmallSite.SITE, SmallSite.RECEIVER);
        List<Report> decoded = run(plan.stoppingAfter(Step.DECODE), 0.03);
        List<Report> measured = run(plan.stoppingAfter(Step.MEASURE), 0.03);
        assertThat(decoded)
                .isNotEmpty()
                .allMatch(report -> report.observation().links().isEmpty());
        assertThat(measured).hasSameSizeAs(decoded).allSatisfy(report -> {
            assertThat(report.observation().links()).isNotEmpty();
            assertThat(report.fix()).isEmpty();
            assertThat(report.miss()).isEmpty();
        });
    }

    private static List<Report> run(PipelinePlan plan, double seconds) throws IOException, InterruptedException {
        Scenario scenario = Scenario.builder(plan.site())
                .seed(3)
                .tags(TAGS)
                .seconds(seconds)
                .windowSeconds(0.03)
                .build();
        List<Report> reports = new ArrayList<>();
        try (var source = new Simulation(scenario).source(plan.receiver())) {
            Pipeline pipeline = new Pipeline(plan, source, notice -> {
                if (notice instanceof Report report) {
                    reports.add(report);
                }
            });
            pipeline.start();
            assertThat(pipeline.awaitEnd(Duration.ofMinutes(5))).isTrue();
            assertThat(pipeline.failure()).isEmpty();
        }
        return reports;
    }

    private Path write(List<Report> reports, String name) throws IOException {
        try (ResultFolder results = ResultFolder.open(folder.resolve(name), ResultFolder.Earlier.REFUSE);
                Output lines = results.lines()) {
            for (Report report : reports) {
                lines.write(report);
            }
            return results.path();
        }
    }
}
