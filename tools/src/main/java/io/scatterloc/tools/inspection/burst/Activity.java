package io.scatterloc.tools.inspection.burst;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.frontend.Stride;
import io.scatterloc.tools.inspection.capture.Excerpt;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.spectrum.Complex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The backscatter band as it reaches the decoder.
 *
 * @param powers of the groups, stride by stride
 * @param neighbours Σ conj(x[n]) · x[n + 1] over neighbouring tones. Tags add up in it only if the band's tones line up
 *     with the carrier's pilots, and its phase is −2π · spacing · their mean delay
 */
public record Activity(double strideSeconds, List<Double> powers, Complex neighbours) {
    public static final Activity NONE = new Activity(0, List.of(), Complex.ZERO);

    public static Activity of(Excerpt excerpt, FramePlan plan) throws IOException {
        List<Double> powers = new ArrayList<>();
        Complex[] sum = {Complex.ZERO};
        Stride spare = new Stride(plan);
        excerpt.frames(plan, block -> {
            for (int s = 0; s < block.count(); s++) {
                Stride stride = block.exchange(s, spare);
                powers.add(IntStream.range(0, stride.frames())
                        .mapToDouble(stride::groupEnergy)
                        .average()
                        .orElse(0));
                sum[0] = sum[0].plus(neighbours(stride.tones(0), plan));
                block.exchange(s, stride);
            }
            return true;
        });
        return new Activity(plan.sampling().framesPerStride() * plan.sampling().frameSeconds(), powers, sum[0]);
    }

    /** The power of the quietest moments. */
    public double floor() {
        return Numbers.quantile(powers.stream().mapToDouble(each -> each).filter(each -> each > 0), 0.02);
    }

    /** Whether the power ever rises clearly above the floor. */
    public boolean any() {
        double least = 2 * floor();
        return powers.stream().anyMatch(power -> power > least);
    }

    private static Complex neighbours(float[] tones, FramePlan plan) {
        int width = plan.toneWidth();
        int step = plan.antennas();
        int perTransmitter = plan.tones() * step;
        double re = 0;
        double im = 0;
        for (int i = 0; i < width; i++) {
            if (i % perTransmitter >= step) {
                re += tones[i - step] * tones[i] + tones[width + i - step] * tones[width + i];
                im += tones[i - step] * tones[width + i] - tones[width + i - step] * tones[i];
            }
        }
        return new Complex(re, im);
    }
}
