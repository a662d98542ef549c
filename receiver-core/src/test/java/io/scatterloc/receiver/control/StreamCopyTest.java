package io.scatterloc.receiver.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(30)
class StreamCopyTest {
    private static final int BLOCK = 10;
    private static final int START = 7000;

    private final List<Long> firsts = new ArrayList<>();
    private double ringFill;

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(SampleBuffer.Layout.class)
    void everySampleArrivesInItsPlaceAndTheLastBlockIsCut(SampleBuffer.Layout layout) throws IOException {
        try (StreamCopy copy = new StreamCopy(block(0, layout).buffer(), 35, 1000, () -> ringFill)) {
            for (int first = 0; first < 60; first += BLOCK) {
                copy.accept(block(first, layout));
            }
            assertThat(drain(copy, layout)).isEqualTo("35 written, 0 dropped, 0 missing");
        }
        assertThat(firsts).containsExactly(0L, 10L, 20L, 30L);
    }

    @Test
    void aSlowClientCostsTheRecordingCountedSamplesAndNeverHoldsTheStream() throws IOException {
        try (StreamCopy copy = new StreamCopy(block(0).buffer(), 100, 0, () -> ringFill)) {
            for (int first = 0; first < 100; first += BLOCK) {
                copy.accept(block(first));
            }
            assertThat(drain(copy, SampleBuffer.Layout.PLANAR)).isEqualTo("40 written, 60 dropped, 0 missing");
        }
    }

    @Test
    void theRecordingGivesWayToAStreamThatIsBehindAndKeepsTheStreamsOwnGaps() throws IOException {
        try (StreamCopy copy = new StreamCopy(block(0).buffer(), 50, 1000, () -> ringFill)) {
            copy.accept(block(0));
            ringFill = 0.49;
            copy.accept(block(10));
            ringFill = 0;
            copy.accept(block(20));
            copy.accept(block(40));
            assertThat(drain(copy, SampleBuffer.Layout.PLANAR)).isEqualTo("30 written, 10 dropped, 10 missing");
        }
        assertThat(firsts).containsExactly(0L, 20L, 40L);
    }

    /** Checks each sample against its place in the stream. All of them fit the socket's own buffer. */
    private String drain(StreamCopy copy, SampleBuffer.Layout layout) throws IOException {
        try (ControlSocket socket = ControlSocket.bind(folder).orElseThrow();
                Wire client = new Wire(ControlSocket.connect(folder), Duration.ofSeconds(20), () -> false);
                Wire daemon = new Wire(socket.accept(), Duration.ofSeconds(20), () -> false)) {
            copy.send(daemon, () -> false);
            SampleBuffer got = new SampleBuffer(2, BLOCK, layout);
            int written = 0;
            JsonNode head = client.receive();
            for (; !head.has("end"); head = client.receive()) {
                client.read(got.bytes().clear());
                firsts.add(head.path("first").asLong());
                for (int n = 0; n < head.path("samples").asInt(); n++, written++) {
                    for (int channel = 0; channel < 2; channel++) {
                        assertThat(got.words().get(got.index(channel, n)))
                                .isEqualTo(SampleBuffer.word(head.path("first").asInt() + n, channel));
                    }
                }
            }
            return written + " written, " + head.path("dropped") + " dropped, " + head.path("missing") + " missing";
        }
    }

    private static SampleBlock block(int first) {
        return block(first, SampleBuffer.Layout.PLANAR);
    }

    private static SampleBlock block(int first, SampleBuffer.Layout layout) {
        SampleBuffer buffer = new SampleBuffer(2, BLOCK, layout);
        for (int n = 0; n < BLOCK; n++) {
            for (int channel = 0; channel < 2; channel++) {
                buffer.words().put(buffer.index(channel, n), SampleBuffer.word(first + n, channel));
            }
        }
        SampleBlock block = new SampleBlock(buffer);
        block.describe(START + first, BLOCK, false, 0);
        return block;
    }
}
