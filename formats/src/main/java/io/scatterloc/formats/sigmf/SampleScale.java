package io.scatterloc.formats.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Chooses the power of two that brings wide samples to 16 bits. SigMF does not define their scale, so it is measured.
 * All channels share it, which keeps their relative gains.
 */
final class SampleScale {
    private static final int PROBES = 64;
    private static final int PROBE_ROWS = 256;
    /** A peak lands between 2^13 and 2^14, which leaves at least 6 dB for what the probes missed. */
    private static final int PEAK_EXPONENT = 13;
    /** The largest values, up to this share, may be corrupt, and must not push the signal into the lowest bits. */
    private static final double OUTLIER_SHARE = 1e-3;

    /** A value over this many times the largest of the rest, 18 dB, is taken for such an outlier. */
    private static final double MOST_CREST = 8;

    private static final double WEAK_LSB = 2;

    private SampleScale() {}

    static double choose(List<Recording> recordings, Collection<String> warnings) throws IOException {
        Datatype type = recordings.get(0).type();
        if (type.fitsSixteenBits()) {
            return 1;
        }
        List<double[]> channels = new ArrayList<>();
        for (Recording recording : recordings) {
            channels.addAll(probe(recording));
        }
        double[] all =
                channels.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
        if (all.length == 0) {
            return type.usualScale();
        }
        double limit = MOST_CREST * all[(int) ((all.length - 1) * (1 - OUTLIER_SHARE))];
        double peak = 0;
        int stepExponent = Integer.MAX_VALUE;
        for (int i = 0; i < all.length && all[i] <= limit; i++) {
            peak = all[i];
            stepExponent = Math.min(stepExponent, lowestBit(peak));
        }
        // Values that came from a 16-bit converter are multiples of one step, and are restored exactly.
        if (Math.scalb(peak, -stepExponent) <= -(double) Short.MIN_VALUE) {
            return Math.scalb(1.0, -stepExponent);
        }
        double scale = Math.scalb(1.0, PEAK_EXPONENT - Math.getExponent(peak));
        for (int channel = 0; channel < channels.size(); channel++) {
            if (Arrays.stream(channels.get(channel)).average().orElse(Double.POSITIVE_INFINITY) * scale < WEAK_LSB) {
                warnings.add("channel " + channel + " of the capture is so much weaker than the strongest that 16 bits"
                        + " add noise to it; record with more even gains");
            }
        }
        return scale;
    }

    /** For each channel, the finite magnitudes other than zero at places spread over the file. */
    private static List<double[]> probe(Recording recording) throws IOException {
        int channels = recording.channels();
        int rows = (int) Math.min(PROBE_ROWS, recording.samples());
        ByteBuffer bytes = ByteBuffer.allocate(rows * recording.rowBytes())
                .order(recording.type().order());
        double[][] found = new double[channels][2 * rows * PROBES];
        for (int probe = 0; probe < PROBES; probe++) {
            recording.read((recording.samples() - rows) * probe / (PROBES - 1), rows, bytes, 0);
            for (int i = 0; i < 2 * rows * channels; i++) {
                int row = probe * rows + i / (2 * channels);
                found[i / 2 % channels][2 * row + i % 2] =
                        Math.abs(recording.type().component(bytes, i));
            }
        }
        return Arrays.stream(found)
                .map(each -> Arrays.stream(each)
                        .filter(v -> v >= Double.MIN_NORMAL && Double.isFinite(v))
                        .toArray())
                .toList();
    }

    /** The exponent of the largest power of two that divides a value. */
    static int lowestBit(double value) {
        return Math.getExponent(value) - 52 + Long.numberOfTrailingZeros(Double.doubleToLongBits(value) | 1L << 52);
    }
}
