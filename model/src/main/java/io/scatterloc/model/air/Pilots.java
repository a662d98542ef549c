package io.scatterloc.model.air;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.stream.IntStream;

/**
 * The complex value that a transmitter puts on each of its tones: 0 on an unused one. They are scaled so that dividing by
 * them leaves the noise of the used tones as it was, on average.
 */
public final class Pilots {
    private final double[] re;
    private final double[] im;

    /** The transmitter's table, or else the Zadoff-Chu sequence exp(−jπ · root · n(n + N mod 2) / N). */
    public Pilots(Waveform waveform, Transmitter transmitter) {
        int count = waveform.subcarriers();
        re = new double[count];
        im = new double[count];
        if (transmitter.pilots().isEmpty()) {
            for (int n = 0; n < count; n++) {
                long halfTurns = (long) transmitter.pilotRoot() * n * (n + count % 2) % (2L * count);
                re[n] = Math.cos(-Math.PI * halfTurns / count);
                im[n] = Math.sin(-Math.PI * halfTurns / count);
            }
            return;
        }
        double scale = Math.sqrt(transmitter.pilots().stream()
                .filter(pilot -> pilot.power() > 0)
                .mapToDouble(pilot -> 1 / pilot.power())
                .average()
                .orElse(1));
        for (int n = 0; n < count; n++) {
            re[n] = scale * transmitter.pilots().get(n).re();
            im[n] = scale * transmitter.pilots().get(n).im();
        }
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

    /** Pairs of used tones that lie next to each other. */
    public int neighbours() {
        return (int) IntStream.range(1, re.length)
                .filter(n -> used(n - 1) && used(n))
                .count();
    }

    /** 1 / |pilot|², by which dividing by it multiplies the noise's power; 0 for an unused tone, which is left out. */
    public double noiseGain(int tone) {
        return used(tone) ? 1 / (re[tone] * re[tone] + im[tone] * im[tone]) : 0;
    }

    /** From 0 to 1: how nearly another's pilots, divided by these, look like a plain delay and so like the right ones. */
    public double likeness(Pilots other) {
        double sumRe = 0;
        double sumIm = 0;
        double energy = 0;
        double lastRe = 0;
        double lastIm = 0;
        for (int n = 0; n < re.length; n++) {
            double ratioRe = noiseGain(n) * (other.re[n] * re[n] + other.im[n] * im[n]);
            double ratioIm = noiseGain(n) * (other.im[n] * re[n] - other.re[n] * im[n]);
            sumRe += lastRe * ratioRe + lastIm * ratioIm;
            sumIm += lastRe * ratioIm - lastIm * ratioRe;
            energy += ratioRe * ratioRe + ratioIm * ratioIm;
            lastRe = ratioRe;
            lastIm = ratioIm;
        }
        return energy == 0 ? 0 : Math.hypot(sumRe, sumIm) / (energy * neighbours() / usedTones().length);
    }
}
