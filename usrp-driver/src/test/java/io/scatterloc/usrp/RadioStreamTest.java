package io.scatterloc.usrp;

import static io.scatterloc.usrp.FakeRadio.CHANNELS;
import static io.scatterloc.usrp.FakeRadio.RATE_HZ;
import static io.scatterloc.usrp.FakeRadio.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every receive outcome, through the real libuhd. The fake radio refuses an untimed start, an untimed tune, a command
 * time left set and a recreated streamer, so each test that receives anything also shows that those rules are kept.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RadioStreamTest implements RadioStream.Listener {
    private static final int CAPACITY = 4096;
    private static final int GUARD = 0x5a5a5a5a;
    private static final Recovery QUICK =
            new Recovery(Duration.ofMillis(60), Duration.ofMillis(80), 2, Duration.ofMillis(20), Duration.ofMillis(80));

    private record Gap(long from, long lost, Fault cause) {}

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(CHANNELS * CAPACITY * 4 + 4)
            .order(ByteOrder.nativeOrder())
            .putInt(CHANNELS * CAPACITY * 4, GUARD);
    private final Chunk chunk = new Chunk();
    private final List<Gap> gaps = new ArrayList<>();
    private final List<String> reports = new ArrayList<>();
    private final List<RadioInfo> opened = new ArrayList<>();
    private RadioStream stream;
    private long next;
    private long received;

    @BeforeAll
    static void needsUhd() throws Exception {
        FakeRadio.require();
    }

    @AfterEach
    void closeAndCheckTheGuard() {
        stream.close();
        assertThat(buffer.getInt(CHANNELS * CAPACITY * 4)).isEqualTo(GUARD);
    }

    @Override
    public void opened(RadioInfo info) {
        opened.add(info);
    }

    @Override
    public void fault(Fault fault, String text) {
        reports.add(fault + " " + text);
    }

    private void open(String args) {
        stream = new RadioStream(config(args), QUICK, this);
    }

    private void readSome(int capacity) {
        do {
            stream.read(buffer, capacity, chunk);
        } while (chunk.samples() == 0);
    }

    /** Checks every sample against the fake's pattern; its place too, as long as time stamps can tell that. */
    private void read(int capacity, long total, boolean exact) {
        while (received < total) {
            readSome(capacity);
            assertThat(chunk.firstSample()).isEqualTo(next + chunk.lostSamples());
            assertThat(chunk.gapBefore()).isEqualTo(chunk.lostSamples() > 0);
            if (chunk.gapBefore()) {
                gaps.add(new Gap(next, chunk.lostSamples(), chunk.lossCause()));
            }
            int first = exact ? (int) (chunk.firstSample() * 8) : buffer.getInt(0);
            for (int channel = 0; channel < CHANNELS; channel++) {
                for (int i = 0; i < chunk.samples(); i++) {
                    if (buffer.getInt((channel * capacity + i) * 4) != first + 8 * i + channel) {
                        throw new AssertionError("channel " + channel + ", sample " + (chunk.firstSample() + i));
                    }
                }
            }
            next = chunk.firstSample() + chunk.samples();
            received += chunk.samples();
        }
    }

    @Test
    void fillsWholeBuffersFromShortReads() {
        open("packet=1000");
        read(CAPACITY, 1, true);
        double firstSeconds = chunk.deviceSeconds();
        for (int i = 1; i < 10; i++) {
            read(CAPACITY, received + 1, true);
            assertThat(chunk.samples()).isEqualTo(CAPACITY);
            assertThat(chunk.deviceSeconds() - firstSeconds).isCloseTo(i * CAPACITY / RATE_HZ, within(1e-12));
        }
        assertThat(gaps).isEmpty();
        assertThat(stream.streaming()).isTrue();
        assertThat(opened).hasSize(1);
    }

    @Test
    void playsACaptureInTheOrderOfTheChannelMap(@TempDir Path folder) throws Exception {
        byte[] bytes = new byte[3 * 3000 * 4];
        new Random(1).nextBytes(bytes);
        Path file = Files.write(folder.resolve("capture"), bytes);
        List<RadioConfig.Channel> map =
                List.of(new RadioConfig.Channel(2, "", 9e8), new RadioConfig.Channel(0, "", 9e8));
        String args = FakeRadio.args("channels=3,loop=1,paced=1,file=" + file);
        stream = new RadioStream(
                new RadioConfig(args, RATE_HZ, OptionalDouble.empty(), "", "", "", map, 0), QUICK, this);
        readSome(CAPACITY);
        ByteBuffer capture = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(chunk.samples()).isEqualTo(CAPACITY);
        for (int i = 0; i < CAPACITY; i++) {
            assertThat(buffer.getInt(4 * i)).isEqualTo(capture.getInt(12 * (i % 3000) + 8));
            assertThat(buffer.getInt(4 * (CAPACITY + i))).isEqualTo(capture.getInt(12 * (i % 3000)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "overflow, 3072000, OVERFLOW, ERROR_CODE_OVERFLOW",
        "drop, 1996, LOST_PACKET, Out of sequence",
        "bad, 1996, BAD_PACKET, ERROR_CODE_BAD_PACKET",
        "skip, 1, LOST_PACKET, jumped ahead",
    })
    void measuresALossToTheSampleWithoutRestarting(String kind, long lost, Fault cause, String text) {
        stream = new RadioStream(config("faults=" + kind + "@5000+" + lost), Recovery.DEFAULT, this);
        read(CAPACITY, 20_000, true);
        assertThat(gaps).containsExactly(new Gap(5000, lost, cause));
        assertThat(stream.faults(cause)).isEqualTo(1);
        assertThat(stream.lostSamples(cause)).isEqualTo(lost);
        assertThat(stream.restarts()).isZero();
        assertThat(reports).anySatisfy(report -> assertThat(report).contains(text));
    }

    @Test
    void keepsEveryGoodSampleWhereverLossesAndBufferEndsFall() {
        Random random = new Random(2);
        List<Gap> planned = new ArrayList<>();
        StringBuilder faults = new StringBuilder("faults=");
        long at = 0;
        for (int i = 0; i < 100; i++) {
            at += 1 + random.nextInt(5000);
            int kind = random.nextInt(3);
            Gap gap = new Gap(at, 1 + random.nextInt(3000), kind == 0 ? Fault.OVERFLOW : Fault.LOST_PACKET);
            faults.append(List.of("overflow", "drop", "skip").get(kind) + "@" + at + "+" + gap.lost() + ";");
            planned.add(gap);
            at += gap.lost();
        }
        open(faults.toString());
        while (next <= at) {
            read(1 + random.nextInt(CAPACITY), received + 1, true);
        }
        assertThat(gaps).isEqualTo(planned);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void playsEightChannelsOfACaptureAcrossItsSeam(int streamers, @TempDir Path folder) throws Exception {
        byte[] bytes = new byte[CHANNELS * 3001 * 4];
        new Random(3).nextBytes(bytes);
        Path file = Files.write(folder.resolve("capture"), bytes);
        stream = new RadioStream(config("loop=1,paced=1,file=" + file, streamers), Recovery.DEFAULT, this);
        readSome(CAPACITY);
        ByteBuffer capture = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(chunk.samples()).isEqualTo(CAPACITY);
        for (int n = 0; n < CHANNELS * CAPACITY; n++) {
            assertThat(buffer.getInt(4 * n))
                    .isEqualTo(capture.getInt(4 * (n % CAPACITY % 3001 * CHANNELS + n / CAPACITY)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8})
    void deliversExactlyTheSamplesThatEveryStreamerHas(int streamers) {
        Random random = new Random(streamers);
        StringBuilder faults = new StringBuilder("packet=700,faults=");
        int end = 300_000;
        BitSet lost = new BitSet();
        for (int channel : streamers == 2 ? List.of(0, 7) : List.of(0, 3, 7)) { // No two share a streamer.
            for (int at = 1 + random.nextInt(9000); at < end - 3000; at += 1 + random.nextInt(20_000)) {
                int length = 1 + random.nextInt(3000);
                String kind = List.of("overflow", "drop", "skip", "bad").get(random.nextInt(4));
                faults.append(kind + "@" + at + "+" + length + ":" + channel + ";");
                lost.set(at, at + length);
                at += length;
            }
        }
        stream = new RadioStream(config(faults.toString(), streamers), Recovery.DEFAULT, this);
        while (next <= end) {
            read(1 + random.nextInt(CAPACITY), received + 1, true);
        }
        BitSet reported = new BitSet();
        gaps.forEach(gap -> reported.set((int) gap.from(), (int) (gap.from() + gap.lost())));
        assertThat(reported).isEqualTo(lost);
        assertThat(stream.restarts()).isZero();
    }

    @Test
    void blamesEachGapOnItsOwnFaultThoughBothFallInOneBuffer() {
        stream = new RadioStream(config("faults=drop@1000+10:0;overflow@2000+20:7", 2), Recovery.DEFAULT, this);
        read(CAPACITY, 10_000, true);
        assertThat(gaps).containsExactly(new Gap(1000, 10, Fault.LOST_PACKET), new Gap(2000, 20, Fault.OVERFLOW));
    }

    @Test
    void theOtherStreamersKeepReadingWhileOneWaitsForItsRestart() {
        // The radio's buffer lasts for half of the gap, so a streamer that waited would overflow too.
        long gap = (long) (1.2 * RATE_HZ);
        Recovery patient =
                new Recovery(QUICK.startLead(), Duration.ofSeconds(5), 2, QUICK.firstBackoff(), QUICK.longestBackoff());
        stream = new RadioStream(
                config("write=0,paced=1,fifo=0.6,faults=overflow@5000+" + gap + ":7", 2), patient, this);
        while (!chunk.gapBefore()) {
            readSome(CAPACITY);
        }
        assertThat(chunk.lostSamples()).isGreaterThanOrEqualTo(gap);
        assertThat(stream.faults(Fault.OVERFLOW)).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "slip@5000:5, ALIGNMENT, 1",
        "rewind@5000+100:5, ALIGNMENT, 1",
        "timeout@5000:5, TIMEOUT, 1",
        "stall@5000:0, TIMEOUT, 1",
        "late@5000:5, LATE_START, 1",
        "error@5000:5, DEVICE_ERROR, 2"
    })
    void allStreamersStartAfreshWhenOneCannotGoOn(String fault, Fault counted, long opens) {
        stream = new RadioStream(config("faults=" + fault, 4), Recovery.DEFAULT, this);
        read(CAPACITY, 20_000, opens == 1);
        assertThat(gaps).singleElement().extracting(Gap::from).isEqualTo(5000L);
        assertThat(stream.faults(counted)).isPositive();
        assertThat(stream.opens()).isEqualTo(opens);
    }

    @Test
    void fullSocketsAreDrainedSideBySideAndDoNotCostAReopen() {
        // One after another, the eight backlogs would outlast the silence after which the radio is given up.
        Recovery patient = new Recovery(
                Duration.ofMillis(300), Duration.ofSeconds(3), 2, QUICK.firstBackoff(), QUICK.longestBackoff());
        stream = new RadioStream(config("backlog=20,backlog_s=0.02,faults=align@5000:5", 8), patient, this);
        read(CAPACITY, 20_000, false);
        assertThat(stream.opens()).as("%s", reports).isOne();
        assertThat(gaps).singleElement().extracting(Gap::from, Gap::cause).containsExactly(5000L, Fault.ALIGNMENT);
    }

    @Test
    void seesOneLostSamplePastTwoToThe32AndAfterAYear() {
        long year = (long) RATE_HZ * 86_400 * 365;
        long wrap = 1L << 32;
        open("faults=overflow@100+" + (wrap - 5000) + ";skip@" + (wrap + 9) + "+1;overflow@" + (wrap + 99) + "+" + year
                + ";skip@" + (wrap + year + 999) + "+1");
        read(CAPACITY, 20_000, true);
        assertThat(gaps).extracting(Gap::lost).containsExactly(wrap - 5000, 1L, year, 1L);
    }

    @ParameterizedTest
    @CsvSource({
        "timeout, TIMEOUT, TIMEOUT",
        "stall, OVERFLOW, TIMEOUT",
        "align, ALIGNMENT, ALIGNMENT",
        "late, TIMEOUT, LATE_START"
    })
    void restartsAStoppedStreamOnTheSameStreamer(String kind, Fault cause, Fault counted) {
        stream = new RadioStream(config("faults=" + kind + "@5000"), Recovery.DEFAULT, this);
        read(CAPACITY, 20_000, true);
        assertThat(gaps).singleElement().extracting(Gap::from, Gap::cause).containsExactly(5000L, cause);
        assertThat(stream.faults(counted)).isPositive();
        assertThat(stream.restarts()).isPositive();
        assertThat(stream.opens()).isEqualTo(1);
    }

    @Test
    void aLateFirstStartIsNoGap() {
        open("faults=late@0");
        read(CAPACITY, 5000, true);
        assertThat(stream.faults(Fault.LATE_START)).isPositive();
        assertThat(gaps).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "wedge@5000, TIMEOUT, power-cycle",
        "error@5000, DEVICE_ERROR, socket closed",
        "vanish@5000+1000, TIMEOUT, No devices found",
    })
    void reopensWhenRestartsCannotHelp(String fault, Fault cause, String text) {
        open("faults=" + fault);
        read(CAPACITY, 20_000, false);
        assertThat(gaps).singleElement().extracting(Gap::from, Gap::cause).containsExactly(5000L, cause);
        assertThat(stream.lostSamples(cause)).isEqualTo(gaps.get(0).lost()).isGreaterThan((long) (0.1 * RATE_HZ));
        assertThat(chunk.openCount()).isEqualTo(2);
        assertThat(opened).hasSize(2);
        assertThat(reports).anySatisfy(report -> assertThat(report).contains(text));
    }

    @Test
    void backsOffAndComesBackEmptyWhileTheRadioIsAway() {
        open("faults=vanish@5000+600000");
        long beganNanos = System.nanoTime(); // before the last sample, from which the silence counts
        read(CAPACITY, 5000, true);
        while (stream.faults(Fault.OPEN_FAILED) < 4) {
            stream.read(buffer, CAPACITY, chunk);
            assertThat(chunk.samples()).isZero();
        }
        assertThat(Duration.ofNanos(System.nanoTime() - beganNanos))
                .isGreaterThan(Duration.ofMillis(20 + 40 + 80 + 80));
        assertThat(stream.streaming()).isFalse();
    }

    @Test
    void neverCountsBackwardsWhenTimeStampsDo() {
        open("faults=rewind@5000+100000");
        read(CAPACITY, 20_000, false);
        assertThat(gaps).singleElement().extracting(Gap::from, Gap::cause).containsExactly(5000L, Fault.BAD_PACKET);
    }

    @Test
    void aCallerThatPausesIsNotTakenForASilentRadio() throws InterruptedException {
        stream = new RadioStream(config("faults=drop@" + CAPACITY), Recovery.DEFAULT, this);
        read(CAPACITY, CAPACITY, true);
        Thread.sleep(400);
        read(CAPACITY, 3 * CAPACITY, true);
        assertThat(stream.faults(Fault.TIMEOUT)).isZero();
        assertThat(gaps).containsExactly(new Gap(CAPACITY, 2000, Fault.LOST_PACKET));
    }

    @Test
    void resetsThePhaseOfAChannelThatIsAlreadyOnItsFrequency() {
        open("tuned=897.5e6");
        while (chunk.samples() == 0 && stream.faults(Fault.DEVICE_ERROR) == 0) {
            stream.read(buffer, CAPACITY, chunk);
        }
        assertThat(chunk.samples()).as("%s", reports).isPositive();
    }

    @Test
    void doesNotRetryWhatCannotMend() {
        open("broken=mpm");
        assertThatThrownBy(() -> readSome(CAPACITY)).hasMessageContainingAll(Uhd.version(), "compat number");
        assertThatThrownBy(() -> stream.read(buffer, CAPACITY, chunk)).isInstanceOf(UhdException.class);
        assertThat(stream.faults(Fault.OPEN_FAILED)).isZero();
    }

    @Test
    void refusesBuffersThatUhdWouldOverrun() {
        open("");
        for (ByteBuffer bad : List.of(ByteBuffer.allocate(1 << 20), buffer.asReadOnlyBuffer(), buffer.slice(0, 64))) {
            assertThatThrownBy(() -> stream.read(bad, CAPACITY, chunk)).isInstanceOf(IllegalArgumentException.class);
        }
        assertThatThrownBy(() -> stream.read(buffer, 1 << 30, chunk)).isInstanceOf(IllegalArgumentException.class);
        stream.close();
        assertThatThrownBy(() -> stream.read(buffer, CAPACITY, chunk)).isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void allocatesNothingWhileSamplesFlow(int streamers) {
        stream = new RadioStream(config("write=0", streamers), Recovery.DEFAULT, this);
        ByteBuffer[] ring = new ByteBuffer[64];
        for (int i = 0; i < ring.length; i++) {
            ring[i] = buffer.duplicate();
        }
        readSome(CAPACITY);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] workers = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("usrp-receive"))
                .mapToLong(Thread::getId)
                .toArray();
        assertThat(workers).hasSizeGreaterThanOrEqualTo(streamers - 1);
        long leastBytes = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) {
            long workersBefore =
                    Arrays.stream(threads.getThreadAllocatedBytes(workers)).sum();
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 2000; i++) {
                stream.read(ring[i % ring.length], CAPACITY, chunk);
            }
            long own = threads.getCurrentThreadAllocatedBytes() - before;
            long others =
                    Arrays.stream(threads.getThreadAllocatedBytes(workers)).sum() - workersBefore;
            leastBytes = Math.min(leastBytes, own + Math.abs(others));
        }
        assertThat(chunk.firstSample()).isEqualTo(10_000L * CAPACITY);
        assertThat(leastBytes).isZero();
    }
}
