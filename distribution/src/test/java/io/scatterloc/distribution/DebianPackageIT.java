package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DebianPackageIT {
    @TempDir
    static Path work;

    private static Path root;

    @BeforeAll
    static void unpack() throws Exception {
        Programs.require("dpkg-deb", "dpkg");
        root = work.resolve("root");
        Programs.run("dpkg-deb", "--raw-extract", Programs.DEB, root);
        Programs.run("dpkg-deb", "--extract", Programs.FUSION_DEB, root);
    }

    @Test
    void allOfEtcIsKeptAsConffilesAndNoSiteIsAssumed() throws IOException {
        try (Stream<Path> tree = Files.walk(root.resolve("etc"))) {
            List<String> files = tree.filter(Files::isRegularFile)
                    .map(file -> "/" + root.relativize(file))
                    .toList();
            assertThat(Files.readAllLines(root.resolve("DEBIAN/conffiles")))
                    .containsExactlyInAnyOrderElementsOf(files)
                    .contains("/etc/scatterloc/scatterloc.env", "/etc/scatterloc/testbed.yaml")
                    .doesNotContain("/etc/scatterloc/site.yaml");
        }
    }

    @Test
    void kafkaComesWithTheAddOnAlone() throws Exception {
        assertThat(Programs.run("dpkg-deb", "--contents", Programs.DEB)).doesNotContain("kafka-clients");
        assertThat(Programs.run(root.resolve("usr/bin/scatterloc"), "fuse", "--help"))
                .contains("--mqtt");
    }

    @Test
    void everyCommandHasAManPageThatFollowsItsHelp() throws Exception {
        Programs.require("man", "man-db");
        Path program = root.resolve("usr/bin/scatterloc");
        List<String> commands = found("(?m)^  ([a-z]+)  ", Programs.run(program, "help"));
        assertThat(commands).contains("run", "status", "fuse", "help");
        assertThat(manPage("scatterloc")).contains(commands);
        for (String command : commands) {
            assertThat(root.resolve("usr/share/man/man1/scatterloc-" + command + ".1.gz"))
                    .isNotEmptyFile();
        }
        for (String command : List.of("run", "fuse")) {
            assertThat(manPage("scatterloc-" + command))
                    .contains(found("(?m)^ {2,6}(?:-\\w, )?(--[a-z-]+)", Programs.run(program, "help", command)));
        }
    }

    /** The real compopt works only while a prompt is being completed. */
    @Test
    void bashCompletesCommandsAndOptions() throws Exception {
        String script =
                "compopt() { :; }; source $0; COMP_WORDS=(scatterloc $@); COMP_CWORD=$#; COMP_LINE=\"scatterloc $*\"; _complete_scatterloc; echo ${COMPREPLY[*]}";
        Path file = root.resolve("usr/share/bash-completion/completions/scatterloc");
        assertThat(Programs.run("bash", "-c", script, file, "sta").strip()).isEqualTo("status");
        assertThat(Programs.run("bash", "-c", script, file, "status", "--bu").strip())
                .isEqualTo("--bundle");
    }

    /** zsh completes only at a terminal, which its zpty module provides. */
    @Test
    @Timeout(60)
    void zshCompletesAtTheFirstTab() throws Exception {
        Programs.require("zsh", "zsh");
        String script = """
                zmodload zsh/zpty
                zpty shell zsh -f
                zpty -w shell "fpath=($1 \\$fpath); autoload -U compinit; compinit -u -D; scatterloc() { echo got \\$* end; }"
                zpty -w shell $'scatterloc sta\\t--bu\\t'
                zpty -r shell said '*got sta*end*'
                zpty -d shell
                print -r -- $said
                """;
        assertThat(Programs.run("zsh", "-fc", script, "zsh", root.resolve("usr/share/zsh/vendor-completions")))
                .contains("got status --bundle end")
                .doesNotContain("not found");
    }

    @Test
    void theTarballHasTheManPagesAndTheCompletionToo() throws Exception {
        assertThat(Programs.run("tar", "-tzf", System.getProperty("scatterloc.tarball")))
                .contains(
                        "/share/man/man1/scatterloc-status.1.gz",
                        "/share/bash-completion/completions/scatterloc",
                        "/share/zsh/vendor-completions/_scatterloc");
    }

    @ParameterizedTest
    @ValueSource(strings = {"scatterloc.service", "scatterloc-fuse.service"})
    void systemdAcceptsTheUnitAndRatesItWellConfined(String name) throws Exception {
        Programs.require("systemd-analyze", "systemd");
        // systemd looks for the program, which here lies under the unpacked root.
        String text = Files.readString(root.resolve("usr/lib/systemd/system/" + name));
        Path unit = Files.writeString(work.resolve(name), text.replace("ExecStart=", "ExecStart=" + root));
        // A misspelt setting is only a warning, with status 0.
        assertThat(Programs.run("systemd-analyze", "verify", unit)).doesNotContain("scatterloc");
        assertThat(Programs.run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit))
                .contains("Overall exposure level");
    }

    private static String manPage(String name) throws Exception {
        return Programs.run(
                "env",
                "LC_ALL=C",
                "MANWIDTH=200",
                "man",
                "--no-hyphenation",
                "-M",
                root.resolve("usr/share/man"),
                name);
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
