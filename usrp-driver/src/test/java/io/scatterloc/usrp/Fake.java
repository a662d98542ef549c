package io.scatterloc.usrp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** The fake radio behind the real libuhd. Its private type keeps UHD from searching the network. */
public final class Fake {
    static final double RATE_HZ = 1.92e6;
    private static final int TOOLS_MISSING = 3;
    private static final AtomicInteger RADIOS = new AtomicInteger();

    private Fake() {}

    /** Builds it if need be. Where that cannot be, the test is skipped, or fails under scatterloc.requireUhd. */
    public static void require() throws IOException, InterruptedException {
        Process build = new ProcessBuilder("sh", "src/test/cpp/build.sh", System.getenv("UHD_MODULE_PATH"))
                .redirectErrorStream(true)
                .start();
        String said = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (build.waitFor() == TOOLS_MISSING) {
            assertThat(Boolean.getBoolean("scatterloc.requireUhd")).as(said).isFalse();
            System.err.println("Skipping the tests through libuhd: " + said);
            abort(said);
        }
        assertThat(build.exitValue()).as(said).isZero();
    }

    static RadioConfig config(String args) {
        return config(args, RATE_HZ);
    }

    /** Eight channels in reverse order, in two bands. */
    static RadioConfig config(String args, double rateHz) {
        return new RadioConfig(
                "type=scatterloc_fake,id=" + RADIOS.incrementAndGet() + "," + args,
                rateHz,
                OptionalDouble.empty(),
                "",
                "",
                "",
                IntStream.range(0, 8)
                        .mapToObj(i -> new RadioConfig.Channel(7 - i, "RX1", i < 4 ? 897.5e6 : 942.5e6))
                        .toList(),
                0.6 * rateHz);
    }
}
