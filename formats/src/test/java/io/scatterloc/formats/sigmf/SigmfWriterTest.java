package io.scatterloc.formats.sigmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfWriterTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(SampleBuffer.Layout.class)
    void samplesGapsAndTimesReadBack(SampleBuffer.Layout layout) throws IOException {
        Path base = folder.resolve("new").resolve("rx");
        SampleBuffer buffer = new SampleBuffer(2, 4, layout);
        for (int i = 0; i < 4; i++) {
            buffer.words().put(buffer.index(i % 2, i / 2), i + 1);
        }
        SampleBlock block = new SampleBlock(buffer);
        try (SigmfWriter writer = SigmfWriter.create(base, 2, 1000, 897.5e6, "a \"test\"")) {
            block.describe(0, 2, false, 7);
            writer.write(block);
            block.describe(2, 1, false, 2_000_007);
            writer.write(block);
            block.describe(10, 1, true, 10_000_009);
            writer.write(block);
            block.describe(11, 1, true, 11_000_009);
            writer.write(block);
        }
        try (SigmfCapture capture = SigmfCapture.open(base, Captures.RECEIVER)) {
            assertThat(capture.warnings()).isEmpty();
            assertThat(Captures.readAll(capture, 8))
                    .containsExactly(
                            Captures.block(0, false, 7, 1, 2, 3, 4, 1, 2),
                            Captures.block(10, true, 10_000_009, 1, 2),
                            Captures.block(12, true, 11_000_009, 1, 2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rx.sigmf-meta", "rx.sigmf-data"})
    void neverOverwritesAndLeavesNothingBehind(String name) throws IOException {
        Path earlier = Files.writeString(folder.resolve(name), "earlier");
        assertThatThrownBy(() -> SigmfWriter.create(folder.resolve("rx"), 2, 1000, 897.5e6, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name + " exists already");
        assertThat(earlier).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly(name);
    }
}
