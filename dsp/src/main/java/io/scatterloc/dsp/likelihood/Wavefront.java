package io.scatterloc.dsp.likelihood;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Waveform;

/** How one wave reaches each element, against the array's centre. It is used again. */
final class Wavefront {
    /** Each element's phase at the middle tone. */
    final double[] phaseRadians;

    /** How much sooner the wave reaches each element, in turns of the unambiguous delay. */
    final double[] leadTurns;

    /** The share of a response's power that errors in the leads may leave unexplained. */
    double errorShare;

    private final double unambiguousRangeM;

    /** Starts as a wave that reaches all elements at once. */
    Wavefront(Waveform waveform, int elements) {
        unambiguousRangeM = waveform.unambiguousRangeM();
        phaseRadians = new double[elements];
        leadTurns = new double[elements];
    }

    /**
     * Returns the wave from a direction that is not known yet. A lead of δ resolution cells turns the tones by up to πδ,
     * which leaves (πδ)² / 3 of the power, and δ is at most half the aperture.
     */
    static Wavefront unknown(Waveform waveform, Steering steering) {
        Wavefront wavefront = new Wavefront(waveform, steering.elements());
        double radians = Math.PI * steering.array().apertureM() / (2 * waveform.resolutionM());
        wavefront.errorShare = radians * radians / 3;
        return wavefront;
    }

    Wavefront from(Steering steering, Point source) {
        for (int m = 0; m < leadTurns.length; m++) {
            set(m, steering, steering.leadM(m, source));
        }
        return this;
    }

    /** Takes a plane wave on a line along the axis. */
    Wavefront from(Steering steering, double sine) {
        for (int m = 0; m < leadTurns.length; m++) {
            set(m, steering, steering.leadM(m, sine));
        }
        return this;
    }

    private void set(int element, Steering steering, double leadM) {
        phaseRadians[element] = leadM * steering.radiansPerM();
        leadTurns[element] = leadM / unambiguousRangeM;
    }
}
