package io.scatterloc.dsp.estimate;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Where a channel was sampled: at evenly spaced tones, on an array of antennas, in two bands.
 *
 * @param carrierHz the centre of the carrier's band
 * @param tagHz the centre of the band whose range and angle are wanted
 */
public record Aperture(int tones, double spacingHz, AntennaArray array, double carrierHz, double tagHz) {
    /** An eigenvalue 40 dB or more under the largest is never taken for a path. */
    private static final double LEAST_EIGENVALUE_SHARE = 1e-4;

    static AntennaArray line(int antennas, double spacingM) {
        return new AntennaArray(antennas, spacingM, 0, AntennaArray.Facing.BOTH);
    }

    /** Returns an array's steering in its own frame, in which the estimators work. */
    static Steering steering(AntennaArray array, double frequencyHz) {
        return new Steering(Point.ORIGIN, array.withAxis(0), frequencyHz);
    }

    int antennas() {
        return array.elements();
    }

    /** The antenna nearest to the array's centre; on an even line the lower of two. */
    int middleAntenna() {
        return IntStream.range(0, antennas())
                .boxed()
                .min(Comparator.comparingDouble(m -> array.offsetsM().get(m).length()))
                .orElseThrow();
    }

    /**
     * A path along the array reaches each element at another delay, which gives one path a second eigenvalue: the square
     * of 2π · (rms tone offset) · (rms element offset) / c. Taken for a path, it would split the MUSIC peak in two.
     */
    double leastEigenvalueShare() {
        double rmsHz = spacingHz * Math.sqrt((tones * (double) tones - 1) / 12);
        double squint = 2 * Math.PI * rmsHz * ArrayShape.of(array).widestRmsM() / SPEED_OF_LIGHT_M_PER_S;
        return Math.min(0.5, Math.max(LEAST_EIGENVALUE_SHARE, 2 * squint * squint));
    }
}
