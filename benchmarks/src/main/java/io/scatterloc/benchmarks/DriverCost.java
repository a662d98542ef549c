package io.scatterloc.benchmarks;

import com.sun.management.ThreadMXBean;
import io.scatterloc.usrp.Chunk;
import io.scatterloc.usrp.Fault;
import io.scatterloc.usrp.RadioConfig;
import io.scatterloc.usrp.RadioStream;
import io.scatterloc.usrp.Recovery;
import io.scatterloc.usrp.Uhd;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What the binding costs at 8 × 61.44 MS/s: the Java loop, JNA and UHD's C wrapper, over a fake radio that stamps
 * packets but writes no samples. A real radio's network and conversion work comes on top.
 */
public final class DriverCost {
    private static final double RATE_HZ = 61.44e6;
    private static final int CHANNELS = 8;
    private static final int PACKET_SAMPLES = 1996;
    private static final int CHUNK_SAMPLES = 61_440;
    private static final int ROUND_SECONDS = 10;
    private static final int WARM_UP_ROUNDS = 3;
    private static final int ROUNDS = 9;

    private DriverCost() {}

    public static void main(String[] args) {
        List<RadioConfig.Channel> channels = IntStream.range(0, CHANNELS)
                .mapToObj(i -> new RadioConfig.Channel(i, "", 915e6))
                .toList();
        RadioConfig config = new RadioConfig(
                "type=scatterloc_fake,write=0,packet=" + PACKET_SAMPLES,
                RATE_HZ,
                OptionalDouble.empty(),
                "",
                "",
                "",
                channels,
                0);
        RadioStream.Listener failOnFault = new RadioStream.Listener() {
            @Override
            public void fault(Fault fault, String text) {
                throw new IllegalStateException(fault + ": " + text);
            }
        };
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        ByteBuffer buffer = ByteBuffer.allocateDirect(CHANNELS * CHUNK_SAMPLES * 4);
        Chunk chunk = new Chunk();
        double[] cores = new double[ROUNDS];
        long allocatedBytes = 0;
        try (RadioStream stream = new RadioStream(config, Recovery.DEFAULT, failOnFault)) {
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                long cpuNanos = threads.getCurrentThreadCpuTime();
                long bytes = threads.getCurrentThreadAllocatedBytes();
                for (long samples = 0; samples < ROUND_SECONDS * RATE_HZ; samples += chunk.samples()) {
                    stream.read(buffer, CHUNK_SAMPLES, chunk);
                }
                if (round >= 0) {
                    allocatedBytes += threads.getCurrentThreadAllocatedBytes() - bytes;
                    cores[round] = (threads.getCurrentThreadCpuTime() - cpuNanos) * 1e-9 / ROUND_SECONDS;
                }
            }
        }
        Arrays.sort(cores);
        System.out.printf(
                Locale.ROOT,
                "UHD %s, 8 x 61.44 MS/s: %.2f%% of a core (%.2f to %.2f), %.0f ns a packet, %d bytes allocated in %d s of signal%n",
                Uhd.version(),
                100 * cores[ROUNDS / 2],
                100 * cores[0],
                100 * cores[ROUNDS - 1],
                cores[ROUNDS / 2] * 1e9 * PACKET_SAMPLES / RATE_HZ,
                allocatedBytes,
                ROUNDS * ROUND_SECONDS);
    }
}
