package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;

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
        plain = new Folder(plan, plan.sampling().fold(), Folder.Kind.EXACT);
        quiet = new Folder(plan, plan.sampling().fold(), Folder.Kind.QUIET);
        tapered = new Folder(plan, plan.sampling().fold(), Folder.Kind.TAPERED);
        fft = kernels.fft(plan.sampling().periodSamples());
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
            for (int frame = 0; frame < stride.frames; frame += plan.framesPerBatch()) {
                transform(
                        samples.buffer(),
                        firstSample,
                        stride,
                        frame,
                        Math.min(plan.framesPerBatch(), stride.frames - frame));
            }
        }
    }

    private void transform(SampleBuffer buffer, int firstSample, Stride stride, int firstFrame, int count) {
        Folder folder = stride.tapered ? tapered : stride.quiet ? quiet : plain;
        for (int i = 0; i < count; i++) {
            folder.add(
                    Folder.Band.BACKSCATTER,
                    firstSample + (firstFrame + i) * plan.sampling().frameSamples());
        }
        folder.foldInto(buffer, batch);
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
