package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.FakeRadio;
import io.scatterloc.receiver.source.RadioPlan;
import io.scatterloc.usrp.RadioConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the radio's commands settle before they reach libuhd. */
class WithoutRadioTest {
    @TempDir
    Path out;

    @Test
    void channelsAreMappedAndTunedToTheirBands() throws IOException {
        Configuration configuration = SiteFile.readConfiguration(
                site("    radio: {args: type=scatterloc_fake, channels: [4, 5, 0, 1], antennas: [A, B, C, D]}"));
        RadioConfig radio =
                new RadioPlan(configuration, configuration.site().receivers().get(0)).config();
        assertThat(radio.channels())
                .containsExactly(
                        new RadioConfig.Channel(4, "A", 897.5e6),
                        new RadioConfig.Channel(5, "B", 897.5e6),
                        new RadioConfig.Channel(0, "C", 942.5e6),
                        new RadioConfig.Channel(1, "D", 942.5e6));
        assertThat(radio.occupiedBandwidthHz()).isEqualTo(12 * 120e3);
    }

    @Test
    void eachChannelGetsItsGain() throws IOException {
        Configuration configuration = SiteFile.readConfiguration(
                site("    radio: {args: type=scatterloc_fake, gain_db: [10, 11, 30, 30.5], streamers: 2}"));
        RadioConfig radio =
                new RadioPlan(configuration, configuration.site().receivers().get(0)).config();
        assertThat(radio.channels())
                .extracting(channel -> channel.gainDb().orElseThrow())
                .containsExactly(10.0, 11.0, 30.0, 30.5);
        assertThat(radio.streamers()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"streamers: 5", "streamers: 0", "gain_db: [1, 2]", "gain_db: high", "gain_db: .nan"})
    void aSettingThatNoRadioCouldTakeIsRefusedByName(String setting) throws IOException {
        Path site = site("    radio: {args: type=scatterloc_fake, " + setting + "}");
        Invocation run = Invocation.of("check", "--no-radio", "--config", site, "--data-dir", out);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("radio." + setting.substring(0, setting.indexOf(':')));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x440", "x410", "n310"})
    void theExamplesPassTheCheck(String model) {
        Path site = Path.of("..", "config", model + ".yaml");
        Invocation run = Invocation.of("check", "--no-radio", "--config", site, "--data-dir", out);
        assertThat(run.status()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).contains("not opened, because of --no-radio");
    }

    @Test
    void aSiteWithoutARadioIsRefused() {
        Invocation run = Invocation.of("record", "--config", FakeRadio.SITE, "--out", out.resolve("rx1"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("no radio.args", "config/x440.yaml");
    }

    @Test
    void recordLooksAtTheDiskFirst() throws IOException {
        Path site = FakeRadio.site(out, "channels=4");
        Invocation large =
                Invocation.of("record", "--config", site, "--out", out.resolve("new/a"), "--duration", "9999d");
        assertThat(large.status()).isEqualTo(2);
        assertThat(large.err()).contains("GB free; shorten --duration");
        assertThat(out.resolve("new")).doesNotExist();

        Path earlier = Files.writeString(out.resolve("b.sigmf-data"), "earlier");
        assertThat(Invocation.of("record", "--config", site, "--out", out.resolve("b"))
                        .err())
                .contains("exists already");
        assertThat(earlier).hasContent("earlier");
    }

    @Test
    void checkPrintsDefaultsAndTheDaysFollowRateAndThinning() throws IOException {
        Invocation plain = Invocation.of("check", "--config", site(""), "--data-dir", out, "--packet-rate", 10);
        assertThat(plain.status()).isZero();
        assertThat(plain.out())
                .contains("delay_grid: 4096", "max_mb: 2000", "10 packets a second", "none is configured");
        // A packet's line has about 150 bytes.
        assertThat(days(plain)).isBetween(13.5, 17.5);

        Path thinned = site("outputs: {packets: {every: 4}, positions: {enabled: false}}");
        Invocation other = Invocation.of("check", "--config", thinned, "--data-dir", out, "--packet-rate", 40);
        assertThat(days(other)).isEqualTo(days(plain));
        assertThat(other.out()).contains("positions: off");
    }

    @Test
    void checkFailsOnADataFolderThatCannotBe() throws IOException {
        Path site = site("");
        Invocation run = Invocation.of("check", "--config", site, "--data-dir", site.resolve("data"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("FAIL", "remedy: choose another --data-dir");
    }

    private Path site(String tail) throws IOException {
        return Files.writeString(out.resolve("site.yaml"), Files.readString(FakeRadio.SITE) + tail);
    }

    private static double days(Invocation run) {
        var found = Pattern.compile("packets: .* holds (\\S+) days").matcher(run.out());
        assertThat(found.find()).as(run.out()).isTrue();
        return Double.parseDouble(found.group(1));
    }
}
