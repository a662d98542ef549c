package io.scatterloc.model.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.IntBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SampleBufferTest {
    @Test
    void aBorrowerHasNoMemoryUntilItIsReclaimed() {
        SampleBuffer buffer = SampleBuffer.borrower(2, 3, SampleBuffer.Layout.INTERLEAVED);
        AtomicInteger returned = new AtomicInteger();
        IntBuffer pages = IntBuffer.wrap(new int[] {0, 1, 2, 3, 4, 5, 6});
        buffer.borrow(pages, 0, returned::incrementAndGet);
        buffer.borrow(pages, 1, returned::incrementAndGet);
        assertThat(buffer.words().get(buffer.index(1, 2))).isEqualTo(6);
        assertThat(buffer.bytes().capacity()).isZero();
        assertThat(returned).hasValue(1);

        buffer.reclaim();
        buffer.bytes().putInt(5 * SampleBuffer.BYTES_PER_SAMPLE, 9);
        assertThat(buffer.words().get(buffer.index(1, 2))).isEqualTo(9);
        assertThat(returned).hasValue(2);
    }
}
