package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.FoldShape;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Sums runs of periods into the lanes of a batch. The FFT of such a sum equals the FFT of the whole run at the bins where
 * the tones lie, at a fraction of the cost.
 */
final class Folder {
    private static final int QUAD = Kernels.QUAD;
    private static final int LANES = Kernels.LANES;

    /** Periods a power of two apart would all compete for the same few lines of the cache. */
    private static final int STAGGER_WORDS = 48;

    /** How periods are summed. */
    enum Kind {
        EXACT,
        /** Faster, but only for sums that fit in 16 bits. */
        QUIET,
        /** Under a Hann window that has the same gain as none. */
        TAPERED
    }

    /** One set of the receiver's channels. */
    enum Band {
        CARRIER,
        BACKSCATTER
    }

    private final Kernels kernels;
    private final int period;
    private final int periods;
    private final int antennas;
    private final Kind kind;
    private final int[] carrierChannels;
    private final int[] backscatterChannels;
    private final Spectrum carrierSpectrum;
    private final Spectrum backscatterSpectrum;
    private final Spectrum[] runSpectra = new Spectrum[LANES];
    private final int[][] runChannels = new int[LANES][];
    private final int[] runStarts = new int[LANES];
    private int runs;
    private @Nullable Route route;

    Folder(FramePlan plan, int periods, Kind kind) {
        kernels = plan.kernels();
        period = plan.sampling().periodSamples();
        antennas = plan.antennas();
        this.periods = periods;
        this.kind = kind;
        carrierChannels = plan.carrierChannels();
        backscatterChannels = plan.backscatterChannels();
        carrierSpectrum = plan.receiver().carrierSpectrum();
        backscatterSpectrum = plan.receiver().backscatterSpectrum();
    }

    /** Asks for a run of one band. Its antennas take the next free lanes. */
    void add(Band band, int firstSample) {
        runChannels[runs] = band == Band.CARRIER ? carrierChannels : backscatterChannels;
        runSpectra[runs] = band == Band.CARRIER ? carrierSpectrum : backscatterSpectrum;
        runStarts[runs++] = firstSample;
    }

    /** Sums the runs asked for since the last call. Lanes beyond theirs are left undefined. */
    void foldInto(SampleBuffer buffer, float[] batch) {
        Route way = route;
        if (way == null || way.layout != buffer.layout() || way.streamChannels != buffer.channels()) {
            way = new Route(buffer); // Once in a stream.
            route = way;
        }
        if (way.direct) {
            int low = way.read(buffer, 0, runStarts[0], 0) + runChannels[0][0];
            int high = antennas > QUAD
                    ? low - runChannels[0][0] + runChannels[0][QUAD]
                    : runs == 1 ? low : way.read(buffer, 0, runStarts[1], 1) + runChannels[1][0];
            way.sum(low, high, batch);
        } else {
            for (int run = 0; run < runs; run++) {
                foldAndScatter(way, buffer, run, batch);
            }
        }
        for (int run = 0; run < runs; run++) {
            if (runSpectra[run] != Spectrum.NORMAL) {
                unmirror(batch, run * antennas, runSpectra[run] == Spectrum.SWAPPED);
            }
        }
        runs = 0;
    }

    /** The sums are linear with real weights, so it is as good to mend them as the samples. */
    private void unmirror(float[] batch, int firstLane, boolean swapped) {
        int half = batch.length / 2;
        for (int n = 0; n < period; n++) {
            for (int i = n * LANES + firstLane; i < n * LANES + firstLane + antennas; i++) {
                float re = batch[i];
                batch[i] = swapped ? batch[half + i] : re;
                batch[half + i] = swapped ? re : -batch[half + i];
            }
        }
    }

    private void foldAndScatter(Route way, SampleBuffer buffer, int run, float[] batch) {
        boolean planar = way.layout == SampleBuffer.Layout.PLANAR;
        for (int m = 0; m < antennas; m++) {
            int channel = runChannels[run][m];
            if (planar || m == 0) {
                int first = way.read(buffer, planar ? channel : 0, runStarts[run], 0);
                way.sum(first, first + QUAD, way.sums);
            }
            scatter(way.sums, planar ? 0 : channel, planar ? 1 : way.streamChannels, batch, run * antennas + m);
        }
    }

    private void scatter(float[] sums, int first, int step, float[] batch, int lane) {
        int sumsHalf = sums.length / 2;
        int batchHalf = batch.length / 2;
        for (int n = 0; n < period; n++) {
            batch[n * LANES + lane] = sums[first + n * step];
            batch[batchHalf + n * LANES + lane] = sums[sumsHalf + first + n * step];
        }
    }

    private static boolean consecutiveQuads(int[] channels) {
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

        /** Whether antennas lie in the stream four by four as they do in a batch, and so fold straight into it. */
        final boolean direct;

        final float[] sums;
        private final int periodWords;
        private final int[] words;
        private final FoldShape shape;
        private final float[] weights;

        Route(SampleBuffer buffer) {
            layout = buffer.layout();
            streamChannels = buffer.channels();
            int wordsPerSample = buffer.sampleStep();
            periodWords = period * wordsPerSample;
            int spacing = periodWords + STAGGER_WORDS;
            direct = layout == SampleBuffer.Layout.INTERLEAVED
                    && consecutiveQuads(carrierChannels)
                    && consecutiveQuads(backscatterChannels);
            shape = direct
                    ? new FoldShape(periods, spacing, period, wordsPerSample)
                    : new FoldShape(periods, spacing, (periodWords + LANES - 1) / LANES, LANES);

            words = new int
                    [(direct ? 2 : 1) * periods * spacing + 2 * LANES]; // The kernels read a little beyond both ends.
            int perPeriod = shape.steps() * LANES;
            sums = new float[2 * perPeriod];
            weights = new float[kind == Kind.TAPERED ? periods * perPeriod : 0];
            for (int i = 0; i < weights.length; i++) {
                int sample = i / perPeriod * period + i % perPeriod / (direct ? LANES : wordsPerSample);
                weights[i] = (float) (1 - Math.cos(2 * Math.PI * (sample + 0.5) / (periods * period)));
            }
        }

        /** The one copy out of native memory, short enough to stay in the near caches. Returns where it starts. */
        int read(SampleBuffer buffer, int channel, int firstSample, int place) {
            int first = QUAD + place * periods * shape.periodWords();
            for (int p = 0; p < periods; p++) {
                buffer.words()
                        .get(
                                buffer.index(channel, firstSample + p * period),
                                words,
                                first + p * shape.periodWords(),
                                periodWords);
            }
            return first;
        }

        void sum(int low, int high, float[] out) {
            if (kind == Kind.TAPERED) {
                kernels.foldWeighted(words, low, high, shape, weights, out);
            } else if (kind == Kind.QUIET) {
                kernels.foldQuiet(words, low, high, shape, out);
            } else {
                kernels.fold(words, low, high, shape, out);
            }
        }
    }
}
