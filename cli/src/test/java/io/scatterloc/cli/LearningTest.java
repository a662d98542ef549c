package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.FakeRadio;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} on a radio with flawed channels and no calibration file. */
@Timeout(300)
class LearningTest {
    private static final Pattern FIX = Pattern.compile("\"t\":([\\d.]+),.*\"calibrated\":(true|false)");

    /** The second run's radio vanishes at this time, which is sample 5,760,000. */
    private static final double REOPEN_SECONDS = 3;

    @TempDir
    Path dir;

    @Test
    void aRadioCalibratesItselfAcrossAReopenAndItsArchiveReproducesTheRun() throws Exception {
        FakeRadio.require();
        succeed(
                "simulate --uncalibrated --room free --tags 16 --snr 30 --no-collisions --window 1 --seconds 1",
                "--config",
                FakeRadio.SITE,
                "--out",
                dir);
        Path first = dir.resolve("first");
        Invocation learning = runUntilCalibrated("", 0, first);
        assertThat(learning.log()).containsOnlyOnce("Calibrated from tags");
        assertThat(marks(first, 0)).startsWith(false).endsWith(true);

        Path second = Files.createDirectory(dir.resolve("second"));
        Files.copy(first.resolve("calibration-rx1.json"), second.resolve("calibration-rx1.json"));
        Invocation reopening = runUntilCalibrated("faults=vanish@5760000+200,", REOPEN_SECONDS, second);
        assertThat(reopening.log()).contains("Found the channels' phases").doesNotContain("Calibrated from tags");
        assertThat(marks(second, REOPEN_SECONDS)).startsWith(false).endsWith(true);
    }

    /** Runs until a fix after this time is marked as calibrated, and checks that the archive gives the same files. */
    private Invocation runUntilCalibrated(String faults, double afterSeconds, Path live) throws Exception {
        Path site =
                FakeRadio.site(dir, "channels=4,loop=1,paced=1," + faults + "file=" + dir.resolve("rx1.sigmf-data"));
        StopSignal stop = new StopSignal();
        Object[] words = words(
                "run --warm-up 0s --buffer 8s --listen 127.0.0.1:0 --archive", "--config", site, "--data-dir", live);
        CompletableFuture<Invocation> running = CompletableFuture.supplyAsync(
                () -> Invocation.of(stop, new StringWriter(), words), task -> new Thread(task).start());
        try {
            while (!running.isDone() && !marks(live, afterSeconds).contains(true)) {
                Thread.sleep(100);
            }
        } finally {
            stop.raise();
        }
        Invocation run = running.get();
        assertThat(run.status()).as(run.err()).isZero();

        Path again = dir.resolve(live.getFileName() + "-again");
        succeed("process --config", site, "--out", again, live.resolve("archive"));
        for (String name : List.of("positions.jsonl", "tracks.jsonl")) {
            assertThat(again.resolve(name)).hasSameBinaryContentAs(live.resolve(name));
        }
        return run;
    }

    private static void succeed(String line, Object... more) {
        Invocation run = Invocation.of(words(line, more));
        assertThat(run.status()).as(run.err()).isZero();
    }

    private static Object[] words(String line, Object... more) {
        return Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray();
    }

    /** Returns the marks of the fixes after this time that have been written so far. */
    private static List<Boolean> marks(Path folder, double afterSeconds) throws IOException {
        Path file = folder.resolve("positions.jsonl");
        return FIX.matcher(Files.exists(file) ? Files.readString(file) : "")
                .results()
                .filter(fix -> Double.parseDouble(fix.group(1)) > afterSeconds)
                .map(fix -> Boolean.parseBoolean(fix.group(2)))
                .toList();
    }
}
