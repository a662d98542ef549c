package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.capture.SampleBlock;

/**
 * The front end's second step: turns the backscatter channels into frames of tones, with each transmitter's pilots and
 * clock removed. What is left of a tag is one fixed signature times its own waveform. It keeps nothing from block to
 * block, so several instances can share a stream, each on a thread of its own.
 */
public final class Channeliser {
    private final FramePlan plan;
    private final Kernels kernels;
    private final int antennas;
    private final Folder plain;
    private final Folder quiet;
    private final Folder tapered;
    private final BatchFft fft;
    private final NoiseProbe probe;
    private final int[] slots;
    private final float[] batch;
    private final float[] weighted;

    public Channeliser(FramePlan plan) {
        this.plan = plan;
        kernels = plan.kernels();
        antennas = plan.antennas();
        SamplingPlan sampling = plan.sampling();
        plain = new Folder(plan, sampling.fold(), Folder.Kind.EXACT, sampling.framesPerStride());
        quiet = new Folder(plan, sampling.fold(), Folder.Kind.QUIET, sampling.framesPerStride());
        tapered = new Folder(plan, sampling.fold(), Folder.Kind.TAPERED, sampling.framesPerStride());
        fft = kernels.fft(sampling.periodSamples());
        probe = new NoiseProbe(plan);
        slots = plan.slots(fft, 0, plan.transmitters());
        batch = plan.newBatch();
        weighted = new float[plan.toneWeights.length];
    }

    /** The block must have been through the {@link CarrierStage}. */
    public void process(SampleBlock samples, FrameBlock frames) {
        for (int s = 0; s < frames.count; s++) {
            Stride stride = frames.strides[s];
            probe.aim(stride);
            int firstSample = (int) (stride.firstSample - samples.firstSample());
            Folder folder = stride.tapered ? tapered : stride.quiet ? quiet : plain;
            for (int frame = 0; frame < stride.frames; frame++) {
                folder.add(
                        Folder.Band.BACKSCATTER,
                        firstSample + frame * plan.sampling().frameSamples());
            }
            for (int frame = 0; frame < stride.frames; frame += plan.framesPerBatch()) {
                transform(stride, frame, folder.foldInto(samples.buffer(), batch));
            }
        }
    }

    private void transform(Stride stride, int firstFrame, int count) {
        fft.forward(batch);
        for (int i = 0; i < count; i++) {
            float[] tones = stride.tones[firstFrame + i];
            kernels.pickTones(batch, slots, i * antennas, antennas, stride.rotors, tones);
            kernels.multiply(stride.rotors, stride.rotorSteps);
            kernels.sumTones(weigh(tones), plan.groupEnds, plan.groupGains, antennas, stride.groups[firstFrame + i]);
            stride.groupEnergy[firstFrame + i] = kernels.energy(stride.groups[firstFrame + i], 0, plan.groupWidth());
            stride.noisePower[firstFrame + i] = probe.power(tones);
        }
    }

    private float[] weigh(float[] tones) {
        if (weighted.length == 0) {
            return tones;
        }
        System.arraycopy(tones, 0, weighted, 0, weighted.length);
        kernels.multiply(weighted, plan.toneWeights);
        return weighted;
    }
}
