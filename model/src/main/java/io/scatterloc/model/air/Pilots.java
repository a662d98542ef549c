package io.scatterloc.model.air;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Transmitter.Pilot;
import io.scatterloc.model.site.Waveform;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The complex value that a transmitter puts on each of its tones: 0 on an unused one. The used ones have a mean power of 1.
 *
 * <p>The receiver takes each pilot's phase out of its tone, and leaves its {@link #amplitude} in. The noise then stays
 * white, and every sum over tones weighs them by their strength.
 */
public final class Pilots {
    /** Pilots whose powers differ by less than this ratio, 0.4 dB, count as equal, as those of a rounded table do. */
    private static final double EQUAL_RATIO = 1.1;

    /** A tone 60 dB under the strongest is below any transmitter's own distortion, and counts as unused. */
    private static final double UNUSED_SHARE = 1e-6;

    /** Pilots within this ratio of each other, 20 dB, always leave enough strong tones. */
    private static final double SAFE_RATIO = 100;

    /** The power must be spread as if over this share of the tones. Rayleigh amplitudes give a half. */
    private static final double LEAST_SPREAD = 0.2;

    /** Under this {@link #neighbourShare}, noise would too often pass for the carrier. Rayleigh amplitudes give π/4. */
    private static final double LEAST_NEIGHBOUR_SHARE = 0.4;

    private final boolean equal;
    private final double[] re;
    private final double[] im;

    /** The transmitter's table, or else the Zadoff-Chu sequence exp(−jπ · root · n(n + N mod 2) / N). */
    public Pilots(Waveform waveform, Transmitter transmitter) {
        this(waveform.subcarriers(), transmitter.pilotRoot(), transmitter.pilots());
    }

    private Pilots(int count, int root, List<Pilot> table) {
        re = new double[count];
        im = new double[count];
        if (table.isEmpty()) {
            equal = true;
            for (int n = 0; n < count; n++) {
                long halfTurns = (long) root * n * (n + count % 2) % (2L * count);
                re[n] = Math.cos(-Math.PI * halfTurns / count);
                im[n] = Math.sin(-Math.PI * halfTurns / count);
            }
            return;
        }
        double unused = UNUSED_SHARE * usedPowers(table, 0).getMax();
        DoubleSummaryStatistics powers = usedPowers(table, unused);
        equal = powers.getMax() <= EQUAL_RATIO * powers.getMin();
        double scale = 1 / Math.sqrt(powers.getAverage());
        for (int n = 0; n < count; n++) {
            if (powers.getCount() > 0 && table.get(n).power() > unused) {
                re[n] = scale * table.get(n).re();
                im[n] = scale * table.get(n).im();
            }
        }
    }

    /** The reason why the receiver cannot work with a table, if there is one. */
    public static Optional<String> flaw(List<Pilot> table) {
        Pilots pilots = new Pilots(table.size(), 0, table);
        long neighbours = IntStream.range(1, table.size())
                .filter(n -> pilots.used(n - 1) && pilots.used(n))
                .count();
        if (neighbours < Math.max(3, table.size() / 2)) {
            return Optional.of("too many tones are unused: at least half must be used together with the next");
        }
        DoubleSummaryStatistics powers = usedPowers(table, 0);
        double squares = table.stream()
                .mapToDouble(pilot -> pilot.power() * pilot.power())
                .sum();
        boolean sparse = powers.getSum() * powers.getSum() < LEAST_SPREAD * table.size() * squares
                || pilots.neighbourShare() < LEAST_NEIGHBOUR_SHARE;
        return sparse && powers.getMax() > SAFE_RATIO * powers.getMin()
                ? Optional.of("too few tones carry the power: the strong ones must be a fifth of all, with neighbours")
                : Optional.empty();
    }

    private static DoubleSummaryStatistics usedPowers(List<Pilot> table, double above) {
        return table.stream()
                .mapToDouble(Pilot::power)
                .filter(power -> power > above)
                .summaryStatistics();
    }

    public double re(int tone) {
        return re[tone];
    }

    public double im(int tone) {
        return im[tone];
    }

    public boolean used(int tone) {
        return re[tone] != 0 || im[tone] != 0;
    }

    public int[] usedTones() {
        return IntStream.range(0, re.length).filter(this::used).toArray();
    }

    /** Whether all used tones have one strength. */
    public boolean equal() {
        return equal;
    }

    /** What is left of the pilot in a received tone: its size, which is exactly 1 if all are equal, and 0 if unused. */
    public double amplitude(int tone) {
        return equal && used(tone) ? 1 : Math.hypot(re[tone], im[tone]);
    }

    /** Σ a[n] · a[n + 1] / Σ a[n]² over the amplitudes: how well neighbouring tones of a single path correlate. */
    public double neighbourShare() {
        return IntStream.range(1, re.length)
                        .mapToDouble(n -> amplitude(n - 1) * amplitude(n))
                        .sum()
                / usedTones().length;
    }

    /** 1 / |pilot|², by which dividing by it multiplies the noise's power; 0 for an unused tone, which is left out. */
    public double noiseGain(int tone) {
        return used(tone) ? 1 / (re[tone] * re[tone] + im[tone] * im[tone]) : 0;
    }

    /** From 0 to 1: how nearly another's pilots, with these taken out, look like a plain delay and so like the right ones. */
    public double likeness(Pilots other) {
        double sumRe = 0;
        double sumIm = 0;
        double energy = 0;
        double lastRe = 0;
        double lastIm = 0;
        for (int n = 0; n < re.length; n++) {
            double ratioRe = amplitude(n) * noiseGain(n) * (other.re[n] * re[n] + other.im[n] * im[n]);
            double ratioIm = amplitude(n) * noiseGain(n) * (other.im[n] * re[n] - other.re[n] * im[n]);
            sumRe += lastRe * ratioRe + lastIm * ratioIm;
            sumIm += lastRe * ratioIm - lastIm * ratioRe;
            energy += ratioRe * ratioRe + ratioIm * ratioIm;
            lastRe = ratioRe;
            lastIm = ratioIm;
        }
        return energy == 0 ? 0 : Math.hypot(sumRe, sumIm) / (energy * neighbourShare());
    }
}
