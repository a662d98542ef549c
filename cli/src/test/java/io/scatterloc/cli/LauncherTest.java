package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's care of its class-data archives, with a script in place of Java that prints its arguments. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class LauncherTest {
    private static final String USES = "-XX:SharedArchiveFile=";
    private static final String LISTS = "-XX:DumpLoadedClassList=";
    private static final String JAVA = """
            #!/bin/sh
            for word; do
                case $word in
                    -Xshare:dump) dump=1; while [ -e "$HOLD" ]; do sleep 0.1; done ;;
                    -XX:SharedArchiveFile=*) [ -z "$dump" ] || echo archive >"${word#*=}" ;;
                    -XX:DumpLoadedClassList=*) printf '%s\\nlast\\n' "$LOADED" >"${word#*=}" ;;
                esac
            done
            echo "$@"
            """;

    @TempDir
    Path folder;

    private Path cache;

    @BeforeEach
    void install() throws IOException {
        cache = folder.resolve("a cache/scatterloc");
        Path bin = Files.createDirectories(folder.resolve("my product/bin"));
        for (String name : List.of("scatterloc", "jvm.options")) {
            Files.copy(Path.of("../bin", name), bin.resolve(name));
        }
        Files.writeString(bin.resolveSibling("scatterloc.jar"), "one build");
        Path java = Files.createDirectories(folder.resolve("jdk/bin")).resolve("java");
        Files.setPosixFilePermissions(Files.writeString(java, JAVA), PosixFilePermissions.fromString("rwx------"));
    }

    @Test
    void theSecondStartHasAnArchiveAndANewBuildReplacesIt() throws Exception {
        assertThat(start(Map.of())).contains(LISTS).doesNotContain(USES);
        List<Path> first = settled();
        assertThat(first).hasSize(1);
        assertThat(start(Map.of())).contains(USES + first.get(0)).doesNotContain(LISTS);

        Files.writeString(folder.resolve("my product/scatterloc.jar"), "another build");
        assertThat(start(Map.of())).contains(LISTS).doesNotContain(USES);
        assertThat(settled()).hasSize(1).doesNotContainAnyElementsOf(first);
    }

    @Test
    void anArchiveThatWasCutShortIsMadeAgain() throws Exception {
        start(Map.of());
        Path archive = settled().get(0);
        Files.writeString(archive, "arch");
        assertThat(start(Map.of())).hasLineCount(1).contains(LISTS).doesNotContain(USES);
        settled();
        assertThat(start(Map.of())).contains(USES + archive);
    }

    @Test
    void aPipeEndsWithTheCommandAndDoesNotWaitForTheArchive() throws Exception {
        Path hold = Files.createFile(folder.resolve("hold"));
        Process pipe = shell(Map.of("HOLD", hold.toString()), "sh \"$0\" run 2>&1 | cat");
        try {
            assertThat(pipe.waitFor(20, TimeUnit.SECONDS)).isTrue();
        } finally {
            Files.delete(hold);
        }
        assertThat(settled()).hasSize(1);
    }

    @Test
    void aStartThatWasRefusedLeavesNothing() throws Exception {
        assertThat(start(Map.of("LOADED", "java/lang/Object"))).contains(LISTS);
        assertThat(settled()).isEmpty();
    }

    @Test
    void aCacheThatCannotBeMadeIsPassedOverInSilence() throws Exception {
        Files.writeString(cache.getParent(), "a file");
        assertThat(start(Map.of())).hasLineCount(1).endsWith("Main run\n").doesNotContain(LISTS, USES);
    }

    @Test
    void theUsersOwnChoiceOfSharingStands() throws Exception {
        assertThat(start(Map.of("SCATTERLOC_OPTS", "-Xshare:off"))).doesNotContain(LISTS, USES);
        assertThat(cache).doesNotExist();
    }

    /** Returns both of the launcher's streams. */
    private String start(Map<String, String> more) throws IOException, InterruptedException {
        Process launcher = shell(more, "exec sh \"$0\" run");
        String said = new String(launcher.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(launcher.waitFor()).as(said).isZero();
        return said;
    }

    /** Runs a script in which $0 is the launcher. */
    private Process shell(Map<String, String> more, String script) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        "sh",
                        "-c",
                        script,
                        folder.resolve("my product/bin/scatterloc").toString())
                .redirectErrorStream(true);
        Map<String, String> environment = builder.environment();
        environment.keySet().retainAll(List.of("PATH"));
        environment.put("JAVA_HOME", folder.resolve("jdk").toString());
        environment.put("XDG_CACHE_HOME", cache.getParent().toString());
        environment.put("LOADED", "io/scatterloc/receiver/pipeline/ReportStage");
        environment.putAll(more);
        return builder.start();
    }

    /** Returns what the cache holds once the list of classes is gone, which is the last thing to go. */
    private List<Path> settled() throws IOException, InterruptedException {
        while (true) {
            try (Stream<Path> listing = Files.list(cache)) {
                List<Path> files = listing.toList();
                if (files.stream().allMatch(file -> file.toString().endsWith(".jsa"))) {
                    return files;
                }
            }
            Thread.sleep(20);
        }
    }
}
