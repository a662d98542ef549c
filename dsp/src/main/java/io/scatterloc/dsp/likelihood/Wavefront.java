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
        return from(steering, steering.sineToward(source.x(), source.y(), source.z()));
    }

    Wavefront from(Steering steering, double sine) {
        for (int m = 0; m < leadTurns.length; m++) {
            double leadM = steering.leadM(m, sine);
            phaseRadians[m] = leadM * steering.radiansPerM();
            leadTurns[m] = leadM / unambiguousRangeM;
        }
        return this;
    }
}
