package io.scatterloc.dsp.calibration;

import java.util.Arrays;
import java.util.List;

/** How one carrier differs from its template. Each change is a share of the carrier's power. */
final class CarrierChange {
    /** Each sweep improves the elements' phases and the carriers' in turn, and a rank-one fit needs few. */
    private static final int SWEEPS = 5;

    final int tx;

    /** The share that no gain and phase at each element explains. Only a change in the echoes raises it. */
    final double shape;

    /** The share of the template that its strongest path does not explain. */
    final double echoes;

    /** Σ over tones of H[n] · conj(T[n]) at each element, scaled so that the magnitudes sum to 1. */
    private final Series products;

    CarrierChange(int tx, Response now, Response template, double echoes) {
        this.tx = tx;
        this.echoes = echoes;
        // The elements are combined by power to find the timing, because their phases may have changed.
        Series[] crosses = new Series[now.antennas];
        Series power = new Series(2 * now.tones - 1);
        for (int m = 0; m < now.antennas; m++) {
            crosses[m] = new Series(now.tones);
            now.addCross(m, template, m, 1, crosses[m]);
            crosses[m].addPower(power);
        }
        double stepRadians = power.strongest();
        products = new Series(now.antennas);
        double explained = 0;
        double size = 0;
        for (int m = 0; m < now.antennas; m++) {
            double[] product = crosses[m].at(stepRadians);
            products.re[m] = product[0];
            products.im[m] = product[1];
            double magnitude = Math.hypot(products.re[m], products.im[m]);
            explained += magnitude == 0 ? 0 : Math.pow(magnitude / now.tones, 2) / template.power(m);
            size += magnitude;
        }
        shape = 1 - explained / (now.antennas * now.power());
        for (int m = 0; m < now.antennas && size > 0; m++) {
            products.re[m] /= size;
            products.im[m] /= size;
        }
    }

    /** Returns the new phase of each element that best explains all of these carriers, as a reopen would give. */
    static double[] channelRadians(List<CarrierChange> carriers) {
        Series sum = carriers.get(0).products;
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            double[] radians = radians(sum);
            sum = new Series(radians.length);
            for (CarrierChange carrier : carriers) {
                Series rest = carrier.without(radians);
                double common = -Math.atan2(total(rest.im), total(rest.re));
                for (int m = 0; m < radians.length; m++) {
                    sum.re[m] += carrier.products.re[m] * Math.cos(common) - carrier.products.im[m] * Math.sin(common);
                    sum.im[m] += carrier.products.re[m] * Math.sin(common) + carrier.products.im[m] * Math.cos(common);
                }
            }
        }
        return radians(sum);
    }

    /** Returns the share that these phases of the channels leave unexplained, beside {@link #shape}. */
    double bearing(double[] channelRadians) {
        Series rest = without(channelRadians);
        return 1 - Math.pow(total(rest.re), 2) - Math.pow(total(rest.im), 2);
    }

    private Series without(double[] radians) {
        Series rest = new Series(radians.length);
        for (int m = 0; m < radians.length; m++) {
            rest.re[m] = products.re[m] * Math.cos(radians[m]) + products.im[m] * Math.sin(radians[m]);
            rest.im[m] = products.im[m] * Math.cos(radians[m]) - products.re[m] * Math.sin(radians[m]);
        }
        return rest;
    }

    private static double[] radians(Series values) {
        double[] radians = new double[values.re.length];
        for (int m = 0; m < radians.length; m++) {
            radians[m] = Math.atan2(values.im[m], values.re[m]);
        }
        return radians;
    }

    private static double total(double[] values) {
        return Arrays.stream(values).sum();
    }
}
