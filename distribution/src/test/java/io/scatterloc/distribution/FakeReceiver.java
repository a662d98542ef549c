package io.scatterloc.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The tarball's daemon on a small site, whose signal the driver's fake radio plays through the real libuhd. */
final class FakeReceiver {
    private static final Path DRIVER = Programs.CHECKOUT.resolve("usrp-driver");
    private static final int NO_COMPILER_OR_HEADERS = 3;
    private static final String RADIO = """
                radio:
                  args: "type=scatterloc_fake,file=capture/rx1.sigmf-data,channels=4,rate=3840000,loop=1,paced=1"
            """;

    private FakeReceiver() {}

    /** Unpacks and simulates in {@code work}, and returns the command that starts the daemon. */
    static ProcessBuilder prepare(Path work) throws Exception {
        Path modules = buildRadio(work.resolve("g++.log"));
        Programs.run("tar", "-xzf", Programs.TARBALL, "-C", work, "--strip-components=1");
        String site = Files.readString(Programs.CHECKOUT.resolve("distribution/src/test/resources/small-site.yaml"));
        Files.writeString(work.resolve("site.yaml"), site + RADIO);
        Programs.run(scatterloc(
                work,
                "simulate --config site.yaml --out capture --seconds 0.2 --window 0.2"
                        + " --room free --tags 5 --snr 15 --no-collisions"));

        ProcessBuilder daemon = scatterloc(work, "run --config site.yaml --listen 127.0.0.1:0 --warm-up 0s");
        daemon.environment().put("UHD_MODULE_PATH", modules.toString());
        return daemon;
    }

    /** Into the folder of the driver's own tests, so that it is compiled once. */
    private static Path buildRadio(Path log) throws Exception {
        Path modules = DRIVER.resolve("target/uhd-modules");
        try (Server build = new Server(Programs.command("sh", DRIVER.resolve("src/test/cpp/build.sh"), modules), log)) {
            int status = build.waitFor();
            Programs.require(status != NO_COMPILER_OR_HEADERS, "UHD or a C++ compiler", "g++ libuhd-dev libboost-dev");
            assertThat(status).as("%s", Files.readString(log)).isZero();
        }
        return modules;
    }

    private static ProcessBuilder scatterloc(Path work, String arguments) {
        return Programs.command(
                        Stream.concat(Stream.of(work.resolve("bin/scatterloc")), Stream.of(arguments.split(" ")))
                                .toArray())
                .directory(work.toFile());
    }
}
