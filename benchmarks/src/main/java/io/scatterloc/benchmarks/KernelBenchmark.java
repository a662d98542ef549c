package io.scatterloc.benchmarks;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.FoldShape;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.PacketLayout;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** One call of each kernel, at the testbed's sizes. Each form has a fork of its own, so that calls stay monomorphic. */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class KernelBenchmark extends MeanTime {
    public enum Form {
        SIMD,
        SCALAR
    }

    @Param
    public Form form;

    private final SplittableRandom random = new SplittableRandom(1);
    private final FramePlan plan = Chain.testbed();
    private final int antennas = plan.antennas();
    private final int toneWidth = plan.toneWidth();
    private final int groupWidth = plan.groupWidth();
    private final int period = plan.sampling().periodSamples();
    private final int channels = plan.receiver().channelCount();
    private final PacketLayout layout = new PacketLayout(plan.site().tag());
    private final int frames = (int) (layout.bits() * plan.framesPerBit());

    private final float[] tones = noise(2 * toneWidth);
    private final float[] toneSum = noise(2 * toneWidth);
    private final float[] groups = noise(2 * groupWidth);
    private final float[] groupSum = noise(2 * groupWidth);
    private final float[][] rows = new float[frames][];
    private final float[] waveform = noise(2 * frames);
    private final float[] overTime = new float[2 * frames];
    private final float[] taps = noise((int) (layout.preambleBits() * plan.framesPerBit()));
    private final float[] rotors = noise(2 * toneWidth / antennas);
    private final float[] quarterTurns = new float[rotors.length];
    private final int[] slots = new int[toneWidth / antennas];
    private final int[] ends = new int[groupWidth / antennas];
    private final float[] gains = noise(ends.length);

    private final FoldShape shape = new FoldShape(plan.sampling().fold(), period * channels, period, channels);
    private final int frameWords = shape.periods() * shape.periodWords();
    private final int[] words = random.ints(2L * frameWords + 2 * Kernels.LANES).toArray();
    private final float[] window = noise(shape.periods() * period * Kernels.LANES);
    private final float[] batch = Kernels.newBatch(period);
    private final float[][] folded = new float[Kernels.QUAD][Kernels.newBatch(period / Kernels.QUAD).length];
    private final float[] samples = noise(batch.length);

    private Kernels kernels;
    private BatchFft fft;

    @Setup
    public void setUp() {
        kernels = form == Form.SIMD ? Kernels.best() : Kernels.scalar();
        if (form == Form.SIMD && !kernels.vectorised()) {
            throw new IllegalStateException("this JVM would measure " + kernels.description());
        }
        fft = kernels.fft(period);
        Arrays.setAll(rows, t -> noise(2 * groupWidth));
        Arrays.setAll(slots, k -> fft.slot(k % period));
        Arrays.setAll(ends, g -> (g + 1) * slots.length / ends.length);
        // Repeated products with j stay exact, and never reach the slow subnormal numbers.
        Arrays.fill(quarterTurns, slots.length, quarterTurns.length, 1);
    }

    @Benchmark
    public float energy() {
        return kernels.energy(groups, 0, groupWidth);
    }

    @Benchmark
    public void dot() {
        kernels.dot(waveform, waveform, 0, frames, overTime, 0);
    }

    @Benchmark
    public void project() {
        kernels.project(groups, rows, 0, frames, overTime);
    }

    @Benchmark
    public void addScaled() {
        kernels.addScaled(toneSum, tones, 0, toneWidth, 0.6f, 0.8f);
    }

    @Benchmark
    public void combine() {
        kernels.combine(groupSum, rows, waveform, 0, frames);
    }

    @Benchmark
    public void scale() {
        kernels.scale(groups, -1);
    }

    @Benchmark
    public void multiply() {
        kernels.multiply(rotors, quarterTurns);
    }

    @Benchmark
    public void addPower() {
        kernels.addPower(overTime, waveform, frames);
    }

    @Benchmark
    public void correlate() {
        kernels.correlate(waveform, 0, taps, overTime, frames - taps.length);
    }

    @Benchmark
    public void fold() {
        kernels.fold(words, Kernels.QUAD, Kernels.QUAD + frameWords, shape, batch);
    }

    @Benchmark
    public void foldQuiet() {
        kernels.foldQuiet(words, Kernels.QUAD, Kernels.QUAD + frameWords, shape, batch);
    }

    @Benchmark
    public void foldWeighted() {
        kernels.foldWeighted(words, Kernels.QUAD, Kernels.QUAD + frameWords, shape, window, batch);
    }

    @Benchmark
    public void weave() {
        kernels.weave(folded, period / Kernels.QUAD, batch);
    }

    /** Includes a copy of the input, without which the repeated transform would overflow. */
    @Benchmark
    public void fft() {
        System.arraycopy(samples, 0, batch, 0, batch.length);
        fft.forward(batch);
    }

    @Benchmark
    public void pickTones() {
        kernels.pickTones(samples, slots, 0, antennas, rotors, toneSum);
    }

    @Benchmark
    public void sumTones() {
        kernels.sumTones(tones, ends, gains, antennas, groupSum);
    }

    private float[] noise(int length) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }
}
