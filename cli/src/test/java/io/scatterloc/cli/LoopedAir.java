package io.scatterloc.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Free space around the testbed's receiver, cut down to two elements. It plays sample files and strings of chips as
 * radios and tags would, and uses no code of the product, so it knows nothing of pilots or packets.
 */
final class LoopedAir {
    static final double[] RECEIVER = {-9, 3};

    private static final double RATE_HZ = 61.44e6;
    private static final double CENTER_HZ = 897.5e6;
    private static final double SHIFT_HZ = 45e6;
    private static final double ELEMENT_SPACING_M = 0.159;
    private static final double LIGHT_M_PER_S = 299_792_458;
    private static final int ELEMENTS = 2;
    private static final int SAMPLES = 1_200_000;

    /** These are in LSB for a full-scale sample. A tag is 45 dB under the carrier. */
    private static final double CARRIER_GAIN = 3000;

    private static final double TAG_GAIN = 17;
    private static final double NOISE_RMS = 6;

    private record Tag(double[] at, String chips, double chipSeconds, double startSeconds) {}

    private final List<Tag> tags = new ArrayList<>();
    private final float[][] channels = new float[2 * ELEMENTS][2 * SAMPLES];

    /** Tags are added before the transmitters that light them. */
    void addTag(double[] at, String chips, double chipSeconds, double startSeconds) {
        tags.add(new Tag(at, chips, chipSeconds, startSeconds));
    }

    /** Loops samples, given as I and Q in turn, that repeat with this period. */
    void addTransmitter(double[] at, double[] loop, int period, double tunedHz) {
        for (int part = 0; part < loop.length; part++) {
            if (loop[part] != loop[(part + 2 * period) % loop.length]) {
                throw new AssertionError("the loop has a seam at sample " + part / 2);
            }
        }
        double[] symbol = Arrays.copyOf(loop, 2 * period);
        double mixHz = tunedHz - CENTER_HZ;
        for (int m = 0; m < ELEMENTS; m++) {
            double[] element = {RECEIVER[0] + (m - 0.5) * ELEMENT_SPACING_M, RECEIVER[1]};
            double directM = distance(at, element);
            mix(channels[m], travel(symbol, tunedHz, directM, 0, -RATE_HZ), mixHz, CARRIER_GAIN, 0, SAMPLES);
            // The carrier's highest lines lie within the backscatter channel.
            double[] leak = travel(symbol, tunedHz, directM, 0, SHIFT_HZ - RATE_HZ / 2);
            mix(channels[ELEMENTS + m], leak, mixHz - SHIFT_HZ, CARRIER_GAIN, 0, SAMPLES);
            for (Tag tag : tags) {
                double[] echo = travel(symbol, tunedHz, distance(at, tag.at()), distance(tag.at(), element), -RATE_HZ);
                for (int i = 0; i < tag.chips().length(); i++) {
                    mix(
                            channels[ELEMENTS + m],
                            echo,
                            mixHz,
                            tag.chips().charAt(i) == '0' ? TAG_GAIN : -TAG_GAIN,
                            (int) ((tag.startSeconds() + i * tag.chipSeconds()) * RATE_HZ),
                            (int) ((tag.startSeconds() + (i + 1) * tag.chipSeconds()) * RATE_HZ));
                }
            }
        }
    }

    /** Writes a SigMF recording, and returns its metadata file. */
    Path record(Path folder) throws IOException {
        Random random = new Random(1);
        ByteBuffer out = ByteBuffer.allocate(4 * channels.length * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < SAMPLES; i++) {
            for (float[] channel : channels) {
                out.putShort((short) Math.round(channel[2 * i] + NOISE_RMS * random.nextGaussian()));
                out.putShort((short) Math.round(channel[2 * i + 1] + NOISE_RMS * random.nextGaussian()));
            }
        }
        Files.write(folder.resolve("rx1.sigmf-data"), out.array());
        return Files.writeString(folder.resolve("rx1.sigmf-meta"), """
                {"global": {"core:datatype": "ci16_le", "core:sample_rate": 61440000, "core:num_channels": 4,
                            "core:version": "1.0.0"},
                 "captures": [{"core:sample_start": 0}], "annotations": []}
                """);
    }

    static double distance(double[] a, double[] b) {
        return Math.hypot(a[0] - b[0], a[1] - b[1]);
    }

    /** Delays each line above {@code lowestHz} by a path, whose second part is travelled at the shifted frequency. */
    private static double[] travel(double[] symbol, double tunedHz, double firstM, double shiftedM, double lowestHz) {
        int size = symbol.length / 2;
        double[] out = new double[symbol.length];
        for (int k = -size / 2; k < size / 2; k++) {
            double lineHz = k * RATE_HZ / size;
            double turns = ((tunedHz + lineHz) * (firstM + shiftedM) + SHIFT_HZ * shiftedM) / LIGHT_M_PER_S;
            for (int lag = 0; lag < size && lineHz > lowestHz; lag++) {
                double phase = 2 * Math.PI * ((double) k * lag / size - turns);
                double cos = Math.cos(phase) / size;
                double sin = Math.sin(phase) / size;
                for (int i = 0; i < size; i++) {
                    int to = 2 * ((i + lag) % size);
                    out[to] += symbol[2 * i] * cos - symbol[2 * i + 1] * sin;
                    out[to + 1] += symbol[2 * i] * sin + symbol[2 * i + 1] * cos;
                }
            }
        }
        return out;
    }

    private static void mix(float[] channel, double[] symbol, double hz, double gain, int from, int to) {
        double step = 2 * Math.PI * hz / RATE_HZ;
        double stepCos = Math.cos(step);
        double stepSin = Math.sin(step);
        double cos = gain * Math.cos(step * from);
        double sin = gain * Math.sin(step * from);
        for (int i = from; i < to; i++) {
            int at = 2 * i % symbol.length;
            channel[2 * i] += (float) (symbol[at] * cos - symbol[at + 1] * sin);
            channel[2 * i + 1] += (float) (symbol[at] * sin + symbol[at + 1] * cos);
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }
}
