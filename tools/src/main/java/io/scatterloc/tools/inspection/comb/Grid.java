package io.scatterloc.tools.inspection.comb;

import io.scatterloc.model.site.Waveform;
import java.math.BigInteger;

/** Takes clock errors out of measured frequencies. What was meant is a multiple of the sample rate over a short period. */
public final class Grid {
    /** The largest clock error that is told from another frequency by a comb's place alone. */
    public static final double MOST_PPM = 40;

    private static final int LONGEST_PERIOD = 8192;

    private Grid() {}

    public static double spacingHz(double measuredHz, double rateHz) {
        return snap(measuredHz, 2 * MOST_PPM * 1e-6 * measuredHz, rateHz, 1);
    }

    /** Only grids that hold the spacing as well are tried. */
    public static double offsetHz(double measuredHz, Waveform waveform, double rateHz) {
        BigInteger rate = BigInteger.valueOf(Math.round(rateHz));
        long period = rate.divide(rate.gcd(BigInteger.valueOf(Math.round(waveform.spacingHz()))))
                .longValue();
        return snap(measuredHz, toleranceHz(waveform), rateHz, period);
    }

    /** How far a comb may lie from its nominal place. */
    public static double toleranceHz(Waveform waveform) {
        return Math.min(waveform.spacingHz() / 16, MOST_PPM * 1e-6 * waveform.centerHz());
    }

    private static double snap(double hz, double toleranceHz, double rateHz, long step) {
        long rate = Math.round(rateHz);
        for (long period = step; period <= LONGEST_PERIOD; period += step) {
            double gridHz = (double) rate / period;
            double nearestHz = gridHz * Math.round(hz / gridHz);
            if (rate % period == 0 && Math.abs(nearestHz - hz) <= toleranceHz) {
                return nearestHz;
            }
        }
        return (double) Math.round(hz);
    }
}
