package io.scatterloc.model.air;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;

/** The complex value that a transmitter puts on each of its tones. */
public final class Pilots {
    private final double[] phaseRadians;

    /** The Zadoff-Chu sequence exp(−jπ · root · n(n + N mod 2) / N). */
    public Pilots(Waveform waveform, Transmitter transmitter) {
        int count = waveform.subcarriers();
        phaseRadians = new double[count];
        for (int n = 0; n < count; n++) {
            long halfTurns = (long) transmitter.pilotRoot() * n * (n + count % 2) % (2L * count);
            phaseRadians[n] = -Math.PI * halfTurns / count;
        }
    }

    public double re(int tone) {
        return Math.cos(phaseRadians[tone]);
    }

    public double im(int tone) {
        return Math.sin(phaseRadians[tone]);
    }
}
