package io.scatterloc.usrp;

import static io.scatterloc.usrp.FakeRadio.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.scatterloc.usrp.RadioConfig.Channel;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opening and setting up, through the real libuhd. */
class RadioTest {
    @BeforeAll
    static void needsUhd() throws Exception {
        FakeRadio.require();
    }

    private static RadioInfo info(RadioConfig config) {
        try (Radio radio = Radio.open(config)) {
            return radio.info();
        }
    }

    private static UhdException failure(RadioConfig config) {
        return catchThrowableOfType(UhdException.class, () -> info(config));
    }

    @Test
    void readsEverySettingBack() {
        RadioConfig config = config("");
        assertThat(info(config))
                .isEqualTo(new RadioInfo(
                        Uhd.version(),
                        "scatterloc_fake",
                        "FAKE001",
                        61.44e6,
                        245.76e6,
                        OptionalDouble.of(2949.12e6),
                        "external",
                        "external",
                        config.subdevSpec(),
                        config.channels(),
                        List.of()));
        assertThat(Uhd.version()).matches("\\d+\\.\\d+.*");
    }

    @Test
    void refusesARateThatTheClockCannotGive() {
        UhdException e = failure(FakeRadio.testbed(FakeRadio.args("rate=307.2e6"), 307.2e6));
        assertThat(e).hasMessageContainingAll("307.2 MS/s, not 61.44", "X4_200");
        assertThat(e.permanent()).isTrue();
    }

    @Test
    void warnsOfANyquistEdgeNearTheUpperBandOnly() {
        assertThat(info(config("converter=2088e6")).findings())
                .singleElement()
                .satisfies(finding -> assertThat(finding.problem()).contains("922 MHz to 963 MHz", "1044 MHz"));
    }

    @Test
    void warnsOfBothBandsAtTheOlderDefaultConverterRate() {
        assertThat(info(config("converter=1966.08e6")).findings())
                .hasSize(2)
                .allSatisfy(finding -> assertThat(finding.problem()).contains("983.04 MHz"));
    }

    @Test
    void warnsOfAnOddDecimation() {
        assertThat(info(FakeRadio.testbed(FakeRadio.args("converter=1474.56e6"), 184.32e6))
                        .findings())
                .singleElement()
                .satisfies(finding -> assertThat(finding.problem()).contains("odd decimation, 3"));
    }

    @Test
    void neverAsksForASensorThatIsNotListed() {
        assertThat(info(config("converter=0")).converterRateHz()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "broken=mpm, true, MPM major compat number mismatch, file system",
        "broken=rpc, true, RPC version mismatch, file system",
        "broken=clock, true, Invalid master clock rate, Choose a master clock",
        "broken=graph, false, Failure to create rfnoc_graph, own log",
        "broken=nco, false, channel 4 was not reset, nco_locked",
        "broken=sensor, false, the sensor does not answer, rfdc_rate",
        "broken=streamer, false, no route to the stream endpoint, UHD error 44",
        "broken=pps, false, no PPS, internal time source",
        "broken=reference, false, does not lock, internal clock source",
        "colour=red, true, no argument colour, UHD error 43",
    })
    void aFailedOpenSaysWhy(String args, boolean permanent, String reason, String more) {
        UhdException e = failure(config(args));
        assertThat(e).hasMessageContainingAll(reason, more);
        assertThat(e.permanent()).isEqualTo(permanent);
    }

    @ParameterizedTest
    @CsvSource({
        "A:0, 1, RX1, 9e8, there is no channel 1",
        "A:0, 0, RX2, 9e8, TX/RX0",
        "A:0, 0, RX1, 9e9, not 9000 MHz",
        "C:0, 0, RX1, 9e8, matches subdev C:0",
        "A:7, 0, RX1, 9e8, Invalid frontend",
        "A:0:0, 0, RX1, 9e8, subdev spec",
    })
    void refusesWhatTheRadioDoesNotHave(String spec, int index, String antenna, double hz, String reason) {
        UhdException e = failure(new RadioConfig(
                FakeRadio.args(""),
                61.44e6,
                OptionalDouble.empty(),
                "",
                "",
                spec,
                List.of(new Channel(index, antenna, hz)),
                0));
        assertThat(e).hasMessageContaining(reason);
        assertThat(e.permanent()).isTrue();
    }

    /** Channels 0 and 1 are the first daughterboard's. */
    private static RadioConfig twoBands(String model, int upperChannel, String clockSource, OptionalDouble gainDb) {
        return new RadioConfig(
                FakeRadio.args("converter=1966.08e6,model=" + model),
                61.44e6,
                OptionalDouble.empty(),
                clockSource,
                "",
                "A:0 A:1 B:0 B:1",
                List.of(new Channel(0, "", 897.5e6, gainDb), new Channel(upperChannel, "", 942.5e6, gainDb)),
                41e6);
    }

    @Test
    void namesASharedOscillator() {
        UhdException e = failure(twoBands("n310", 1, "", OptionalDouble.empty()));
        assertThat(e).hasMessageContainingAll("channel 0 tuned to 942.5 MHz", "shares an oscillator with channel 1");
        assertThat(e.permanent()).isTrue();
    }

    @Test
    void aClockSourceThatTheRadioLacksIsPermanent() {
        UhdException e = failure(twoBands("x440", 2, "mimo", OptionalDouble.empty()));
        assertThat(e).hasMessageContainingAll("mimo is not a valid selection", "Choose a clock source");
        assertThat(e.permanent()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"x410, 30.4, 30", "n310, 70.6, 70.5"})
    void aRadioThatMixesTakesItsNearestGainAndHasNoNyquistEdge(String model, double askedDb, double setDb) {
        RadioInfo info = info(twoBands(model, 2, "", OptionalDouble.of(askedDb)));
        assertThat(info.channels()).extracting(Channel::gainDb).containsOnly(OptionalDouble.of(setDb));
        assertThat(info.findings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"x440, 20, 0.0 dB", "x410, 70, 60.0 dB"})
    void refusesAGainThatTheRadioLacks(String model, double askedDb, String actual) {
        UhdException e = failure(twoBands(model, 2, "", OptionalDouble.of(askedDb)));
        assertThat(e).hasMessageContaining("has a gain of " + actual);
        assertThat(e.permanent()).isTrue();
    }

    @Test
    void theFakeRefusesASecondStartWithoutAStop() {
        try (Radio radio = Radio.open(config(""))) {
            radio.startIn(0.5);
            assertThatThrownBy(() -> radio.startIn(0.5)).hasMessageContaining("without being stopped");
        }
    }
}
