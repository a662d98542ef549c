package io.scatterloc.outputs.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.scatterloc.model.service.HistorySettings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class FullDiskTest {
    private static final String MOUNT = "mount -t tmpfs -o size=1m tmpfs \"$0\" && exec \"$@\"";

    @TempDir
    Path folder;

    /** Runs on a file system of one megabyte, which it fills and frees. */
    static final class Child {
        private static final AtomicLong NANOS = new AtomicLong();
        private static int sent;

        public static void main(String[] args) throws Exception {
            Path disk = Path.of(args[0]);
            Path ballast = disk.resolve("ballast");
            fill(ballast);
            History history = History.open(disk, HistorySettings.DEFAULT, Map.of(), NANOS::get);
            assertThat(history.ok()).isFalse();
            for (int round = 0; round < 2; round++) {
                assertThat(send(history, 20_000)).isPositive();
                assertThat(history.ok()).isFalse();
                Files.delete(ballast);
                NANOS.addAndGet(2_000_000_000);
                long before = Samples.metric(history, "history.rows.written");
                assertThat(send(history, 2000)).isZero();
                assertThat(history.ok()).isTrue();
                assertThat(Samples.metric(history, "history.rows.written")).isGreaterThan(before);
                if (round == 0) {
                    fill(ballast);
                }
            }
            history.close();
            long written = Samples.metric(history, "history.rows.written");
            assertThat(written + Samples.metric(history, "history.rows.lost")).isEqualTo(sent);
            assertThat(Samples.ask(disk, "SELECT count(*) FROM positions")).isEqualTo(Long.toString(written));
            assertThat(Samples.ask(disk, "PRAGMA integrity_check")).isEqualTo("ok");
        }

        private static void fill(Path ballast) throws IOException {
            Files.write(ballast, new byte[(int) ballast.getParent().toFile().getUsableSpace()]);
        }

        /** Returns the number of exceptions. */
        private static int send(History history, int rows) {
            int failures = 0;
            for (int i = 0; i < rows; i++) {
                NANOS.addAndGet(1_000_000);
                sent++;
                try {
                    history.write(Samples.report("0a", Samples.START.plusMillis(sent), sent));
                } catch (IOException e) {
                    failures++;
                }
            }
            return failures;
        }
    }

    private Process onSmallDisk(List<String> program) throws IOException {
        List<String> command = new ArrayList<>(List.of("env", "unshare", "-rm", "sh", "-c", MOUNT, folder.toString()));
        command.addAll(program);
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    @Test
    void aDiskFullAtStartOrLaterCostsCountedRowsAndHistoryResumes() throws Exception {
        assumeTrue(onSmallDisk(List.of("true")).waitFor() == 0, "this user may not mount a tmpfs in a namespace");
        Process child = onSmallDisk(Samples.java(Child.class, folder.toString()));
        try {
            String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(child.waitFor()).as(output).isZero();
        } finally {
            child.destroyForcibly();
        }
    }
}
