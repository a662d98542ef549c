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

    private final double unambiguousRangeM;

    /** Starts as a wave that reaches all elements at once. */
    Wavefront(Waveform waveform, int elements) {
        unambiguousRangeM = waveform.unambiguousRangeM();
        phaseRadians = new double[elements];
        leadTurns = new double[elements];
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
