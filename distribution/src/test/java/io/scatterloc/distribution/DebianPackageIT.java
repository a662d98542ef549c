package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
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
}
