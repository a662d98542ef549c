package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;

/**
 * Follows one transmitter's clock in the carrier band.
 *
 * <p>The clock rotates tone n by phase + (n − middle) · slope: the first is the carrier's offset and wander, the second
 * the sliding symbol timing. Both are measured afresh in every stride, against a slowly averaged copy of the carrier's
 * channel. The frequency only carries them from one stride to the next and across the frames of a stride. Times are in
 * samples.
 */
final class ClockTracker {
    private static final double FREQUENCY_GAIN = 0.02;
    private static final double SNR_GAIN = 0.01;
    private static final float REFERENCE_GAIN = 1f / 64;

    /** This gain is small enough to rotate the tones by next to nothing within a packet. */
    private static final double CENTRING_GAIN = 1.0 / 1024;

    /** A comb that falls this far below its own recent power has gone off. */
    private static final double FADE = 0.01;

    /** On a shared comb the next transmitter is as strong as this one, and may match it a little by chance. */
    private static final double SHARED_COMB_MATCH = 0.5;

    private final Kernels kernels;
    private final int tones;
    private final int antennas;
    private final int width;
    private final int middle;
    private final int[] slots;

    /** Multiplying a tone by the conjugate of this leaves only its pilot's amplitude; 0 for an unused tone. */
    private final double[] pilotRe;

    private final double[] pilotIm;
    private final double spacingPerCarrier;
    private final double ppmPerFrequency;
    private final double carrierSlope;
    private final double leastCoherence;
    private final double leastMatch;
    private final double neighbourShare;
    private final double windowGain;
    private final double windowsPerBit;
    private final int frameSamples;

    private final float[] rotors;
    private final float[] measured;
    private final float[] reference;
    private final float[] rampedReference;
    private final float[] products = new float[4];

    private boolean locked;
    private long updates;
    private double time;
    private double phase;
    private double slope;
    private double radiansPerSample;
    private double referenceEnergy;
    private double rampMean;
    private double rampEnergy;
    private double incoherence;

    ClockTracker(FramePlan plan, int index, BatchFft fft) {
        Waveform waveform = plan.site().waveform();
        Transmitter transmitter = plan.site().transmitters().get(index);
        SamplingPlan sampling = plan.sampling();
        kernels = plan.kernels();
        tones = plan.tones();
        antennas = plan.antennas();
        width = tones * antennas;
        middle = tones / 2;
        slots = plan.slots(fft, index, 1);
        Pilots pilots = plan.pilots(index);
        pilotRe = new double[tones];
        pilotIm = new double[tones];
        Arrays.setAll(pilotRe, n -> pilots.re(n) * pilots.noiseGain(n) * pilots.amplitude(n));
        Arrays.setAll(pilotIm, n -> pilots.im(n) * pilots.noiseGain(n) * pilots.amplitude(n));
        neighbourShare = pilots.neighbourShare();
        double carrierHz = waveform.centerHz() + transmitter.offsetHz();
        spacingPerCarrier = waveform.spacingHz() / carrierHz;
        ppmPerFrequency = 1e6 * sampling.sampleRateHz() / (2 * Math.PI * carrierHz);
        carrierSlope = plan.carrierSlopeRadians();
        leastCoherence =
                Math.min(0.7, Math.max(0.15, 12.0 / width)); // Noise reaches x with probability exp(−x · width).
        leastMatch = Math.max(leastCoherence, transmitter.turnSeconds() > 0 ? SHARED_COMB_MATCH : 0);
        windowGain = (double) SamplingPlan.CARRIER_PERIODS * sampling.periodSamples();
        frameSamples = sampling.frameSamples();
        windowsPerBit = 1.5 * plan.framesPerBit() * frameSamples / windowGain; // 1.5: a Hann window's noise bandwidth.
        rotors = new float[2 * tones];
        measured = new float[2 * width];
        reference = new float[2 * width];
        rampedReference = new float[2 * width];
    }

    boolean locked() {
        return locked;
    }

    void unlock() {
        locked = false;
    }

    double clockPpm() {
        return radiansPerSample * ppmPerFrequency;
    }

    /** For one tone, antenna and bit. */
    double snr() {
        return windowsPerBit * (1 - incoherence) / Math.max(incoherence, 1e-7);
    }

    /** The comb's energy in a spectrum, whether it is locked or not. */
    double energy(float[] spectrum, int lane) {
        pick(spectrum, lane, 0, 0, measured);
        return kernels.energy(measured, 0, width);
    }

    /** How well the comb in a spectrum fits this transmitter's pilots: near 1 if it has them. */
    double fit(float[] spectrum, int lane) {
        pick(spectrum, lane, 0, 0, measured);
        return smoothness(measured);
    }

    /** With the right pilots removed, neighbouring tones differ by little more than one common phase step. */
    private double smoothness(float[] response) {
        correlateNeighbours(response);
        return Math.hypot(products[0], products[2]) / (kernels.energy(response, 0, width) * neighbourShare);
    }

    /** Takes the first spectrum of an acquisition. */
    void startAcquiring(float[] first, int firstLane) {
        pick(first, firstLane, 0, 0, reference);
        radiansPerSample = 0;
    }

    /** Corrects the frequency from a spectrum {@code lag} samples after the first, by less than half a cycle over that lag. */
    void refineFrequency(float[] later, int lane, int lag) {
        pick(later, lane, 0, 0, measured);
        kernels.dot(reference, measured, 0, width, products, 0);
        radiansPerSample += wrap(Math.atan2(products[2], products[0]) - radiansPerSample * lag) / lag;
    }

    /** Ends an acquisition, and locks if the first spectrum carries this transmitter's pilots. */
    void lock(float[] first, int firstLane, double firstTime) {
        locked = smoothness(reference) > Math.sqrt(leastCoherence);
        if (locked) {
            phase = 0;
            slope = Math.atan2(products[2], products[0]) - carrierSlope;
            time = firstTime;
            updates = 0;
            pick(first, firstLane, phase, slope, reference);
            prepareReference();
        }
    }

    /** Measures the clock in a spectrum taken around {@code now}, and writes the carrier's response; or loses lock. */
    void track(float[] spectrum, int lane, double now, float[] response) {
        double elapsed = now - time;
        phase += radiansPerSample * elapsed;
        slope += radiansPerSample * spacingPerCarrier * elapsed;
        time = now;
        pick(spectrum, lane, phase, slope, measured);
        kernels.dot(reference, measured, 0, width, products, 0);
        kernels.dot(rampedReference, measured, 0, width, products, 1);
        double energy = kernels.energy(measured, 0, width);
        double match = (double) products[0] * products[0] + (double) products[2] * products[2];
        locked = match > leastMatch * energy * referenceEnergy && energy > FADE * referenceEnergy;
        if (!locked) {
            return;
        }
        // Least squares for a small error a + (n − rampMean) · b in the phase of tone n.
        double phaseError = Math.atan2(products[2], products[0]);
        double slopeError = rampEnergy == 0
                ? 0
                : ((double) products[3] * products[0] - (double) products[1] * products[2])
                        / match
                        * referenceEnergy
                        / rampEnergy;
        phaseError -= (rampMean - middle) * slopeError;
        phase = wrap(phase + phaseError);
        slope = wrap(slope + slopeError);
        if (elapsed > 0) {
            updates++;
            radiansPerSample += Math.max(FREQUENCY_GAIN, 1.0 / updates) * phaseError / elapsed;
            incoherence += Math.max(SNR_GAIN, 1.0 / updates) * (1 - match / (energy * referenceEnergy) - incoherence);
        }
        pick(spectrum, lane, phase, slope, response);
    }

    /** Lets the reference follow the room, and keeps its delay from drifting along with the slope. Once a block. */
    void adapt(float[] response) {
        float gain = Math.max(REFERENCE_GAIN, 4f / (8 + updates));
        kernels.scale(reference, 1 - gain);
        kernels.addScaled(reference, response, 0, width, gain, 0);
        correlateNeighbours(reference);
        double correction = CENTRING_GAIN * wrap(carrierSlope - Math.atan2(products[2], products[0]));
        for (int n = 0; n < tones; n++) {
            float angle = (float) (correction * (n - middle));
            float cos = 1 - angle * angle / 2;
            for (int i = n * antennas; i < (n + 1) * antennas; i++) {
                float re = reference[i];
                reference[i] = re * cos - reference[width + i] * angle;
                reference[width + i] = re * angle + reference[width + i] * cos;
            }
        }
        slope -= correction;
        prepareReference();
    }

    /** Writes this transmitter's part of a stride's rotors, which start {@code first} tones into their rows. */
    void writeRotors(double firstFrameTime, Stride stride, int first) {
        double ahead = radiansPerSample * (firstFrameTime - time);
        ramp(phase + ahead, slope + ahead * spacingPerCarrier, 1.0 / frameSamples, true, stride.rotors, first);
        double step = radiansPerSample * frameSamples;
        ramp(step, step * spacingPerCarrier, 1, false, stride.rotorSteps, first);
    }

    private void pick(float[] spectrum, int lane, double byPhase, double bySlope, float[] out) {
        ramp(byPhase, bySlope, 1 / windowGain, true, rotors, 0);
        kernels.pickTones(spectrum, slots, lane, antennas, rotors, out);
    }

    /** gain · exp(−j(byPhase + (n − middle) · bySlope)), and if asked the factor that removes the pilot of tone n. */
    private void ramp(double byPhase, double bySlope, double gain, boolean pilots, float[] out, int first) {
        double re = gain * Math.cos(middle * bySlope - byPhase);
        double im = gain * Math.sin(middle * bySlope - byPhase);
        double stepRe = Math.cos(bySlope);
        double stepIm = -Math.sin(bySlope);
        int half = out.length / 2;
        for (int n = 0; n < tones; n++) {
            out[first + n] = (float) (pilots ? re * pilotRe[n] + im * pilotIm[n] : re);
            out[half + first + n] = (float) (pilots ? im * pilotRe[n] - re * pilotIm[n] : im);
            double next = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = next;
        }
    }

    /** Σ conj(x[n]) · x[n + 1] into the first product. Its phase is the mean delay, as a step from tone to tone. */
    private void correlateNeighbours(float[] x) {
        float re = 0;
        float im = 0;
        for (int i = antennas; i < width; i++) {
            re += x[i - antennas] * x[i] + x[width + i - antennas] * x[width + i];
            im += x[i - antennas] * x[width + i] - x[width + i - antennas] * x[i];
        }
        products[0] = re;
        products[2] = im;
    }

    private void prepareReference() {
        double moment = 0;
        referenceEnergy = 0;
        for (int n = 0; n < tones; n++) {
            double energy = Kernels.scalar().energy(reference, n * antennas, (n + 1) * antennas);
            referenceEnergy += energy;
            moment += n * energy;
        }
        rampMean = moment / referenceEnergy;
        for (int n = 0; n < tones; n++) {
            float lever = (float) (n - rampMean);
            for (int i = n * antennas; i < (n + 1) * antennas; i++) {
                rampedReference[i] = lever * reference[i];
                rampedReference[width + i] = lever * reference[width + i];
            }
        }
        rampEnergy = kernels.energy(rampedReference, 0, width);
    }

    private static double wrap(double radians) {
        return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
    }
}
