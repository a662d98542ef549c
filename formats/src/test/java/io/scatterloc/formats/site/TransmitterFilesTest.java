package io.scatterloc.formats.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.formats.loop.LoopSynthesis;
import io.scatterloc.formats.loop.SampleFormat;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransmitterFilesTest {
    private static final Site TESTBED = Testbed.site();

    @TempDir
    Path folder;

    private static byte[] loop(SampleFormat format, double rateHz) {
        return new LoopSynthesis(TESTBED.waveform(), TESTBED.transmitters().get(2), rateHz).encode(format);
    }

    /** Only the third transmitter names a file. The site's comb is kept or left to the file. */
    private Site read(byte[] samples, String keys, boolean keepComb) throws IOException {
        Files.write(folder.resolve("loop"), samples);
        String text = Files.readString(Path.of("..", "config", "testbed.yaml")).replace("pilot_root: 3", keys);
        return SiteFile.read(Files.writeString(
                folder.resolve("site.yaml"),
                keepComb ? text : text.replaceAll("  (subcarriers|spacing_hz): .*\n", "")));
    }

    private void assertRefused(byte[] samples, String keys, String reason) {
        for (boolean keepComb : new boolean[] {true, false}) {
            assertThatThrownBy(() -> read(samples, keys, keepComb))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("has 1 error", reason);
        }
    }

    @ParameterizedTest
    @CsvSource({"SC16, 61.44e6", "CF32, 50e6", "SC8, 61.44e6", "SC16, 39.36e6", "SC16, 245.76e6"})
    void aWrittenLoopGivesBackItsCombAndPilots(SampleFormat format, double rateHz) throws IOException {
        Site site =
                read(loop(format, rateHz), "file: loop, file_format: " + format + ", file_rate_hz: " + rateHz, false);
        assertThat(site.waveform()).isEqualTo(TESTBED.waveform());
        assertThat(site.transmitters().get(2).offsetHz()).isZero();
        Pilots sent = new Pilots(site.waveform(), TESTBED.transmitters().get(2));
        Pilots found = new Pilots(site.waveform(), site.transmitters().get(2));
        assertThat(found.equal()).isTrue();
        for (int n = 0; n < 41; n++) {
            assertThat(Math.hypot(found.re(n) - sent.re(n), found.im(n) - sent.im(n)))
                    .isCloseTo(0, within(0.02));
        }
        Files.delete(folder.resolve("loop"));
        assertThat(SiteFile.read(Files.writeString(folder.resolve("again.yaml"), SiteFile.toYaml(site))))
                .isEqualTo(site);
    }

    @Test
    void anOffsetMadeInBasebandAddsToTheTuning() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(loop(SampleFormat.CF32, 61.44e6)).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < bytes.limit() / 8; i++) {
            double phase = 2 * Math.PI * 120e3 * i / 61.44e6;
            double re = bytes.getFloat(8 * i);
            double im = bytes.getFloat(8 * i + 4);
            bytes.putFloat(8 * i, (float) (re * Math.cos(phase) - im * Math.sin(phase)));
            bytes.putFloat(8 * i + 4, (float) (re * Math.sin(phase) + im * Math.cos(phase)));
        }
        Site site = read(bytes.array(), "file: loop, file_format: cf32", true);
        assertThat(site.transmitters().get(2).offsetHz()).isEqualTo(120e3);
    }

    @Test
    void aFileThatCannotServeIsRefusedWithOneReason() {
        byte[] good = loop(SampleFormat.SC16, 61.44e6);
        byte[] noise = new byte[400_000];
        new Random(1).nextBytes(noise);
        byte[] constant = new byte[400];
        Arrays.fill(constant, (byte) 9);
        assertRefused(good, "file: elsewhere", "there is no file");
        assertRefused(new byte[0], "file: loop", "holds no signal");
        assertRefused(Arrays.copyOf(good, 257), "file: loop", "no whole number of sc16 samples");
        assertRefused(Arrays.copyOf(good, 4 * 1000), "file: loop", "seam; cut it to 960");
        assertRefused(Arrays.copyOf(good, 4 * 50_001), "file: loop", "seam; cut it to 49984");
        assertRefused(noise, "file: loop", "do not repeat");
        assertRefused(constant, "file: loop", "4 tones or more");
        assertRefused(good, "file: loop, file_format: cf32", "check file_format");
        assertRefused(loop(SampleFormat.CF32, 61.44e6), "file: loop", "write file_format: cf32");
        assertRefused(good, "file: loop, file_rate_hz: 61440001", "check file_rate_hz");
        assertRefused(good, "file: loop, pilot_root: 3", "only one of the two");
        assertThatThrownBy(() -> read(good, "pilot_root: 3, file_format: sc8", true))
                .hasMessageContaining("add the key file");
        assertThatThrownBy(() -> read(good, "file: loop, file_rate_hz: 30.72e6", true))
                .hasMessageContaining("480000 Hz apart and the site's 960000 Hz");
    }
}
