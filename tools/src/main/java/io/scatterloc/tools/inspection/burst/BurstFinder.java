package io.scatterloc.tools.inspection.burst;

import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.frontend.Stride;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.tools.inspection.capture.Excerpt;
import io.scatterloc.tools.inspection.capture.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Reads bursts from the front end's frames, in windows that overlap by half. It needs the right combs, and no format. */
public final class BurstFinder {
    private static final int WINDOW_FRAMES = 2048;
    private static final int SEED_STEP_FRAMES = 96;
    /** Enough to show a preamble and to solve a CRC. */
    private static final int ENOUGH_BURSTS = 40;

    private record Heard(Burst burst, double energy) {}

    private final FramePlan plan;
    private final int summed;
    private final Stride spare;
    private final List<float[]> rows = new ArrayList<>();
    private final List<Double> noisePowers = new ArrayList<>();
    private final List<Heard> bursts = new ArrayList<>();
    private double windowSeconds;
    private int filled;

    private BurstFinder(FramePlan plan, int summed) {
        this.plan = plan;
        this.summed = summed;
        spare = new Stride(plan);
    }

    /** In order of start. {@code summed} of the plan's frames make one here, so that a window holds longer packets. */
    public static List<Burst> find(Excerpt excerpt, FramePlan plan, int summed) throws IOException {
        BurstFinder finder = new BurstFinder(plan, summed);
        excerpt.frames(plan, finder::accept);
        finder.flush();
        return finder.bursts.stream()
                .map(Heard::burst)
                .sorted(Comparator.comparingDouble(Burst::startSeconds))
                .toList();
    }

    private boolean accept(FrameBlock block) {
        if (block.gapBefore()) {
            flush();
        }
        for (int s = 0; s < block.count(); s++) {
            Stride stride = block.exchange(s, spare);
            if (rows.isEmpty()) {
                windowSeconds = stride.firstSample() / plan.sampling().sampleRateHz();
            }
            for (int f = 0; f < stride.frames(); f++) {
                add(stride.groups(f), stride.noisePower(f));
            }
            block.exchange(s, stride);
        }
        return bursts.size() < ENOUGH_BURSTS;
    }

    private void add(float[] groups, double noisePower) {
        if (filled == 0) {
            rows.add(groups.clone());
            noisePowers.add(noisePower * summed);
        } else {
            plan.kernels().addScaled(rows.get(rows.size() - 1), groups, 0, plan.groupWidth(), 1, 0);
        }
        filled = (filled + 1) % summed;
        if (filled == 0 && rows.size() == WINDOW_FRAMES) {
            search();
            rows.subList(0, WINDOW_FRAMES / 2).clear();
            noisePowers.subList(0, WINDOW_FRAMES / 2).clear();
            windowSeconds += frameSeconds() * WINDOW_FRAMES / 2;
        }
    }

    private void flush() {
        if (rows.size() > SEED_STEP_FRAMES) {
            search();
        }
        rows.clear();
        noisePowers.clear();
        filled = 0;
    }

    private void search() {
        double noisePower =
                Numbers.median(noisePowers.stream().mapToDouble(each -> each).filter(each -> each > 0));
        List<float[]> series = Whitening.series(rows.toArray(float[][]::new), noisePower);
        if (series.isEmpty()) {
            return;
        }
        Separator separator = new Separator(series, rows.size());
        List<float[]> found = new ArrayList<>();
        for (int seed = SEED_STEP_FRAMES; seed < rows.size(); seed += SEED_STEP_FRAMES) {
            read(separator, seed, found).ifPresent(burst -> {
                float[] output = separator.unitOutput();
                if (found.stream().noneMatch(known -> parallel(known, output))) {
                    found.add(output);
                }
                keep(new Heard(burst, energy(output)));
            });
        }
    }

    /**
     * A packet may be read many times, and the whole and strongest reading is kept. What one comb leaks or mirrors into
     * another is a weak copy of it, whose frequency is off by the difference of the two transmitters' clocks.
     */
    private void keep(Heard heard) {
        Burst burst = heard.burst();
        if (bursts.stream()
                .noneMatch(known -> holds(known.burst(), burst)
                        && (known.energy() >= heard.energy() || !holds(burst, known.burst())))) {
            bursts.removeIf(known -> holds(burst, known.burst()));
            bursts.add(heard);
        }
    }

    /** The energy of the window's frames along a unit output, which whitening has taken out of the output itself. */
    private double energy(float[] output) {
        float[] signature = new float[2 * plan.groupWidth()];
        plan.kernels().combine(signature, rows.toArray(float[][]::new), output, 0, rows.size());
        return plan.kernels().energy(signature, 0, plan.groupWidth());
    }

    /** A burst is clear in one keying only: BPSK has no silent chip, and on-off keying no negative one. */
    private Optional<Burst> read(Separator separator, int seed, List<float[]> found) {
        for (Keying keying : Keying.values()) {
            Optional<Burst> burst = separator.settle(seed, keying, found)
                    ? ChipReader.read(separator, windowSeconds, frameSeconds())
                    : Optional.empty();
            if (burst.isPresent()) {
                return burst;
            }
        }
        return Optional.empty();
    }

    private boolean parallel(float[] one, float[] other) {
        float[] product = new float[2];
        plan.kernels().dot(one, other, 0, rows.size(), product, 0);
        return Math.hypot(product[0], product[1]) > 0.7;
    }

    /** Whether the second is the first read again, or a part of it that a window cut off in a gap. */
    private static boolean holds(Burst whole, Burst part) {
        return whole.chips().startsWith(part.chips(), (int)
                Math.round((part.startSeconds() - whole.startSeconds()) / whole.chipSeconds()));
    }

    private double frameSeconds() {
        return summed * plan.sampling().frameSeconds();
    }
}
