package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.List;

/**
 * The front end's first step: acquires and tracks each transmitter's clock, and watches the channels for trouble. It
 * leaves in each stride all that the {@link Channeliser} needs. One thread gives it every block, in order.
 */
public final class CarrierStage {
    private static final int WINDOW = SamplingPlan.CARRIER_PERIODS;

    /**
     * A transmitter's frequency is acquired from spectra that lie this many periods after a block's first. The short lag
     * has no ambiguity within the grid of tones, and the long one is precise.
     */
    private static final int SHORT_LAG = 1;

    private static final int LONG_LAG = WINDOW;

    /** A comb this far below the strongest may be nothing but a neighbour's leakage through the window. */
    private static final double LEAKAGE = 2e-5;

    /** Over fewer periods than this, a Hann window would smear each tone into the next comb. */
    private static final int LEAST_TAPERED_FOLD = 3;

    /** From a channel's rms level to the largest sample expected: 24 dB. */
    private static final double HEADROOM = 16;

    private final SamplingPlan sampling;
    private final int[] backscatterChannels;
    private final List<Transmitter> transmitters;
    private final int tones;
    private final int antennas;
    private final int perBatch;
    private final Folder folder;
    private final BatchFft fft;
    private final ClockTracker[] trackers;
    private final boolean[] fresh;
    private final ToneMask mask;

    /** Spectra of this block: one for each stride, then the backscatter band's, then two for acquisition. */
    private final float[][] batches;

    private long nextSample = -1;

    public CarrierStage(FramePlan plan) {
        sampling = plan.sampling();
        backscatterChannels = plan.backscatterChannels();
        transmitters = plan.site().transmitters();
        tones = plan.tones();
        antennas = plan.antennas();
        perBatch = plan.framesPerBatch();
        folder = new Folder(plan, WINDOW, Folder.Kind.TAPERED, sampling.stridesPerBlock() + 3);
        fft = plan.kernels().fft(sampling.periodSamples());
        trackers = new ClockTracker[plan.transmitters()];
        Arrays.setAll(trackers, tx -> new ClockTracker(plan, tx, fft));
        fresh = new boolean[trackers.length];
        mask = new ToneMask(plan, fft);
        batches = new float[(sampling.stridesPerBlock() + 2) / perBatch + 1][];
        Arrays.setAll(batches, i -> plan.newBatch());
    }

    public void process(SampleBlock samples, FrameBlock frames) {
        frames.gapBefore = samples.gapBefore() || samples.firstSample() != nextSample;
        // A short block leaves the stream off the grid of periods, which is as good as a gap.
        nextSample = samples.samples() == sampling.blockSamples() ? samples.firstSample() + samples.samples() : -1;
        if (frames.gapBefore) {
            for (ClockTracker tracker : trackers) {
                tracker.unlock();
            }
        }
        ChannelMeter.measure(samples, frames.status());
        cutStrides(samples, frames);
        if (frames.count > 0) {
            boolean quiet = quiet(frames.status());
            transform(samples, frames.count);
            mask.update(batch(frames.count), lane(frames.count), frames.gapBefore);
            acquire(samples, frames.count + 1);
            for (int tx = 0; tx < trackers.length; tx++) {
                track(tx, samples, frames);
            }
            for (int s = 0; s < frames.count; s++) {
                applyMask(frames.strides[s]);
                frames.strides[s].quiet = quiet;
            }
        }
        report(frames.status());
    }

    private void cutStrides(SampleBlock samples, FrameBlock frames) {
        boolean measurable = samples.samples() >= (WINDOW + LONG_LAG) * sampling.periodSamples();
        int total = measurable ? samples.samples() / sampling.frameSamples() : 0;
        frames.count = 0;
        for (int frame = 0; frame < total; frame += sampling.framesPerStride()) {
            Stride stride = frames.strides[frames.count++];
            int offset = frame * sampling.frameSamples();
            stride.firstSample = samples.firstSample() + offset;
            stride.epochNanos = samples.epochNanos() + Math.round(1e9 * offset / sampling.sampleRateHz());
            stride.frames = Math.min(sampling.framesPerStride(), total - frame);
            stride.lockedBits = 0;
        }
    }

    /** A burst that overflows all the same becomes noise, in frames that are weighted down anyway. */
    private boolean quiet(SignalStatus status) {
        double limit = Short.MAX_VALUE / (HEADROOM * sampling.fold());
        for (int channel : backscatterChannels) {
            if (status.meanSquare[channel] > limit * limit) {
                return false;
            }
        }
        return true;
    }

    private void transform(SampleBlock samples, int strides) {
        for (int s = 0; s < strides; s++) {
            folder.add(Folder.Band.CARRIER, windowStart(samples, s));
        }
        folder.add(Folder.Band.BACKSCATTER, windowStart(samples, strides - 1));
        int spectra = strides + 1;
        if (anyUnlocked()) {
            folder.add(Folder.Band.CARRIER, windowStart(samples, 0) + SHORT_LAG * sampling.periodSamples());
            folder.add(Folder.Band.CARRIER, windowStart(samples, 0) + LONG_LAG * sampling.periodSamples());
            spectra += 2;
        }
        for (int s = 0; s < spectra; s += perBatch) {
            folder.foldInto(samples.buffer(), batch(s));
            fft.forward(batch(s));
        }
    }

    /** The window lies in the middle of its stride, or as near as a short block allows. */
    private int windowStart(SampleBlock samples, int stride) {
        int stridePeriods = sampling.framesPerStride() * sampling.fold();
        int latest = samples.samples() / sampling.periodSamples() - WINDOW - (stride == 0 ? LONG_LAG : 0);
        return Math.min(latest, stride * stridePeriods + (stridePeriods - WINDOW) / 2) * sampling.periodSamples();
    }

    private double windowTime(SampleBlock samples, int stride) {
        return samples.firstSample() + windowStart(samples, stride) + WINDOW * sampling.periodSamples() / 2.0;
    }

    private boolean anyUnlocked() {
        for (ClockTracker tracker : trackers) {
            if (!tracker.locked()) {
                return true;
            }
        }
        return false;
    }

    private void acquire(SampleBlock samples, int probe) {
        Arrays.fill(fresh, false);
        if (!anyUnlocked()) {
            return;
        }
        double strongest = 0;
        for (ClockTracker tracker : trackers) {
            strongest = Math.max(strongest, tracker.energy(batch(0), lane(0)));
        }
        for (int tx = 0; tx < trackers.length; tx++) {
            ClockTracker tracker = trackers[tx];
            fresh[tx] = !tracker.locked();
            if (fresh[tx] && tracker.energy(batch(0), lane(0)) > LEAKAGE * strongest && hasTurn(tx)) {
                tracker.startAcquiring(batch(0), lane(0));
                tracker.refineFrequency(batch(probe), lane(probe), SHORT_LAG * sampling.periodSamples());
                tracker.refineFrequency(batch(probe + 1), lane(probe + 1), LONG_LAG * sampling.periodSamples());
                tracker.lock(batch(0), lane(0), windowTime(samples, 0));
            }
        }
    }

    /** Of those that share a comb, it goes to the one whose pilots fit best. */
    private boolean hasTurn(int tx) {
        for (int other = 0; other < trackers.length; other++) {
            if (other != tx
                    && transmitters.get(tx).takesTurnsWith(transmitters.get(other))
                    && trackers[other].fit(batch(0), lane(0)) >= trackers[tx].fit(batch(0), lane(0))) {
                return false;
            }
        }
        return true;
    }

    private void track(int tx, SampleBlock samples, FrameBlock frames) {
        ClockTracker tracker = trackers[tx];
        int tracked = 0;
        while (tracked < frames.count && tracker.locked()) {
            Stride stride = frames.strides[tracked];
            tracker.track(batch(tracked), lane(tracked), windowTime(samples, tracked), stride.carrier[tx]);
            if (tracker.locked()) {
                tracker.writeRotors(stride.firstSample + sampling.frameSamples() / 2.0, stride, tx * tones);
                tracked++;
            }
        }
        if (tracker.locked()) {
            tracker.adapt(frames.strides[tracked - 1].carrier[tx]);
        } else if (fresh[tx]) {
            tracked = 0; // A lock that does not last its first block was chance.
        }
        for (int s = 0; s < tracked; s++) {
            frames.strides[s].lockedBits |= 1 << tx;
        }
    }

    private void applyMask(Stride stride) {
        stride.anyMasked = mask.count() > 0;
        stride.tapered = stride.anyMasked && sampling.fold() >= LEAST_TAPERED_FOLD;
        int half = stride.masked.length;
        for (int tx = 0; tx < trackers.length; tx++) {
            boolean locked = stride.locked(tx);
            for (int k = tx * tones; k < (tx + 1) * tones; k++) {
                stride.masked[k] = mask.masked(k);
                if (stride.masked[k] || !locked) {
                    stride.rotors[k] = 0;
                    stride.rotors[half + k] = 0;
                }
            }
        }
    }

    private void report(SignalStatus status) {
        for (int tx = 0; tx < trackers.length; tx++) {
            status.locked[tx] = trackers[tx].locked();
            status.carrierSnr[tx] = trackers[tx].snr();
            status.clockPpm[tx] = trackers[tx].clockPpm();
        }
        status.maskedTones = mask.count();
    }

    private float[] batch(int spectrum) {
        return batches[spectrum / perBatch];
    }

    private int lane(int spectrum) {
        return spectrum % perBatch * antennas;
    }
}
