package io.scatterloc.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.scatterloc.usrp.Uhd;
import io.scatterloc.usrp.UhdException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The driver's fake device behind the real libuhd. Its private type keeps UHD from searching the network. */
public final class FakeRadio {
    /** Four channels at 1.92 MS/s, and packets of 40 ms. */
    public static final Path SITE = Path.of("..", "benchmarks", "soak", "site.yaml");

    private static final int TOOLS_MISSING = 3;

    private FakeRadio() {}

    /** Builds the fake if need be. Skips the test where that cannot be, or fails it under scatterloc.requireUhd. */
    public static void require() throws IOException, InterruptedException {
        String modules = System.getenv("UHD_MODULE_PATH");
        if (modules == null) {
            unavailable("UHD_MODULE_PATH is not set; run the tests through Maven");
        }
        Process build = new ProcessBuilder("sh", "../usrp-driver/src/test/cpp/build.sh", modules)
                .redirectErrorStream(true)
                .start();
        String said = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (build.waitFor() == TOOLS_MISSING) {
            unavailable(said);
        }
        assertThat(build.exitValue()).as(said).isZero();
        try {
            assertThat(Uhd.version()).isNotEmpty();
        } catch (UhdException e) {
            unavailable(String.valueOf(e.getMessage()));
        }
    }

    /** Writes the site with a fake radio that has these further arguments. */
    public static Path site(Path folder, String args) throws IOException {
        String radio = "    radio: {args: \"type=scatterloc_fake,quick=1," + args + "\"}\n";
        return Files.writeString(folder.resolve("radio.yaml"), Files.readString(SITE) + radio);
    }

    private static void unavailable(String reason) {
        assertThat(Boolean.getBoolean("scatterloc.requireUhd")).as(reason).isFalse();
        System.err.println("Skipping the tests through libuhd: " + reason);
        abort(reason);
    }
}
