package io.scatterloc.tools.inspection.spectrum;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.tools.inspection.capture.Excerpt;
import io.scatterloc.tools.inspection.capture.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/** Snapshots spread evenly over an excerpt, and what they say of each channel. It takes nothing from a site file. */
public record Spectra(List<Snapshot> snapshots, List<ChannelSpectrum> channels) {
    /** Fine enough to part combs and to read a clock to 0.1 ppm; several bits long, so that tags make no narrow lines. */
    private static final double WANTED_BIN_HZ = 3000;

    /** Parts the lines of two transmitters whose clocks differ by 1 ppm at 900 MHz, in under 10 ms of samples. */
    private static final double FINE_BIN_HZ = 100;

    private static final int MOST_SNAPSHOTS = 32;
    private static final int MOST_VALUES = 1 << 23;
    private static final int PLOT_STEPS = 512;
    private static final int CLIPPED_LSB = 32_700;
    private static final double PROMINENCE = 30;
    private static final int LEAST_LINES = 3;
    /** The share of snapshots in which a carrier may be missing. A tag looks steady only during a run of equal bits. */
    private static final double UNSTEADY_SHARE = 0.25;
    /** Tags with long bits do make narrow lines, but 20 dB or more under the carrier's. */
    private static final double LEAST_CARRIER_SHARE = 0.03;

    public static Spectra of(Excerpt excerpt) throws IOException {
        int size = Integer.highestOneBit((int) Math.max(1024, Math.min(1 << 16, excerpt.rateHz() / WANTED_BIN_HZ)));
        int wanted = Math.max(4, Math.min(MOST_SNAPSHOTS, MOST_VALUES / size / excerpt.channels()));
        Meter meter = new Meter(size, excerpt.channels(), excerpt.rateHz());
        List<Snapshot> snapshots = new ArrayList<>();
        long[] done = {0};
        excerpt.read(size, block -> {
            if (block.samples() == size && done[0] >= snapshots.size() * excerpt.samples() / wanted) {
                snapshots.add(meter.snapshot(block));
            }
            done[0] += block.samples();
            return snapshots.size() < wanted;
        });
        if (snapshots.isEmpty()) {
            throw new BadInputException("the capture has no " + size + " samples in a row; record for longer");
        }
        return new Spectra(snapshots, describe(snapshots, meter, excerpt.rateHz()));
    }

    /** One long snapshot from the excerpt's start. It is empty if the capture has no stretch that long without a gap. */
    public static Optional<Snapshot> fine(Excerpt excerpt) throws IOException {
        int size = Integer.highestOneBit((int)
                Math.min((double) MOST_VALUES / excerpt.channels(), Math.max(1024, excerpt.rateHz() / FINE_BIN_HZ)));
        List<Snapshot> snapshots = new ArrayList<>();
        excerpt.read(size, block -> {
            if (block.samples() == size) {
                snapshots.add(new Meter(size, excerpt.channels(), excerpt.rateHz()).snapshot(block));
            }
            return snapshots.isEmpty();
        });
        return snapshots.stream().findFirst();
    }

    public List<Integer> carrierChannels() {
        return channels.stream()
                .filter(ChannelSpectrum::carrier)
                .map(ChannelSpectrum::index)
                .toList();
    }

    private static List<ChannelSpectrum> describe(List<Snapshot> snapshots, Meter meter, double rateHz) {
        int count = meter.energy.length;
        int[] lines = new int[count];
        double[] linePower = new double[count];
        for (int c = 0; c < count; c++) {
            List<Integer> alone = List.of(c);
            List<List<Line>> found = snapshots.stream()
                    .map(each -> each.lines(alone, PROMINENCE).stream()
                            .filter(line -> Math.abs(line.hz()) < rateHz / 4)
                            .toList())
                    .toList();
            lines[c] = (int) Numbers.quantile(found.stream().mapToDouble(List::size), UNSTEADY_SHARE);
            linePower[c] = lines[c] < LEAST_LINES
                    ? 0
                    : Numbers.median(found.stream()
                            .mapToDouble(each ->
                                    each.stream().mapToDouble(Line::power).sum()));
        }
        double least = LEAST_CARRIER_SHARE * Arrays.stream(linePower).max().orElseThrow();
        double samples = (double) snapshots.size() * meter.window.length;
        return IntStream.range(0, count)
                .mapToObj(c -> new ChannelSpectrum(
                        c,
                        Numbers.decibels(meter.energy[c] / samples / Short.MAX_VALUE / Short.MAX_VALUE),
                        meter.clipped[c] / samples,
                        lines[c],
                        linePower[c] > least,
                        IntStream.range(0, PLOT_STEPS)
                                .mapToObj(step -> highestDbfs(snapshots, c, step, meter.window.length / PLOT_STEPS))
                                .toList()))
                .toList();
    }

    private static double highestDbfs(List<Snapshot> snapshots, int channel, int step, int binsPerStep) {
        double highest = 0;
        for (int bin = step * binsPerStep; bin < (step + 1) * binsPerStep; bin++) {
            double sum = 0;
            for (Snapshot snapshot : snapshots) {
                sum += snapshot.power(channel, bin);
            }
            highest = Math.max(highest, sum / snapshots.size());
        }
        return Numbers.decibels(highest);
    }

    /** Transforms blocks, and sums their levels on the way. */
    private static final class Meter {
        final float[] window;
        final double[] energy;
        final long[] clipped;
        private final double rateHz;
        private final FloatFFT_1D fft;

        Meter(int size, int channels, double rateHz) {
            this.rateHz = rateHz;
            energy = new double[channels];
            clipped = new long[channels];
            fft = new FloatFFT_1D(size);
            window = new float[size];
            for (int n = 0; n < size; n++) {
                // Blackman and Harris's four terms. The alternating sign puts 0 Hz in the middle bin.
                double x = 2 * Math.PI * n / size;
                double weight = 0.35875 - 0.48829 * Math.cos(x) + 0.14128 * Math.cos(2 * x) - 0.01168 * Math.cos(3 * x);
                window[n] = (float) ((n % 2 == 0 ? weight : -weight) / (0.35875 * size * Short.MAX_VALUE));
            }
        }

        Snapshot snapshot(SampleBlock block) {
            float[][] spectra = new float[energy.length][2 * window.length];
            for (int c = 0; c < spectra.length; c++) {
                for (int n = 0; n < window.length; n++) {
                    take(block.buffer(), c, n, spectra[c]);
                }
                fft.complexForward(spectra[c]);
            }
            return new Snapshot(block.firstSample() / rateHz, rateHz / window.length, spectra);
        }

        private void take(SampleBuffer buffer, int channel, int n, float[] out) {
            int word = buffer.words().get(buffer.index(channel, n));
            int i = (short) word;
            int q = word >> 16;
            energy[channel] += (double) i * i + (double) q * q;
            clipped[channel] += Math.max(Math.abs(i), Math.abs(q)) >= CLIPPED_LSB ? 1 : 0;
            out[2 * n] = i * window[n];
            out[2 * n + 1] = q * window[n];
        }
    }
}
