package io.scatterloc.formats.loop;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;

/** A raw file that a transmitter loops, and the period with which its samples repeat. */
final class LoopFile {
    /** The period's transform is a direct sum, and this many samples keep it under a second. */
    static final int MOST_PERIOD_SAMPLES = 16_384;

    /** Periods may differ by this share of their power, −30 dB, which leaves room for dither in eight bits. */
    private static final double MOST_MISMATCH = 1e-3;

    /** A trial period is first tested on this many samples, so that a long file is read through only once. */
    private static final int HEAD_SAMPLES = 2 * MOST_PERIOD_SAMPLES;

    /** Integers that are read as floats give powers far outside this range, or no number at all. */
    private static final double LEAST_POWER = 1e-16;

    private static final double MOST_POWER = 1e12;

    private final ByteBuffer bytes;
    private final SampleFormat format;
    private final int samples;
    private final double energy;
    private final double headEnergy;

    /** Throws {@link BadInputException} with a reason that speaks of the file as "it". */
    LoopFile(Path path, SampleFormat format) {
        this.format = format;
        bytes = map(path);
        samples = bytes.limit() / format.sampleBytes();
        if (bytes.limit() % format.sampleBytes() != 0) {
            throw new BadInputException("its " + bytes.limit() + " bytes are no whole number of " + format.word()
                    + " samples; check file_format, and that the file has no header");
        }
        energy = energy(format, samples);
        headEnergy = energy(format, Math.min(samples, HEAD_SAMPLES));
        if (energy == 0) {
            throw new BadInputException("it holds no signal: it is empty, or all zeros");
        }
        if (!isPlausible(energy, samples)) {
            throw new BadInputException("its values make no sense as " + format.word() + "; check file_format");
        }
        int floats = Math.min(bytes.limit() / SampleFormat.CF32.sampleBytes(), HEAD_SAMPLES);
        if (format != SampleFormat.CF32 && isPlausible(energy(SampleFormat.CF32, floats), floats)) {
            throw new BadInputException("it holds floats and not " + format.word() + "; write file_format: cf32");
        }
    }

    int samples() {
        return samples;
    }

    /** The mean of the file's shortest periods, as I and Q in turn; empty if the looped file has no short period. */
    Optional<double[]> period() {
        return IntStream.rangeClosed(1, Math.min(samples, MOST_PERIOD_SAMPLES))
                .filter(length -> samples % length == 0 && headRepeats(length))
                .mapToObj(this::fold)
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** Returns an explanation if the file ends in the middle of a period. */
    Optional<String> seam() {
        return IntStream.rangeClosed(2, Math.min(samples / 2, MOST_PERIOD_SAMPLES))
                .filter(this::headRepeats)
                .limit(1)
                .filter(length -> samples % length != 0)
                .mapToObj(length -> "it repeats every " + length + " samples but holds " + samples
                        + ", so its loop has a seam; cut it to " + (samples - samples % length))
                .findFirst();
    }

    private boolean headRepeats(int lag) {
        double mismatch = 0;
        double limit = 2 * MOST_MISMATCH * headEnergy;
        for (int part = 2 * lag; part < 2 * Math.min(samples, HEAD_SAMPLES) && mismatch <= limit; part++) {
            double difference = format.get(bytes, part) - format.get(bytes, part - 2 * lag);
            mismatch += difference * difference;
        }
        return mismatch <= limit;
    }

    /** The mean period keeps the file's energy only if all periods are alike. */
    private Optional<double[]> fold(int length) {
        int periods = samples / length;
        double[] mean = new double[2 * length];
        for (int first = 0; first < 2 * samples; first += mean.length) {
            for (int part = 0; part < mean.length; part++) {
                mean[part] += format.get(bytes, first + part) / periods;
            }
        }
        double kept = 0;
        for (double value : mean) {
            kept += periods * value * value;
        }
        return kept >= (1 - MOST_MISMATCH) * energy ? Optional.of(mean) : Optional.empty();
    }

    private static boolean isPlausible(double energy, int count) {
        return energy > LEAST_POWER * count && energy < MOST_POWER * count;
    }

    private double energy(SampleFormat readAs, int count) {
        double sum = 0;
        for (int part = 0; part < 2 * count; part++) {
            double value = readAs.get(bytes, part);
            sum += value * value;
        }
        return sum;
    }

    private static ByteBuffer map(Path path) {
        if (!Files.isRegularFile(path)) {
            throw new BadInputException("there is no file " + path + "; a path starts from the site file's folder");
        }
        try (FileChannel channel = FileChannel.open(path)) {
            if (channel.size() > Integer.MAX_VALUE) {
                throw new BadInputException("it is larger than 2 GiB; name a file with fewer of its periods");
            }
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw new BadInputException("it cannot be read (" + e + ")", e);
        }
    }
}
