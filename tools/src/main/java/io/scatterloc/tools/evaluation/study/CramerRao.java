package io.scatterloc.tools.evaluation.study;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The least variance of an unbiased estimate, from the direct path in white noise. Each band has an unknown complex
 * gain, and each transmitter an unknown timing. Echoes are taken as known: unknown ones can only raise the bound.
 *
 * <p>Tone f at the element x from the array's centre has the phase −2πf(d − x sin θ) / c. The information on a
 * parameter is 2 · SNR · Σ (∂phase)², less the part that the gain's phase explains. Σ x = 0 keeps d and sin θ apart.
 */
final class CramerRao {
    private CramerRao() {}

    record LinkBound(Point transmitter, double rangeVarianceM2, double sineVariance) {}

    /** A position's covariance, in square metres. */
    record Covariance(double xx, double xy, double yy) {
        /** The length of a Gaussian error with this covariance. */
        double drawM(RandomGenerator random) {
            double mean = (xx + yy) / 2;
            double spread = Math.hypot((xx - yy) / 2, xy);
            return Math.hypot(
                    Math.sqrt(mean + spread) * random.nextGaussian(),
                    Math.sqrt(Math.max(0, mean - spread)) * random.nextGaussian());
        }
    }

    /** The SNRs are the direct path's, as power ratios for one tone and antenna, summed over the snapshots. */
    static LinkBound link(Site site, Transmitter from, Receiver to, double carrierSnr, double backscatterSnr) {
        Waveform waveform = site.waveform();
        int tones = waveform.subcarriers();
        int elements = to.array().elements();
        double varianceHz2 = evenSpread(tones, waveform.spacingHz());
        double meanHz = site.backscatterHz() + (waveform.toneHz(from, 0) + waveform.toneHz(from, tones - 1)) / 2;
        double scale = 2.0 * tones * elements * Math.pow(2 * Math.PI / SPEED_OF_LIGHT_M_PER_S, 2);
        double apertureM2 = evenSpread(elements, to.array().spacingM());
        // A range is the difference of two delays, so their variances add.
        return new LinkBound(
                from.position(),
                (1 / carrierSnr + 1 / backscatterSnr) / (scale * varianceHz2),
                1 / (backscatterSnr * scale * (meanHz * meanHz + varianceHz2) * apertureM2));
    }

    /** Inverts the sum of ∇ ∇ᵀ / variance over the ranges and the sines, on a flat site. */
    static Covariance position(Point tag, Receiver receiver, List<LinkBound> links) {
        double distanceM = tag.distanceTo(receiver.position());
        double outX = (tag.x() - receiver.position().x()) / distanceM;
        double outY = (tag.y() - receiver.position().y()) / distanceM;
        double sine = receiver.sineToward(tag);
        double sineX = (Math.cos(receiver.array().axisRadians()) - sine * outX) / distanceM;
        double sineY = (Math.sin(receiver.array().axisRadians()) - sine * outY) / distanceM;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (LinkBound link : links) {
            double firstLegM = tag.distanceTo(link.transmitter());
            double rangeX = outX + (tag.x() - link.transmitter().x()) / firstLegM;
            double rangeY = outY + (tag.y() - link.transmitter().y()) / firstLegM;
            xx += rangeX * rangeX / link.rangeVarianceM2() + sineX * sineX / link.sineVariance();
            xy += rangeX * rangeY / link.rangeVarianceM2() + sineX * sineY / link.sineVariance();
            yy += rangeY * rangeY / link.rangeVarianceM2() + sineY * sineY / link.sineVariance();
        }
        double determinant = xx * yy - xy * xy;
        return new Covariance(yy / determinant, -xy / determinant, xx / determinant);
    }

    /** The variance of evenly spaced values. */
    private static double evenSpread(int count, double step) {
        return step * step * (count * (double) count - 1) / 12;
    }
}
