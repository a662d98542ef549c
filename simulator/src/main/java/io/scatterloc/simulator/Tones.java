package io.scatterloc.simulator;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;

/** Evenly spaced frequencies: tone n lies at {@code firstHz + n · stepHz}. */
record Tones(double firstHz, double stepHz, int count) {
    /** A transmitter's comb, relative to the centre frequency. */
    static Tones of(Waveform waveform, Transmitter transmitter) {
        return new Tones(waveform.toneHz(transmitter, 0), waveform.spacingHz(), waveform.subcarriers());
    }

    double hz(int tone) {
        return firstHz + tone * stepHz;
    }

    Tones shifted(double byHz) {
        return new Tones(firstHz + byHz, stepHz, count);
    }

    /** The tones as a clock with this fractional error makes them. */
    Tones clocked(double clockError) {
        return new Tones(firstHz * (1 + clockError), stepHz * (1 + clockError), count);
    }

    Tones mirrored(double aboutHz) {
        return new Tones(2 * aboutHz - firstHz, -stepHz, count);
    }
}
