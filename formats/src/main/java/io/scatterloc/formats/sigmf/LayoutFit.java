package io.scatterloc.formats.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Tells interleaved channels from channels that follow one another. Carrier channels are far louder than backscatter
 * channels. So in an interleaved file the level depends on the place in a row, and otherwise on the place in the file.
 */
final class LayoutFit {
    private static final int PROBES_PER_PART = 8;
    private static final int PROBE_ROWS = 16;

    /** This is the standard deviation of the levels if the two bands differ by 6 dB. */
    private static final double LEAST_SPREAD_DB = 3;

    /** One spread explains the levels if it is this many times the other. */
    private static final double DOMINANCE = 3;

    enum Layout {
        INTERLEAVED,
        /** All of the first channel, then all of the second, and so on. */
        WHOLE_CHANNELS,
        /** The level jumps on all channels at once, as it does if a block of each channel follows a block of the last. */
        BLOCKS
    }

    private LayoutFit() {}

    /** @param type that of the samples, which need not be the stated one */
    static Layout of(Recording recording, Datatype type) throws IOException {
        int channels = recording.channels();
        int rows = PROBE_ROWS * Datatype.WIDEST_BYTES / recording.type().sampleBytes();
        long stride = recording.samples() / rows / channels / PROBES_PER_PART;
        if (channels < 2 || stride < 2) {
            return Layout.INTERLEAVED;
        }
        ByteBuffer bytes = ByteBuffer.allocate(rows * recording.rowBytes()).order(type.order());
        double[][] levelsDb = new double[channels * PROBES_PER_PART][];
        // Evenly spaced probes could all fall on the same channel's blocks.
        Random jitter = new Random(0);
        for (int probe = 0; probe < levelsDb.length; probe++) {
            long place = recording.samples() / rows * probe / levelsDb.length + jitter.nextLong(1, stride);
            recording.read(place * rows, rows, bytes, 0);
            levelsDb[probe] = IntStream.range(0, channels)
                    .mapToDouble(channel -> levelDb(bytes, type, channel, channels))
                    .toArray();
        }
        double[] probes = Arrays.stream(levelsDb).mapToDouble(LayoutFit::mean).toArray();
        double[] columns = IntStream.range(0, channels)
                .mapToDouble(c ->
                        mean(Arrays.stream(levelsDb).mapToDouble(row -> row[c]).toArray()))
                .toArray();
        // Silence or NaN makes a spread NaN, which fails this test.
        if (!(spread(probes) > Math.max(LEAST_SPREAD_DB, DOMINANCE * spread(columns)))) {
            return Layout.INTERLEAVED;
        }
        double withinParts = mean(IntStream.range(0, channels)
                .mapToDouble(part ->
                        spread(Arrays.copyOfRange(probes, part * PROBES_PER_PART, (part + 1) * PROBES_PER_PART)))
                .toArray());
        return spread(probes) > DOMINANCE * withinParts ? Layout.WHOLE_CHANNELS : Layout.BLOCKS;
    }

    private static double levelDb(ByteBuffer bytes, Datatype type, int channel, int channels) {
        double energy = 0;
        for (int n = channel; n < bytes.capacity() / type.sampleBytes(); n += channels) {
            energy += Math.pow(type.component(bytes, 2 * n), 2) + Math.pow(type.component(bytes, 2 * n + 1), 2);
        }
        return 10 * Math.log10(energy);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double spread(double[] values) {
        double mean = mean(values);
        return Math.sqrt(
                mean(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray()));
    }
}
