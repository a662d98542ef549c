package io.scatterloc.usrp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Builds the fake radio before UHD first looks for modules, and describes radios that use it. */
public final class FakeRadio {
    public static final double RATE_HZ = 61.44e6;
    public static final int CHANNELS = 8;

    private static final int TOOLS_MISSING = 3;
    private static final AtomicInteger IDS = new AtomicInteger();

    private FakeRadio() {}

    /** Skips the calling tests if UHD or the compiler is missing, or fails them under scatterloc.requireUhd. */
    public static void require() throws IOException, InterruptedException {
        String modules = System.getenv("UHD_MODULE_PATH");
        if (modules == null) {
            unavailable("UHD_MODULE_PATH is not set; Maven sets it");
        }
        Process build = new ProcessBuilder("sh", "src/test/cpp/build.sh", modules)
                .redirectErrorStream(true)
                .start();
        String output = new String(build.getInputStream().readAllBytes(), UTF_8);
        if (build.waitFor() == TOOLS_MISSING) {
            unavailable(output.strip());
        }
        assertThat(build.exitValue()).as(output).isZero();
        try {
            Uhd.version();
        } catch (UhdException e) {
            unavailable(e.getMessage());
        }
    }

    private static void unavailable(String why) {
        if (Boolean.getBoolean("scatterloc.requireUhd")) {
            throw new AssertionError("scatterloc.requireUhd is set, but " + why);
        }
        System.err.println("Skipping the tests that need UHD: " + why);
        abort(why);
    }

    static String args(String more) {
        return "type=scatterloc_fake,quick=1,id=" + IDS.incrementAndGet() + "," + more;
    }

    static RadioConfig config(String moreArgs) {
        return testbed(args(moreArgs), 245.76e6);
    }

    static RadioConfig config(String moreArgs, int streamers) {
        return withStreamers(config(moreArgs), streamers);
    }

    public static RadioConfig withStreamers(RadioConfig config, int streamers) {
        return new RadioConfig(
                config.deviceArgs(),
                config.sampleRateHz(),
                config.masterClockHz(),
                config.clockSource(),
                config.timeSource(),
                config.subdevSpec(),
                config.channels(),
                config.occupiedBandwidthHz(),
                streamers);
    }

    /** Four antennas in each of two bands. */
    public static RadioConfig testbed(String deviceArgs, double masterClockHz) {
        return new RadioConfig(
                deviceArgs,
                RATE_HZ,
                OptionalDouble.of(masterClockHz),
                "external",
                "external",
                "A:0 A:1 A:2 A:3 B:0 B:1 B:2 B:3",
                IntStream.range(0, CHANNELS)
                        .mapToObj(i -> new RadioConfig.Channel(i, "TX/RX0", i < 4 ? 897.5e6 : 942.5e6))
                        .toList(),
                41e6);
    }
}
