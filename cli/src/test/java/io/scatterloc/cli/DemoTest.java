package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.service.StopSignal;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    private static final String FIRST_POSITION = "error \\d";

    @Test
    void itLearnsAndEndsWithBothMethodsScoredOnTheSamePackets(@TempDir Path folder) {
        // A second of signal after learning holds three packets of every tag.
        String out = demoUntil("LEARNED", 1, "--data-dir", folder);

        assertThat(out)
                .contains("SIMULATED: 40 tags, of which 10 walk, room 'office'", "UNCALIBRATED", "(learning)")
                .contains("Position error against the truth: median", "by direct after learning")
                .containsPattern("Decoded [1-9]\\d* of \\d+ packets .*, 0 false")
                .doesNotContain("BEFORE THE RECEIVER HAD LEARNED");
        Row before = Row.of(out, "before learning", "direct");
        Row after = Row.of(out, "after learning", "direct");
        Row paper = Row.of(out, "after learning", "jrac + irls");
        assertThat(paper.packets).isEqualTo(after.packets);
        assertThat(after.medianM).isLessThan(0.7).isLessThan(before.medianM).isLessThan(paper.medianM);
        assertThat(folder)
                .isDirectoryContaining("glob:**positions.jsonl")
                .isDirectoryNotContaining("glob:**calibration*");
    }

    @Test
    void anEstimatorThatIsAskedForIsShownAndAnEarlyEndIsOwnedUpTo() {
        String out = demoUntil(FIRST_POSITION, 0, "--estimator", "srae", "--tags", 2, "--window", 0.02, "--idle-tags");

        assertThat(out)
                .contains("of which 0 walk", "by srae + irls before learning", "BEFORE THE RECEIVER HAD LEARNED");
        assertThat(Row.of(out, "before learning", "direct").packets).isPositive();
    }

    @Test
    void aSiteFileKeepsItsLocatorAndNeedsNoHeights() {
        String out = demoUntil(FIRST_POSITION, 0, "--config", Path.of("..", "config", "testbed.yaml"), "--speed", 1);

        assertThat(out).contains("of which 40 walk, room 'sparse'", "Positions are by jrac + irls");
    }

    /** A line of the final table. */
    private record Row(int packets, double medianM) {
        static Row of(String out, String part, String method) {
            Matcher row = Pattern.compile(part + " +" + Pattern.quote(method) + " +(\\d+) +([\\d.]+) m")
                    .matcher(out);
            assertThat(row.find()).as(out).isTrue();
            return new Row(Integer.parseInt(row.group(1)), Double.parseDouble(row.group(2)));
        }
    }

    /** Runs the demo until its console has shown a line that holds a pattern, and then for this much more signal. */
    private static String demoUntil(String pattern, double furtherSeconds, Object... flags) {
        StopSignal stop = new StopSignal();
        Pattern line = Pattern.compile("(?m)^t +([\\d.]+) s  (.*)$");
        Pattern awaited = Pattern.compile(pattern);
        StringWriter console = new StringWriter() {
            @Override
            public void flush() {
                double endSeconds = Double.POSITIVE_INFINITY;
                for (Matcher shown = line.matcher(toString()); shown.find(); ) {
                    double seconds = Double.parseDouble(shown.group(1));
                    if (awaited.matcher(shown.group(2)).find()) {
                        endSeconds = Math.min(endSeconds, seconds + furtherSeconds);
                    }
                    if (seconds >= endSeconds) {
                        stop.raise();
                    }
                }
            }
        };
        Object[] words = Stream.concat(Stream.of("demo", "--duration=200s", "--listen=127.0.0.1:0"), Stream.of(flags))
                .toArray();
        Invocation run = Invocation.of(stop, console, words);
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }
}
