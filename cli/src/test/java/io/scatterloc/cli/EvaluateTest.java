package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.Words;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.receiver.service.StopSignal;
import io.scatterloc.tools.evaluation.study.Study;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateTest {
    @Test
    void theStudyReportsEveryMethodInOnePage(@TempDir Path out) throws IOException {
        Invocation run = Invocation.of("evaluate", "--out", out, "--trials", 1, "--timing", "0s");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.err()).contains("100%");
        assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(Study.FILES);
        String summary = Files.readString(out.resolve("summary.csv"));
        for (EstimatorSettings.Method method : EstimatorSettings.Method.values()) {
            assertThat(summary).contains("1,range," + Words.of(method) + ",,4,m,100,");
        }
        for (LocatorSettings.Method method : LocatorSettings.Method.values()) {
            assertThat(summary).contains("," + Words.of(method) + ",4,m,25,");
        }
        assertThat(summary)
                .contains("1,range-only,srae,ml-gradient,2,m,25,25,", "1,range-and-angle,music2d,ml-gradient,1,m,25,");
        assertThat(Files.readString(out.resolve(Study.PAGE)))
                .contains("<svg", "Cramér-Rao bound")
                .doesNotContain("://", "<script", "src=", "href=", "NaN");
    }

    @Test
    void anEarlierReportIsReplacedOnlyOnRequest(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("positions.jsonl"), "{\"tag\":\"0a\",\"x\":3,\"y\":0,\"radius95_m\":4}\n");
        Path tags = Files.writeString(folder.resolve("tags.csv"), "tag,x,y\n0a,0,0\n");
        Path earlier = Files.writeString(folder.resolve("score.csv"), "earlier");

        Invocation refused = Invocation.of("evaluate", "--results", folder, "--tags", tags);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--overwrite");
        assertThat(earlier).hasContent("earlier");

        Invocation run = Invocation.of("evaluate", "--results", folder, "--tags", tags, "--overwrite");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(earlier).content().contains("1,positions,1,3.00,");
    }

    @Test
    void optionsThatDoNotGoTogetherAreRefused(@TempDir Path out) {
        assertThat(Invocation.of("evaluate").err()).contains("give --out");
        assertThat(Invocation.of("evaluate", "--results", out).err()).contains("needs both");
        assertThat(Invocation.of("evaluate", "--out", out, "--trials", 0).err()).contains("from 1 to 1000");
        assertThat(Invocation.of("evaluate", "--results", out, "--tags", "t.csv", "--seed", 2)
                        .err())
                .contains("--seed belongs");
    }

    @Test
    void aStoppedStudyLeavesNoFiles(@TempDir Path out) {
        StopSignal stop = new StopSignal();
        stop.raise();

        Invocation run = Invocation.of(stop, new StringWriter(), "evaluate", "--out", out);

        assertThat(run.status()).isEqualTo(1);
        assertThat(out).isEmptyDirectory();
    }
}
