package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.FakeRadio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} on a radio with flawed channels and no calibration file. */
@Timeout(120)
class LearningTest {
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
        Path site = FakeRadio.site(
                dir, "channels=4,loop=1,paced=1,faults=vanish@19200000+200,file=" + dir.resolve("rx1.sigmf-data"));
        Path live = dir.resolve("live");
        Invocation run = succeed(
                "run --warm-up 0s --buffer 8s --listen 127.0.0.1:0 --archive --duration 17s",
                "--config",
                site,
                "--data-dir",
                live);
        assertThat(run.log()).containsOnlyOnce("Calibrated from tags").containsOnlyOnce("Found the channels' phases");
        assertThat(marks(live)).containsSubsequence(false, true, false, true);
        assertThat(live.resolve("calibration-rx1.json")).exists();

        Path again = dir.resolve("again");
        succeed("process --config", site, "--out", again, live.resolve("archive"));
        for (String name : List.of("positions.jsonl", "tracks.jsonl")) {
            assertThat(again.resolve(name)).hasSameBinaryContentAs(live.resolve(name));
        }
    }

    private static Invocation succeed(String line, Object... more) {
        Invocation run = Invocation.of(
                Stream.concat(Stream.of(line.split(" ")), Stream.of(more)).toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private static List<Boolean> marks(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("positions.jsonl")).stream()
                .map(line -> line.contains("\"calibrated\":true"))
                .toList();
    }
}
