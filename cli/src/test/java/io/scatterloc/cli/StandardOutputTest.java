package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real streams of a JVM whose locale knows only ASCII. */
@EnabledOnOs(OS.LINUX)
class StandardOutputTest {
    @TempDir
    Path dir;

    @Test
    void aFullOutputGivesStatusOneAndTheCause() throws IOException, InterruptedException {
        Process process =
                java("--version").redirectOutput(new File("/dev/full")).start();
        assertThat(new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("cannot write to standard output: No space left on device");
        assertThat(process.waitFor()).isEqualTo(1);
    }

    @Test
    void textStaysUtf8OnBothStreams() throws IOException, InterruptedException {
        Path nodes = Files.writeString(dir.resolve("nodes.csv"), "id,x,y\na,0,0\n");
        Path rows = Files.writeString(dir.resolve("rows.csv"), "fix,tx,rx,range_m,azimuth_deg\n箱,a,a,4,0\nü,a,a,4,\n");
        Process process = java("locate", "--nodes", nodes.toString(), rows.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("箱,2.0000,0.0000", "fixes: ü");
        assertThat(process.waitFor()).isZero();
    }

    private static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("LC_ALL", "C");
        return builder;
    }
}
