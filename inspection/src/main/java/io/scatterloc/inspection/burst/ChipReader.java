package io.scatterloc.inspection.burst;

import io.scatterloc.inspection.capture.Numbers;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the chip clock of a separated burst and reads its chips. Only a burst in which every chip is clear is kept. */
final class ChipReader {
    private static final int LEAST_EDGES = 8;
    private static final int LEAST_CHIPS = 16;
    private static final double LEAST_CHIP_FRAMES = 1.9;
    /** Edges that have nothing to do with the clock miss it by 0.29 chips rms. */
    private static final double MOST_JITTER_CHIPS = 0.12;

    private static final int MARGIN_CHIPS = 3;
    private static final double QUIET = 0.35;
    private static final double CLEAR = 0.55;

    private final float[] along;
    private final double amplitude;
    private double chipFrames;
    private double origin;

    private ChipReader(float[] along, int from, int to) {
        this.along = along;
        amplitude = Numbers.quantile(IntStream.range(from, to).mapToDouble(t -> Math.abs(along[t])), 0.6);
    }

    /** @param windowSeconds the time of the window's first frame */
    static Optional<Burst> read(Separator tag, double windowSeconds, double frameSeconds) {
        ChipReader reader = new ChipReader(tag.along, tag.from, tag.to);
        if (!reader.findClock(reader.edges(tag.from, tag.to))) {
            return Optional.empty();
        }
        double offsetHz = tag.radiansPerFrame / (2 * Math.PI * frameSeconds);
        return reader.burst(tag.from, tag.to, windowSeconds, frameSeconds, offsetHz);
    }

    /** A frame is a mean over its time, so the two frames around an edge sum to twice its distance from their border. */
    private double[] edges(int from, int to) {
        return IntStream.range(from + 1, to - 2)
                .filter(t -> along[t] > 0 != along[t + 1] > 0)
                .mapToDouble(t -> t + 1 + Math.signum(along[t]) * (along[t] + along[t + 1]) / (2 * amplitude))
                .toArray();
    }

    /** The shortest runs are one chip. Each edge is then numbered, and a line is fitted through them all. */
    private boolean findClock(double[] edges) {
        if (edges.length < LEAST_EDGES) {
            return false;
        }
        double[] runs = IntStream.range(1, edges.length)
                .mapToDouble(i -> edges[i] - edges[i - 1])
                .toArray();
        double shortRun = Numbers.quantile(Arrays.stream(runs), 0.15);
        double rough = Arrays.stream(runs)
                .filter(run -> run < 1.5 * shortRun)
                .average()
                .orElse(0);
        if (rough < LEAST_CHIP_FRAMES) {
            return false;
        }
        double[] numbers = new double[edges.length];
        for (int i = 1; i < edges.length; i++) {
            numbers[i] = numbers[i - 1] + Math.rint(runs[i - 1] / rough);
        }
        double meanNumber = Arrays.stream(numbers).average().orElseThrow();
        double meanEdge = Arrays.stream(edges).average().orElseThrow();
        chipFrames = IntStream.range(0, edges.length)
                        .mapToDouble(i -> (numbers[i] - meanNumber) * edges[i])
                        .sum()
                / Arrays.stream(numbers).map(n -> Math.pow(n - meanNumber, 2)).sum();
        origin = meanEdge - chipFrames * meanNumber;
        double jitter = IntStream.range(0, edges.length)
                .mapToDouble(i -> Math.pow((edges[i] - origin) / chipFrames - numbers[i], 2))
                .average()
                .orElseThrow();
        return Math.sqrt(jitter) < MOST_JITTER_CHIPS;
    }

    private Optional<Burst> burst(int from, int to, double windowSeconds, double frameSeconds, double offsetHz) {
        int first = (int) Math.round((from - origin) / chipFrames);
        int end = (int) Math.round((to - origin) / chipFrames);
        int firstFrame = (int) Math.floor(origin + (first - MARGIN_CHIPS) * chipFrames);
        int endFrame = (int) Math.ceil(origin + (end + MARGIN_CHIPS) * chipFrames);
        if (end - first < LEAST_CHIPS || firstFrame < 0 || endFrame >= along.length) {
            return Optional.empty();
        }
        double sign = Math.signum(chip(first));
        StringBuilder chips = new StringBuilder();
        for (int i = first - MARGIN_CHIPS; i < end + MARGIN_CHIPS; i++) {
            double value = sign * chip(i);
            boolean inside = i >= first && i < end;
            if (inside ? Math.abs(value) < CLEAR : Math.abs(value) > QUIET) {
                return Optional.empty();
            }
            chips.append(inside ? value > 0 ? "0" : "1" : "");
        }
        double start = origin + first * chipFrames;
        return Optional.of(new Burst(
                windowSeconds + start * frameSeconds,
                chipFrames * frameSeconds,
                offsetHz,
                chips.toString(),
                IntStream.range(firstFrame, endFrame)
                        .mapToObj(t -> sign * along[t] / amplitude)
                        .toList(),
                (firstFrame + 0.5 - start) * frameSeconds,
                frameSeconds));
    }

    /** The mean over the middle half of a chip, which its neighbours hardly reach. */
    private double chip(int index) {
        double from = origin + (index + 0.25) * chipFrames;
        double to = from + chipFrames / 2;
        double sum = 0;
        for (int t = (int) from; t < to; t++) {
            sum += along[t] * (Math.min(to, t + 1) - Math.max(from, t));
        }
        return sum / (to - from) / amplitude;
    }
}
