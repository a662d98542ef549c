package io.scatterloc.usrp;

import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Locale;

/** The CPU that receiving 8 × 61.44 MS/s costs in this library, JNA and UHD's C layer, with a radio that writes nothing. */
public final class BindingBenchmark {
    private static final double RATE_HZ = 61.44e6;
    private static final int BLOCK_SAMPLES = 76_800;
    private static final int SIGNAL_SECONDS = 60;

    private BindingBenchmark() {}

    public static void main(String[] args) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(8 * 4 * BLOCK_SAMPLES);
        Chunk chunk = new Chunk();
        try (RadioStream stream =
                new RadioStream(Fake.config("write=0", RATE_HZ), Recovery.DEFAULT, new RadioStream.Listener() {})) {
            for (int round = 0; round < 3; round++) {
                long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                long samples = 0;
                for (; samples < SIGNAL_SECONDS * RATE_HZ; samples += chunk.samples()) {
                    stream.read(buffer, BLOCK_SAMPLES, chunk);
                }
                double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before) * 1e-9;
                System.out.printf(
                        Locale.ROOT,
                        "UHD %s: %.4f CPU seconds a signal second%n",
                        Uhd.version(),
                        seconds * RATE_HZ / samples);
            }
        }
    }
}
