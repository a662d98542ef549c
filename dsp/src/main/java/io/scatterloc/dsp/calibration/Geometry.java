package io.scatterloc.dsp.calibration;

import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import java.util.List;

/**
 * What a fit of the geometry made of the links that a {@link ChannelFit} tabulated.
 *
 * @param rangeBiasM by how much each transmitter's links read long
 * @param phaseRadians what each backscatter channel adds
 * @param places where each of the survey's places is
 * @param asSurveyed whether each is where someone measured it
 */
public record Geometry(
        List<Double> rangeBiasM,
        List<Double> phaseRadians,
        ArrayTrim trim,
        List<Point> places,
        List<Boolean> asSurveyed) {}
