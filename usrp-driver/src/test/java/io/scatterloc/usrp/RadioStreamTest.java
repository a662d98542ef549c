package io.scatterloc.usrp;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class RadioStreamTest {
    private static final int CAPACITY = 3001;
    private static final Recovery QUICK =
            new Recovery(Duration.ofMillis(40), Duration.ofMillis(60), 2, Duration.ofMillis(10), Duration.ofMillis(40));

    /** With a guard word after the last channel. */
    private final ByteBuffer buffer =
            ByteBuffer.allocateDirect(4 * (8 * CAPACITY + 1)).order(ByteOrder.nativeOrder());

    private final Chunk chunk = new Chunk();
    private final List<String> texts = new ArrayList<>();

    @BeforeAll
    static void requireUhd() throws Exception {
        Fake.require();
    }

    private RadioStream stream(String args) {
        return new RadioStream(Fake.config(args), QUICK, new RadioStream.Listener() {
            @Override
            public void fault(Fault fault, String text) {
                texts.add(text);
            }
        });
    }

    /** Sample n of the radio's channel c is the word 8n + c. Returns the samples before the first gap. */
    private long readAndCheck(RadioStream stream, long wanted) {
        long received = 0;
        long next = 0;
        long beforeGap = -1;
        while (received < wanted) {
            stream.read(buffer, CAPACITY, chunk);
            if (chunk.samples() == 0) {
                continue;
            }
            assertThat(chunk.firstSample()).isEqualTo(next + chunk.lostSamples());
            beforeGap = beforeGap < 0 && chunk.gapBefore() ? received : beforeGap;
            // Over a reopen the host's clock measures the gap, so the count is only close.
            int first = chunk.openCount() == 1 ? 8 * (int) chunk.firstSample() : buffer.getInt(0) - 7;
            int wrong = 0;
            for (int i = 0; i < 8 * chunk.samples(); i++) {
                wrong += buffer.getInt(4 * (i % 8 * CAPACITY + i / 8)) == first + i / 8 * 8 + 7 - i % 8 ? 0 : 1;
            }
            assertThat(wrong).isZero();
            assertThat(buffer.getInt(4 * 8 * CAPACITY)).isZero();
            next = chunk.firstSample() + chunk.samples();
            received += chunk.samples();
        }
        return beforeGap;
    }

    @Test
    void shortReadsAreJoinedAndEachChannelLandsInItsPlace() {
        try (RadioStream stream = stream("packet=97")) {
            assertThat(readAndCheck(stream, 20_000)).isEqualTo(-1);
            assertThat(chunk.samples()).isEqualTo(CAPACITY);
            assertThat(texts).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"overflow, OVERFLOW", "drop, LOST_PACKET", "bad, BAD_PACKET", "skip, LOST_PACKET"})
    void aLossIsMeasuredFromTheTimeStampsAndCostsNoGoodSample(String kind, Fault fault) {
        try (RadioStream stream = stream("faults=" + kind + "@7000+1234")) {
            assertThat(readAndCheck(stream, 20_000)).isEqualTo(7000);
            assertThat(stream.faults(fault)).isEqualTo(1);
            assertThat(stream.lostSamples(fault)).isEqualTo(1234);
            assertThat(stream.restarts()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"timeout, TIMEOUT", "stall, OVERFLOW", "align, ALIGNMENT", "late, LATE_START"})
    void aStreamThatStopsIsRestartedWithoutReopening(String kind, Fault fault) {
        try (RadioStream stream = stream("faults=" + kind + "@7000")) {
            assertThat(readAndCheck(stream, 20_000)).isEqualTo(7000);
            assertThat(stream.faults(fault)).isPositive();
            assertThat(stream.restarts()).isPositive();
            assertThat(stream.opens()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"wedge@7000", "error@7000", "vanish@7000+200"})
    void aRadioThatRestartsCannotMendIsReopened(String fault) {
        try (RadioStream stream = stream("faults=" + fault)) {
            assertThat(readAndCheck(stream, 20_000)).isBetween(7000L - CAPACITY, 7000L);
            assertThat(stream.opens()).isEqualTo(2);
            assertThat(stream.streaming()).isTrue();
            assertThat(texts).isNotEmpty().noneMatch(String::isBlank);
        }
    }

    @Test
    void theCountIsExactPastTwoToThe32Samples() {
        try (RadioStream stream = stream("faults=overflow@7000+4294950000")) {
            readAndCheck(stream, 40_000);
            assertThat(chunk.firstSample()).isGreaterThan(1L << 32);
            assertThat(stream.lostSamples(Fault.OVERFLOW)).isEqualTo(4_294_950_000L);
        }
    }

    @Test
    void readingAllocatesNothing() {
        try (RadioStream stream = stream("packet=1996")) {
            readAndCheck(stream, 100_000);
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = thread.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 2000; i++) {
                stream.read(buffer, CAPACITY, chunk);
            }
            assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
        }
    }
}
