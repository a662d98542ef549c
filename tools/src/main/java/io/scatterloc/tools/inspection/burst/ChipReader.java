package io.scatterloc.tools.inspection.burst;

import io.scatterloc.model.framing.Keying;
import io.scatterloc.tools.inspection.capture.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    /** A longer silence must surround an on-off burst, or it may be a part of one that the window cut in a gap. */
    private static final int ON_OFF_MARGIN_CHIPS = 8;

    private static final double QUIET = 0.35;
    private static final double CLEAR = 0.55;

    private final Separator tag;
    private final float[] along;
    private final boolean onOff;
    private final double amplitude;
    private double chipFrames;
    private double origin;

    private ChipReader(Separator tag) {
        this.tag = tag;
        along = tag.along;
        onOff = tag.keying == Keying.OOK;
        double[] sizes = IntStream.range(tag.from, tag.to)
                .mapToDouble(t -> Math.abs(along[t]))
                .toArray();
        double silent = onOff ? Arrays.stream(sizes).max().orElseThrow() / 2 : 0;
        amplitude = Numbers.quantile(Arrays.stream(sizes).filter(size -> size >= silent), 0.6);
    }

    /** @param windowSeconds the time of the window's first frame */
    static Optional<Burst> read(Separator tag, double windowSeconds, double frameSeconds) {
        ChipReader reader = new ChipReader(tag);
        return reader.findClock(reader.edges()) ? reader.burst(windowSeconds, frameSeconds) : Optional.empty();
    }

    /** A frame is a mean over its time, so the two frames around an edge sum to twice its distance from their border. */
    private double[] edges() {
        return IntStream.range(tag.from + 1, tag.to - 2)
                .filter(t -> level(t) > 0 != level(t + 1) > 0)
                .mapToDouble(t -> t + 1 + Math.signum(level(t)) * (level(t) + level(t + 1)) / 2)
                .toArray();
    }

    /** A frame on a scale where the two kinds of chip are −1 and +1. */
    private double level(int frame) {
        return onOff ? 2 * along[frame] / amplitude - 1 : along[frame] / amplitude;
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
        chipFrames = Numbers.slope(numbers, edges);
        origin = meanEdge - chipFrames * meanNumber;
        double jitter = IntStream.range(0, edges.length)
                .mapToDouble(i -> Math.pow((edges[i] - origin) / chipFrames - numbers[i], 2))
                .average()
                .orElseThrow();
        return Math.sqrt(jitter) < MOST_JITTER_CHIPS;
    }

    private Optional<Burst> burst(double windowSeconds, double frameSeconds) {
        int margin = onOff ? ON_OFF_MARGIN_CHIPS : MARGIN_CHIPS;
        int first = (int) Math.round((tag.from - origin) / chipFrames);
        int end = (int) Math.round((tag.to - origin) / chipFrames);
        int firstFrame = (int) Math.floor(origin + (first - margin) * chipFrames);
        int endFrame = (int) Math.ceil(origin + (end + margin) * chipFrames);
        if (end - first < LEAST_CHIPS || firstFrame < 0 || endFrame >= along.length) {
            return Optional.empty();
        }
        double sign = onOff ? 1 : Math.signum(chip(along, first));
        StringBuilder chips = new StringBuilder();
        List<Shift.Phase> phases = new ArrayList<>();
        for (int i = first - margin; i < end + margin; i++) {
            double value = sign * chip(along, i);
            boolean inside = i >= first && i < end;
            boolean sent = inside && (onOff ? 1 - Math.abs(value - 1) : Math.abs(value)) >= CLEAR;
            if (!sent && (Math.abs(value) > QUIET || (inside && !onOff))) {
                return Optional.empty();
            }
            if (inside) {
                chips.append((onOff ? sent : value < 0) ? '1' : '0');
            }
            if (sent) {
                phases.add(phase(i, frameSeconds));
            }
        }
        if (phases.size() < LEAST_EDGES / 2
                || (onOff && (chips.charAt(0) == '0' || chips.charAt(end - first - 1) == '0'))) {
            return Optional.empty();
        }
        // A burst that starts afresh after a silence is two packets, from tags whose signatures are much alike.
        if (onOff && chips.indexOf("0".repeat(margin) + chips.substring(0, LEAST_CHIPS)) >= 0) {
            return Optional.empty();
        }
        double start = origin + first * chipFrames;
        return Optional.of(new Burst(
                windowSeconds + start * frameSeconds,
                chipFrames * frameSeconds,
                tag.keying,
                Shift.of(onOff ? bridged(phases) : phases),
                chips.toString(),
                IntStream.range(firstFrame, endFrame)
                        .mapToObj(t -> sign * along[t] / amplitude)
                        .toList(),
                (firstFrame + 0.5 - start) * frameSeconds,
                frameSeconds));
    }

    /** The tracked phase in the middle of a chip, plus what the tracking smoothed away. */
    private Shift.Phase phase(int index, double frameSeconds) {
        int frame = (int) (origin + (index + 0.5) * chipFrames);
        return new Shift.Phase(
                frame * frameSeconds, tag.radians[frame] + Math.atan(chip(tag.across, index) / chip(along, index)));
    }

    /** The tracked phase follows noise in a long gap, and may slip whole cycles there. The usual frequency bridges it. */
    private static List<Shift.Phase> bridged(List<Shift.Phase> phases) {
        double radiansPerSecond = Numbers.median(IntStream.range(1, phases.size())
                .mapToDouble(i -> (phases.get(i).radians() - phases.get(i - 1).radians())
                        / (phases.get(i).seconds() - phases.get(i - 1).seconds())));
        List<Shift.Phase> bridged = new ArrayList<>();
        Shift.Phase last = phases.get(0);
        for (Shift.Phase each : phases) {
            double expected = last.radians() + radiansPerSecond * (each.seconds() - last.seconds());
            last = new Shift.Phase(each.seconds(), Separator.unwrapped(each.radians(), expected));
            bridged.add(last);
        }
        return bridged;
    }

    /** The mean over the middle half of a chip, which its neighbours hardly reach. */
    private double chip(float[] frames, int index) {
        double from = origin + (index + 0.25) * chipFrames;
        double to = from + chipFrames / 2;
        double sum = 0;
        for (int t = (int) from; t < to; t++) {
            sum += frames[t] * (Math.min(to, t + 1) - Math.max(from, t));
        }
        return sum / (to - from) / amplitude;
    }
}
