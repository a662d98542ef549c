package io.scatterloc.usrp;

import static io.scatterloc.usrp.FakeRadio.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What takes time on a real radio: tunes, reads behind a timed command, and claims. The fake refuses a late tune. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OpeningTest {
    @TempDir
    Path folder;

    @BeforeAll
    static void needsUhd() throws Exception {
        FakeRadio.require();
    }

    private static void openAndStart(RadioConfig config) {
        try (Radio radio = Radio.open(config)) {
            radio.startIn(0.5);
            assertThat(radio.info().channels()).isEqualTo(config.channels());
        }
    }

    @Test
    void streamsThoughReadsWaitBehindTheTuneAndHasGivenUpItsClaimOnceClosed() {
        Path claim = folder.resolve("claim");
        RadioConfig config = FakeRadio.testbed("type=scatterloc_fake,claim_file=" + claim, 245.76e6);
        ByteBuffer buffer = ByteBuffer.allocateDirect(FakeRadio.CHANNELS * 4);
        Chunk chunk = new Chunk();
        try (RadioStream stream = new RadioStream(config, Recovery.DEFAULT, new RadioStream.Listener() {})) {
            while (chunk.samples() == 0 && stream.faults(Fault.OPEN_FAILED) + stream.faults(Fault.DEVICE_ERROR) == 0) {
                stream.read(buffer, 1, chunk);
            }
            assertThat(chunk.samples()).isOne();
            assertThat(claim).exists();
        }
        assertThat(claim).doesNotExist();
    }

    @Test
    void aRadioThatTunesSlowlyGetsALongerLead() {
        openAndStart(config("tune_s=0.13"));
    }

    @Test
    void aLateTuneIsMendedByOpeningAgain() {
        openAndStart(config("stalls=1"));
    }

    @Test
    void tunesThatAreAlwaysLateFailTheOpenForNow() {
        assertThatThrownBy(() -> Radio.open(config("stalls=2")))
                .hasMessageContaining("too long to be timed")
                .isInstanceOfSatisfying(
                        UhdException.class, e -> assertThat(e.permanent()).isFalse());
    }

    @ParameterizedTest
    @ValueSource(strings = {"Double-claim", "Someone tried to claim this device again"})
    void waitsOutTheClaimOfAProgramThatDied(String text) throws IOException {
        Path claim = Files.createFile(folder.resolve("claim"));
        openAndStart(config("claim_s=0.4,claim_file=" + claim + ",claim_text=" + text));
        assertThat(claim).doesNotExist();
    }

    @Test
    void aClaimThatLastsNamesTheOtherProgram() throws IOException {
        Path claim = Files.createFile(folder.resolve("claim"));
        assertThatThrownBy(() -> Radio.open(config("claim_s=600,claim_file=" + claim)))
                .hasMessageContainingAll("Double-claim", "Another program")
                .isInstanceOfSatisfying(
                        UhdException.class, e -> assertThat(e.permanent()).isFalse());
        assertThat(claim).exists();
    }
}
