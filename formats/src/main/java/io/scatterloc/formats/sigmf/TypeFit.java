package io.scatterloc.formats.sigmf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds the sample type that explains a recording's bytes best, by minimum description length. Read with the right
 * type, each channel is roughly Gaussian, and a value v takes log2(σ √(2π) / step) + v² / (2 σ² ln 2) bits to describe,
 * where step is the distance to the next possible value. Read with a wrong type, the bytes look random, or worse.
 */
final class TypeFit {
    private static final int PROBES = 16;
    private static final int PROBE_VALUES = 2048;

    private static final int LEAST_BYTES = 8192;

    /** Another type must save this much. One of half the width saves 0.3 if the signal's rms is a third of full scale. */
    private static final double MARGIN_BITS_PER_BYTE = 0.3;

    /** A value that the Gaussian does not explain is spelled out in full, after a mark of this length. */
    private static final double ESCAPE_BITS = 6;

    /** Nine in ten Gaussian values lie within this many σ, and spikes do not move that quantile. */
    private static final double NINE_IN_TEN_SIGMAS = 1.645;

    private TypeFit() {}

    /** Returns the stated type unless another is clearly better. */
    static Datatype best(Recording recording) throws IOException {
        Datatype stated = recording.type();
        ByteBuffer bytes = probe(recording);
        if (bytes.limit() < LEAST_BYTES || isSaturated(bytes, stated) || isConstant(bytes)) {
            return stated;
        }
        record Fit(Datatype type, double bitsPerByte) {}
        double limit = Math.min(Byte.SIZE, bitsPerByte(bytes, stated, recording.channels())) - MARGIN_BITS_PER_BYTE;
        return Datatype.all().stream()
                .map(type -> new Fit(type, bitsPerByte(bytes, type, recording.channels())))
                .filter(fit -> fit.bitsPerByte < limit)
                .min(Comparator.comparingDouble(Fit::bitsPerByte))
                .map(Fit::type)
                .orElse(stated);
    }

    /** Joins pieces that start on a row's edge in every type. Silence is left out, since zeros fit every type. */
    private static ByteBuffer probe(Recording recording) throws IOException {
        int group = Datatype.WIDEST_BYTES / recording.type().sampleBytes();
        long groups = recording.samples() / group;
        int length = (int)
                Math.min(groups / PROBES, Math.max(1, PROBE_VALUES / Datatype.WIDEST_BYTES / recording.channels()));
        int groupBytes = Datatype.WIDEST_BYTES * recording.channels();
        ByteBuffer piece = ByteBuffer.allocate(length * groupBytes);
        ByteBuffer all = ByteBuffer.allocate(PROBES * piece.capacity());
        for (int probe = 0; probe < PROBES; probe++) {
            recording.read(groups * probe / PROBES * group, length * group, piece, 0);
            for (int at = 0; at < piece.capacity(); at += groupBytes) {
                if (IntStream.range(at, at + groupBytes).anyMatch(i -> piece.get(i) != 0)) {
                    all.put(piece.array(), at, groupBytes);
                }
            }
        }
        return all.flip();
    }

    /** Heavy clipping is not Gaussian, and the rails of 16 bits are small numbers in the other byte order. */
    private static boolean isSaturated(ByteBuffer bytes, Datatype type) {
        int values = bytes.order(type.order()).limit() / Short.BYTES;
        return type.kind() == Datatype.Kind.I16
                && IntStream.range(0, values)
                                .filter(i -> type.component(bytes, i) >= Short.MAX_VALUE - 15)
                                .count()
                        > values / 20;
    }

    private static boolean isConstant(ByteBuffer bytes) {
        return IntStream.range(Datatype.WIDEST_BYTES, bytes.limit())
                .allMatch(i -> bytes.get(i) == bytes.get(i - Datatype.WIDEST_BYTES));
    }

    private static double bitsPerByte(ByteBuffer bytes, Datatype type, int channels) {
        bytes.order(type.order());
        double[] magnitudes = new double[2 * (bytes.limit() / type.sampleBytes() / channels)];
        double bits = 0;
        for (int channel = 0; channel < channels; channel++) {
            for (int i = 0; i < magnitudes.length; i++) {
                double value = type.component(bytes, 2 * (i / 2 * channels + channel) + i % 2);
                magnitudes[i] = Double.isFinite(value) ? Math.abs(value) : Double.POSITIVE_INFINITY;
            }
            bits += bits(magnitudes, type);
        }
        return bits / bytes.limit();
    }

    private static double bits(double[] magnitudes, Datatype type) {
        Arrays.sort(magnitudes);
        double spelledOut = Byte.SIZE * type.sampleBytes() / 2.0 + ESCAPE_BITS;
        // A stretch of NaN in a file of floats says nothing of the others' size.
        int finite = (int) Arrays.stream(magnitudes).filter(Double::isFinite).count();
        double sigma = magnitudes[(int) (0.9 * Math.max(0, finite - 1))] / NINE_IN_TEN_SIGMAS;
        // A converter with fewer bits than the type leaves all values multiples of one power of two.
        double commonStep = Arrays.stream(magnitudes)
                .filter(v -> v >= Double.MIN_NORMAL && Double.isFinite(v))
                .map(v -> Math.scalb(1.0, SampleScale.lowestBit(v)))
                .min()
                .orElse(1);
        double sum = 0;
        for (double v : magnitudes) {
            double step = Math.max(commonStep, type.step(v == 0 ? sigma : v));
            double width = Math.max(sigma, step / 2);
            double nats = Math.log(width / step * Math.sqrt(2 * Math.PI)) + v / width * (v / width) / 2;
            // No signal is this small, but small integers and reversed floats are, when they are read as floats.
            boolean plausible = v == 0 || v >= Float.MIN_NORMAL;
            sum += plausible && nats / Math.log(2) < spelledOut ? nats / Math.log(2) : spelledOut;
        }
        return sum;
    }
}
