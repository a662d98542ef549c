package io.scatterloc.formats.loop;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/**
 * The samples that one transmitter loops: x(t) = Σ pilot[n] · exp(j2π (n − floor(N/2)) · spacing · t). The transmitter's
 * offset is left to its tuning, so that its I/Q image falls on its own comb and not on a neighbour's.
 */
public final class LoopSynthesis {
    /** The envelope's peak, as a share of full scale. The 3 dB above it are for the ripple of a radio's interpolators. */
    public static final double PEAK = 0.7;

    /** DMA engines and UHD's replay block drop what is left over after whole words; this is 64 bytes or more. */
    private static final int ALIGNMENT_SAMPLES = 32;

    /** The file is at least this long, so that a program that streams it rewinds about once a millisecond. */
    private static final int LEAST_SAMPLES = 65_536;

    /** The envelope is searched on this many points for each tone, which misses its peak by less than 0.01 dB. */
    private static final int OVERSAMPLING = 48;

    private final Pilots pilots;
    private final int tones;
    private final int periodSamples;

    /** How many symbols make one period of the samples. */
    private final long periodSymbols;

    private final double peakPower;

    /** Throws {@link BadInputException} with the reason if the rate cannot carry the comb. */
    public LoopSynthesis(Waveform waveform, Transmitter transmitter, double rateHz) {
        pilots = new Pilots(waveform, transmitter);
        tones = waveform.subcarriers();
        int[] used = pilots.usedTones();
        double edgeHz = Math.max(tones / 2 - used[0], used[used.length - 1] - tones / 2) * waveform.spacingHz();
        if (!(rateHz > 2 * edgeHz && rateHz <= 1e12 && rateHz == Math.rint(rateHz))) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "a rate of %s Hz cannot carry tones up to %.0f Hz from the middle; choose a whole number of hertz"
                            + " above %.0f",
                    rateHz,
                    edgeHz,
                    2 * edgeHz));
        }
        long spacingHz = Math.round(waveform.spacingHz());
        long gridHz = gcd(Math.round(rateHz), spacingHz);
        long period = Math.round(rateHz) / gridHz;
        if (period > LoopFile.MOST_PERIOD_SAMPLES) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "at %.0f Hz the samples repeat only after %d, and a loop may take %d; choose a rate that shares a"
                            + " coarser grid with spacing_hz, such as %d",
                    rateHz,
                    period,
                    LoopFile.MOST_PERIOD_SAMPLES,
                    (long) Math.ceil(rateHz / spacingHz) * spacingHz));
        }
        periodSamples = (int) period;
        periodSymbols = spacingHz / gridHz;
        double peak = 0;
        for (int i = 0; i < OVERSAMPLING * tones; i++) {
            double[] value = at((double) i / (OVERSAMPLING * tones));
            peak = Math.max(peak, value[0] * value[0] + value[1] * value[1]);
        }
        peakPower = peak;
    }

    /** The file's length, which is a whole number of periods and of a radio's memory words. */
    public int samples() {
        int unit = periodSamples * (int) (ALIGNMENT_SAMPLES / gcd(periodSamples, ALIGNMENT_SAMPLES));
        return (LEAST_SAMPLES + unit - 1) / unit * unit;
    }

    /** The peak-to-average power ratio of the envelope that the amplifier sees, between the samples too. */
    public double paprDb() {
        double meanPower = 0;
        for (int n = 0; n < tones; n++) {
            meanPower += pilots.re(n) * pilots.re(n) + pilots.im(n) * pilots.im(n);
        }
        return 10 * Math.log10(peakPower / meanPower);
    }

    public byte[] encode(SampleFormat format) {
        ByteBuffer out = ByteBuffer.allocate(samples() * format.sampleBytes()).order(ByteOrder.LITTLE_ENDIAN);
        double gain = PEAK / Math.sqrt(peakPower);
        for (int i = 0; i < periodSamples; i++) {
            for (double part : at((double) (i * periodSymbols % periodSamples) / periodSamples)) {
                format.put(out, gain * part);
            }
        }
        int periodBytes = out.position();
        while (out.hasRemaining()) {
            out.put(out.array(), 0, periodBytes);
        }
        return out.array();
    }

    /** I and Q at a time that is given as a share of the symbol. */
    private double[] at(double time) {
        int middle = tones / 2;
        double stepRe = Math.cos(2 * Math.PI * time);
        double stepIm = Math.sin(2 * Math.PI * time);
        double re = Math.cos(-2 * Math.PI * middle * time);
        double im = Math.sin(-2 * Math.PI * middle * time);
        double[] sum = new double[2];
        for (int n = 0; n < tones; n++) {
            sum[0] += pilots.re(n) * re - pilots.im(n) * im;
            sum[1] += pilots.re(n) * im + pilots.im(n) * re;
            double next = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = next;
        }
        return sum;
    }

    private static long gcd(long a, long b) {
        return BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValue();
    }
}
