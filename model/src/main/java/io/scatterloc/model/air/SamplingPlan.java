package io.scatterloc.model.air;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.math.BigInteger;
import java.util.Formatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * How a receiver's samples are cut up.
 *
 * <p>The sum of all combs repeats every {@code periodSamples}, which is therefore the FFT's size. A <i>frame</i> is
 * {@code fold} periods, summed before one FFT. The carrier is measured once in a <i>stride</i> of frames, and a
 * <i>block</i> of strides travels through the pipeline as one event.
 */
public record SamplingPlan(double sampleRateHz, int periodSamples, int fold, int framesPerStride, int stridesPerBlock) {
    /** The carrier's Hann window spans this many periods, which puts the next comb beyond its main lobe. */
    public static final int CARRIER_PERIODS = 4;

    /** These three limits bound the memory and time that a frame and a packet take. */
    private static final int MAX_PERIOD_SAMPLES = 8192;

    private static final int MAX_FOLD = 64;
    private static final int MAX_PACKET_FRAMES = 8192;
    /** A block aims at this many samples for each channel: 1.3 ms at 61.44 MS/s. */
    private static final int BLOCK_SAMPLES = 80_000;
    /** Frames sample the chips, which takes two to a chip. The plan aims an eighth above that. */
    private static final double WANTED_FRAMES_PER_CHIP = 2.25;

    private static final double LEAST_FRAMES_PER_CHIP = 2;

    /**
     * A frequency offset of x cycles a frame costs sinc(x) in amplitude, which is 1.3 dB here. Shorter frames would cost
     * more CPU and leak no less into the next comb, whose tones they resolve less well.
     */
    private static final double MOST_DRIFT_CYCLES = 0.3;

    /** Derives the sizes, or throws {@link BadInputException} with the reason that the signal cannot be received. */
    public static SamplingPlan of(Site site, Receiver receiver) {
        double rateHz = receiver.sampleRateHz();
        long gridHz = gridHz(site, rateHz);
        long period = Math.round(rateHz) / gridHz;
        double periodSeconds = 1.0 / gridHz;
        double chipSeconds = site.tag().chipSeconds();
        double driftHz = site.waveform().centerHz() * site.clocks().transmitterPpm() * 1e-6;
        require(
                period <= MAX_PERIOD_SAMPLES && periodSeconds * LEAST_FRAMES_PER_CHIP <= chipSeconds,
                "the sample rate, spacing_hz and the offsets share only a grid of %d Hz, so the signal repeats every %d"
                        + " samples (%.1f us), but it must repeat twice in a %s of %.1f us and within %d samples;"
                        + " put them all on a coarser grid, or lengthen the bit",
                gridHz,
                period,
                periodSeconds * 1e6,
                chipSeconds < site.tag().bitSeconds() ? "half-bit" : "bit",
                chipSeconds * 1e6,
                MAX_PERIOD_SAMPLES);
        require(
                driftHz * periodSeconds <= MOST_DRIFT_CYCLES,
                "a transmitter may be %.0f Hz off, too much for tones on a grid of %d Hz;"
                        + " use a coarser grid, or better clocks and a lower clocks.transmitter_ppm",
                driftHz,
                gridHz);
        checkTones(site, rateHz, driftHz);
        checkShift(site);

        double frameSeconds = Math.min(chipSeconds / WANTED_FRAMES_PER_CHIP, MOST_DRIFT_CYCLES / driftHz);
        int fold = (int) Math.max(1, Math.min(MAX_FOLD, frameSeconds / periodSeconds));
        double packetFrames = new PacketLayout(site.tag()).chips() * chipSeconds / (fold * periodSeconds);
        require(
                packetFrames <= MAX_PACKET_FRAMES,
                "a packet lasts %.0f frames of %.1f us, and the decoder holds %d; shorten the packet or its bits",
                packetFrames,
                fold * periodSeconds * 1e6,
                MAX_PACKET_FRAMES);
        int framesPerStride = fold >= CARRIER_PERIODS ? 12 : 24;
        // Odd, because each block takes one more spectrum than it has strides, and spectra are usually made in pairs.
        int strides = (int) Math.max(3, Math.min(7, BLOCK_SAMPLES / (period * fold * framesPerStride))) | 1;
        return new SamplingPlan(rateHz, (int) period, fold, framesPerStride, strides);
    }

    public int frameSamples() {
        return periodSamples * fold;
    }

    public double frameSeconds() {
        return frameSamples() / sampleRateHz;
    }

    public int blockFrames() {
        return framesPerStride * stridesPerBlock;
    }

    /** Samples in a block, for each channel. */
    public int blockSamples() {
        return blockFrames() * frameSamples();
    }

    /** The FFT bin of a frequency that lies on the grid. */
    public int bin(double basebandHz) {
        return Math.floorMod(Math.round(basebandHz * periodSamples / sampleRateHz), periodSamples);
    }

    /** The coarsest grid that holds the sample rate and every tone. The combs' sum repeats at this frequency. */
    public static long gridHz(Site site, double rateHz) {
        BigInteger grid = wholeHz(rateHz).gcd(wholeHz(site.waveform().spacingHz()));
        for (Transmitter transmitter : site.transmitters()) {
            grid = grid.gcd(wholeHz(transmitter.offsetHz()));
        }
        return grid.longValue();
    }

    private static BigInteger wholeHz(double hz) {
        require(Math.abs(hz - Math.rint(hz)) < 1e-6, "%s Hz is not a whole number of hertz; round it", hz);
        return BigInteger.valueOf(Math.round(hz));
    }

    private static void checkTones(Site site, double rateHz, double driftHz) {
        Map<Long, Transmitter> owners = new HashMap<>();
        for (Transmitter transmitter : site.transmitters()) {
            for (int n : new Pilots(site.waveform(), transmitter).usedTones()) {
                double hz = site.waveform().toneHz(transmitter, n);
                require(
                        Math.abs(hz) + driftHz < rateHz / 2,
                        "%s has a tone %.3f MHz from the centre, outside the %.3f MHz that are sampled;"
                                + " raise sample_rate_hz, or use fewer or closer tones",
                        transmitter.id(),
                        hz / 1e6,
                        rateHz / 1e6);
                Transmitter other = owners.put(Math.round(hz), transmitter);
                require(
                        other == null || other.takesTurnsWith(transmitter),
                        "%s and %s share a tone; their offset_hz must not differ by a multiple of spacing_hz, unless it is the same and both have a turn_s",
                        other == null ? "" : other.id(),
                        transmitter.id());
            }
        }
    }

    /** A carrier is far stronger than any tag, so none of its tones may lie among the shifted ones. */
    private static void checkShift(Site site) {
        double lowestHz = Double.POSITIVE_INFINITY;
        double highestHz = Double.NEGATIVE_INFINITY;
        for (Transmitter transmitter : site.transmitters()) {
            lowestHz = Math.min(lowestHz, site.waveform().toneHz(transmitter, 0));
            highestHz = Math.max(
                    highestHz,
                    site.waveform().toneHz(transmitter, site.waveform().subcarriers() - 1));
        }
        double shiftHz = Math.abs(site.tag().shiftHz());
        require(
                highestHz - lowestHz < shiftHz,
                "the transmitters' tones span %.3f MHz and tags shift them by only %.3f MHz, so the carrier reaches"
                        + " into the backscatter band; raise shift_hz, or use fewer or closer tones",
                (highestHz - lowestHz) / 1e6,
                shiftHz / 1e6);
    }

    private static void require(boolean condition, String reason, Object... values) {
        if (!condition) {
            throw new BadInputException(
                    new Formatter(Locale.ROOT).format(reason, values).toString());
        }
    }
}
