package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.control.RecordingBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class RecorderTest {
    @Test
    void aStalledDiskCostsCountedSamplesAndSpoilsNoneThatWait() throws Exception {
        Recorder recorder = new Recorder(new Counter(10, 10), 195, 10, 4);
        List<Integer> firstWords = new ArrayList<>();
        recorder.run(
                block -> {
                    while (recorder.buffer().position() < 195) {
                        LockSupport.parkNanos(100_000);
                    }
                    firstWords.add(block.buffer().words().get(0));
                },
                () -> false);
        assertThat(firstWords).containsExactly(0, 10, 20, 30);
        assertThat(recorder.buffer().written()).isEqualTo(40);
        assertThat(recorder.buffer().dropped()).isEqualTo(155);
    }

    @Test
    void gapsCountTowardsTheLength() throws Exception {
        Recorder recorder = new Recorder(new Counter(10, 30), 100, 10, 8);
        recorder.run(block -> {}, () -> false);
        assertThat(recorder.buffer().written()).isEqualTo(40);
        assertThat(recorder.buffer().missing()).isEqualTo(60);
    }

    @Test
    void aSilentSourceCanBeStopped() throws Exception {
        Recorder recorder = new Recorder(new Counter(0, 0), 100, 10, 4);
        recorder.run(block -> {}, () -> true);
        assertThat(recorder.buffer().position()).isZero();
    }

    @Test
    void aFullDiskEndsTheRecording() {
        Recorder recorder = new Recorder(new Counter(10, 10), Long.MAX_VALUE, 10, 4);
        RecordingBuffer.Sink full = block -> {
            throw new IOException("No space left on device");
        };
        assertThatThrownBy(() -> recorder.run(full, () -> false)).hasMessageContaining("No space");
    }

    /** Each block's first word is its sample number. */
    private static final class Counter implements SampleSource {
        private final int samples;
        private final int step;
        private int next;

        Counter(int samples, int step) {
            this.samples = samples;
            this.step = step;
        }

        @Override
        public int channels() {
            return 1;
        }

        @Override
        public SampleBuffer.Layout layout() {
            return SampleBuffer.Layout.PLANAR;
        }

        @Override
        public boolean read(SampleBlock block) {
            block.buffer().words().put(0, next);
            block.describe(next, samples, step != samples, 0);
            next += step;
            return true;
        }

        @Override
        public void close() {}
    }
}
