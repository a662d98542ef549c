package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.FoldShape;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.Spectrum;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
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
    private final int perBatch;
    private final Spectrum[] runSpectra;
    private final int[][] runChannels;
    private final int[] runStarts;
    private int runs;
    private int folded;
    private @Nullable Route route;

    /** @param mostRuns how many runs may be asked for before the first is folded */
    Folder(FramePlan plan, int periods, Kind kind, int mostRuns) {
        perBatch = plan.framesPerBatch();
        runSpectra = new Spectrum[mostRuns];
        runChannels = new int[mostRuns][];
        runStarts = new int[mostRuns];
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

    /** Asks for a run of one band. All runs must be folded before more are asked for. */
    void add(Band band, int firstSample) {
        runChannels[runs] = band == Band.CARRIER ? carrierChannels : backscatterChannels;
        runSpectra[runs] = band == Band.CARRIER ? carrierSpectrum : backscatterSpectrum;
        runStarts[runs++] = firstSample;
    }

    /** Sums the next runs, as many as fit side by side, and returns their number. Lanes beyond theirs are undefined. */
    int foldInto(SampleBuffer buffer, float[] batch) {
        Route way = route;
        if (way == null || way.layout != buffer.layout() || way.streamChannels != buffer.channels()) {
            way = routeFor(buffer); // Once in a stream.
            route = way;
        }
        int count = Math.min(perBatch, runs - folded);
        way.fold(buffer, folded, count, batch);
        for (int i = 0; i < count; i++) {
            if (runSpectra[folded + i] != Spectrum.NORMAL) {
                unmirror(batch, i * antennas, runSpectra[folded + i] == Spectrum.SWAPPED);
            }
        }
        folded += count;
        if (folded == runs) {
            folded = 0;
            runs = 0;
        }
        return count;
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

    private Route routeFor(SampleBuffer buffer) {
        if (buffer.layout() == SampleBuffer.Layout.PLANAR) {
            return new Planar(buffer);
        }
        return consecutiveQuads(carrierChannels) && consecutiveQuads(backscatterChannels)
                ? new Direct(buffer)
                : new Scattered(buffer);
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
    private abstract class Route {
        final SampleBuffer.Layout layout;
        final int streamChannels;
        final FoldShape shape;
        final int[] words;
        private final float[] weights;

        /**
         * @param places how many runs of periods are copied before any is summed
         * @param sampleOf for each value of a folded row, which sample of the period it is
         */
        Route(SampleBuffer buffer, FoldShape shape, int places, IntUnaryOperator sampleOf) {
            layout = buffer.layout();
            streamChannels = buffer.channels();
            this.shape = shape;
            words = new int[start(places) + 2 * LANES]; // The kernels read a little beyond both ends.
            int perPeriod = shape.steps() * LANES;
            weights = new float[kind == Kind.TAPERED ? periods * perPeriod : 0];
            for (int i = 0; i < weights.length; i++) {
                int sample = i / perPeriod * period + sampleOf.applyAsInt(i % perPeriod);
                weights[i] = (float) (1 - Math.cos(2 * Math.PI * (sample + 0.5) / (periods * period)));
            }
        }

        abstract void fold(SampleBuffer buffer, int firstRun, int count, float[] batch);

        final int start(int place) {
            return QUAD + place * periods * shape.periodWords();
        }

        /** Copies a run of all channels out of native memory, into the near caches. Returns where it starts. */
        final int readInterleaved(SampleBuffer buffer, int run, int place) {
            for (int p = 0; p < periods; p++) {
                int from = buffer.index(0, runStarts[run] + p * period);
                buffer.words().get(from, words, start(place) + p * shape.periodWords(), period * streamChannels);
            }
            return start(place);
        }

        final void sum(int low, int high, float[] out) {
            if (kind == Kind.TAPERED) {
                kernels.foldWeighted(words, low, high, shape, weights, out);
            } else if (kind == Kind.QUIET) {
                kernels.foldQuiet(words, low, high, shape, out);
            } else {
                kernels.fold(words, low, high, shape, out);
            }
        }
    }

    /** Antennas that are interleaved four by four, as they lie in a batch, fold straight into it. */
    private final class Direct extends Route {
        Direct(SampleBuffer buffer) {
            super(
                    buffer,
                    new FoldShape(periods, period * buffer.channels() + STAGGER_WORDS, period, buffer.channels()),
                    2,
                    value -> value / LANES);
        }

        @Override
        void fold(SampleBuffer buffer, int firstRun, int count, float[] batch) {
            int low = readInterleaved(buffer, firstRun, 0) + runChannels[firstRun][0];
            int high = antennas > QUAD
                    ? start(0) + runChannels[firstRun][QUAD]
                    : count == 1 ? low : readInterleaved(buffer, firstRun + 1, 1) + runChannels[firstRun + 1][0];
            sum(low, high, batch);
        }
    }

    /** In any other interleaved order, all channels are folded as they lie, and the antennas are picked out one by one. */
    private final class Scattered extends Route {
        private final float[] sums = Kernels.newBatch(shape.steps());

        Scattered(SampleBuffer buffer) {
            super(
                    buffer,
                    new FoldShape(
                            periods,
                            period * buffer.channels() + STAGGER_WORDS,
                            (period * buffer.channels() + LANES - 1) / LANES,
                            LANES),
                    1,
                    value -> value / buffer.channels());
        }

        @Override
        void fold(SampleBuffer buffer, int firstRun, int count, float[] batch) {
            for (int i = 0; i < count; i++) {
                int first = readInterleaved(buffer, firstRun + i, 0);
                sum(first, first + QUAD, sums);
                for (int m = 0; m < antennas; m++) {
                    scatter(runChannels[firstRun + i][m], batch, i * antennas + m);
                }
            }
        }

        private void scatter(int channel, float[] batch, int lane) {
            int sumsHalf = sums.length / 2;
            int batchHalf = batch.length / 2;
            for (int n = 0; n < period; n++) {
                batch[n * LANES + lane] = sums[channel + n * streamChannels];
                batch[batchHalf + n * LANES + lane] = sums[sumsHalf + channel + n * streamChannels];
            }
        }
    }

    /** Only the channels asked for are read. They are folded along time, two lanes at once, and woven into the batch. */
    private final class Planar extends Route {
        private final float[][] sums = new float[QUAD][];

        Planar(SampleBuffer buffer) {
            super(
                    buffer,
                    new FoldShape(periods, period, (period + QUAD - 1) / QUAD, QUAD),
                    runStarts.length * antennas + LANES,
                    value -> value / LANES * QUAD + value % QUAD);
            Arrays.setAll(sums, lane -> Kernels.newBatch(shape.steps()));
        }

        @Override
        void fold(SampleBuffer buffer, int firstRun, int count, float[] batch) {
            // Memory is fastest in long bursts, so all runs are copied at the start, one channel after the other.
            for (int m = 0; m < antennas && firstRun == 0; m++) {
                for (int run = 0; run < runs; run++) {
                    int from = buffer.index(runChannels[run][m], runStarts[run]);
                    buffer.words().get(from, words, start(run * antennas + m), periods * period);
                }
            }
            int first = firstRun * antennas;
            for (int lane = 0; lane < QUAD; lane++) {
                sum(start(first + lane), start(first + lane + QUAD), sums[lane]);
            }
            kernels.weave(sums, shape.steps(), batch);
        }
    }
}
