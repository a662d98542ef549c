package io.scatterloc.usrp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fake refuses an untimed tune, a command time left set, a gain and a second streamer, so opening it proves those. */
class RadioTest {
    @BeforeAll
    static void requireUhd() throws Exception {
        Fake.require();
    }

    @Test
    void everySettingIsReadBack() {
        RadioConfig config = Fake.config("rate=61440000", 61.44e6);
        try (Radio radio = Radio.open(config)) {
            assertThat(radio.info().sampleRateHz()).isEqualTo(61.44e6);
            assertThat(radio.info().masterClockHz()).isEqualTo(245.76e6);
            assertThat(radio.info().converterRateHz()).hasValue(2949.12e6);
            assertThat(radio.info().channels()).isEqualTo(config.channels());
            assertThat(radio.info().findings()).isEmpty();
        }
    }

    @Test
    void aRadioAlreadyOnFrequencyStillGetsItsPhasesReset() {
        try (RadioStream stream =
                new RadioStream(Fake.config("tuned=897500000"), Recovery.DEFAULT, new RadioStream.Listener() {})) {
            Chunk chunk = new Chunk();
            ByteBuffer buffer = ByteBuffer.allocateDirect(8 * 4 * 100);
            for (int i = 0; i < 100 && chunk.samples() == 0; i++) {
                stream.read(buffer, 100, chunk);
            }
            assertThat(chunk.samples()).isEqualTo(100);
            assertThat(stream.faults(Fault.DEVICE_ERROR)).isZero();
        }
    }

    @Test
    void aNyquistEdgeNearABandIsAFinding() {
        try (Radio radio = Radio.open(Fake.config("converter=1966080000", 61.44e6))) {
            assertThat(radio.info().findings())
                    .anySatisfy(finding -> assertThat(finding.problem()).contains("Nyquist edge at 983.04 MHz"));
        }
    }

    /** UHD before 4.4 crashes the process if the handle of a failed read is freed. */
    @Test
    void aFailingSensorIsAnErrorAndAMissingOneIsNot() {
        assertThatThrownBy(() -> Radio.open(Fake.config("broken=sensor")))
                .isInstanceOf(UhdException.class)
                .hasMessageContaining("does not answer");
        try (Radio radio = Radio.open(Fake.config("converter=0"))) {
            assertThat(radio.info().converterRateHz()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"rate=2000000, MS/s", "broken=mpm, MPM"})
    void whatRetryingCannotMendIsPermanent(String args, String cause) {
        assertThatThrownBy(() -> Radio.open(Fake.config(args)))
                .isInstanceOfSatisfying(
                        UhdException.class, e -> assertThat(e.permanent()).isTrue())
                .hasMessageContaining(cause);
    }

    @Test
    void errorsCarryUhdsOwnText() {
        assertThatThrownBy(() -> Radio.open(Fake.config("no_such_key=1")))
                .isInstanceOf(UhdException.class)
                .hasMessageContaining("no_such_key");
    }
}
