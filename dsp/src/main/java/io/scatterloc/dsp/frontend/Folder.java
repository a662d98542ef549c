package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.FoldShape;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.capture.SampleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums a run of periods of one band's channels into the lanes of a batch. The FFT of that sum equals the FFT of the whole
 * run at the bins where the tones lie, at a fraction of the cost.
 */
final class Folder {
    private static final int QUAD = Kernels.QUAD;

    private final Kernels kernels;
    private final int period;
    private final int periods;
    private final int[] channels;
    private final boolean tapered;
    private @Nullable Route route;

    /** @param tapered whether to weight the run by a Hann window, scaled to the same gain as none */
    Folder(FramePlan plan, List<Integer> channels, int periods, boolean tapered) {
        kernels = plan.kernels();
        period = plan.sampling().periodSamples();
        this.periods = periods;
        this.channels = channels.stream().mapToInt(Integer::intValue).toArray();
        this.tapered = tapered;
    }

    /** Puts antenna m into lane {@code firstLane + m}. */
    void fold(SampleBuffer buffer, int firstSample, float[] batch, int firstLane) {
        Route way = route;
        if (way == null || way.layout != buffer.layout() || way.streamChannels != buffer.channels()) {
            way = new Route(buffer); // Once in a stream.
            route = way;
        }
        if (way.layout == SampleBuffer.Layout.PLANAR) {
            for (int m = 0; m < channels.length; m++) {
                way.read(buffer, channels[m], firstSample);
                way.sum(0, way.sums, 0);
                scatter(way.sums, 0, 1, batch, firstLane + m);
            }
            return;
        }
        way.read(buffer, 0, firstSample);
        if (way.direct) {
            for (int m = 0; m < channels.length; m += QUAD) {
                way.sum(channels[m], batch, firstLane + m);
            }
        } else {
            way.sum(0, way.sums, 0);
            for (int m = 0; m < channels.length; m++) {
                scatter(way.sums, channels[m], way.streamChannels, batch, firstLane + m);
            }
        }
    }

    private void scatter(float[] sums, int first, int step, float[] batch, int lane) {
        int sumsHalf = sums.length / 2;
        int batchHalf = batch.length / 2;
        for (int n = 0; n < period; n++) {
            batch[n * Kernels.LANES + lane] = sums[first + n * step];
            batch[batchHalf + n * Kernels.LANES + lane] = sums[sumsHalf + first + n * step];
        }
    }

    private boolean consecutiveQuads() {
        for (int m = 0; m < channels.length; m++) {
            if (channels[m] != channels[m - m % QUAD] + m % QUAD) {
                return false;
            }
        }
        return channels.length % QUAD == 0;
    }

    /** The way through one kind of buffer. */
    private final class Route {
        final SampleBuffer.Layout layout;
        final int streamChannels;

        /** Whether four antennas lie side by side in the stream, and so fold straight into their lanes. */
        final boolean direct;

        final float[] sums;
        private final int runWords;
        private final int[] words;
        private final FoldShape shape;
        private final float[] weights;

        Route(SampleBuffer buffer) {
            layout = buffer.layout();
            streamChannels = buffer.channels();
            int wordsPerSample = buffer.index(0, 1);
            int periodWords = period * wordsPerSample;
            direct = layout == SampleBuffer.Layout.INTERLEAVED && consecutiveQuads();
            shape = direct
                    ? new FoldShape(periods, periodWords, period, wordsPerSample, Kernels.LANES)
                    : new FoldShape(periods, periodWords, (periodWords + QUAD - 1) / QUAD, QUAD, QUAD);
            runWords = periods * periodWords;
            words = new int[runWords + QUAD]; // The last quad may reach past the run; those sums are not used.
            int perPeriod = shape.quads() * QUAD;
            sums = new float[2 * perPeriod];
            weights = new float[tapered ? periods * perPeriod : 0];
            for (int i = 0; i < weights.length; i++) {
                int sample = i / perPeriod * period + i % perPeriod / (direct ? QUAD : wordsPerSample);
                weights[i] = (float) (1 - Math.cos(2 * Math.PI * (sample + 0.5) / (periods * period)));
            }
        }

        /** The one copy out of native memory, short enough to stay in the nearest caches. */
        void read(SampleBuffer buffer, int channel, int firstSample) {
            buffer.words().get(buffer.index(channel, firstSample), words, 0, runWords);
        }

        void sum(int firstWord, float[] out, int offset) {
            if (tapered) {
                kernels.foldWeighted(words, firstWord, shape, weights, out, offset);
            } else {
                kernels.fold(words, firstWord, shape, out, offset);
            }
        }
    }
}
