package io.scatterloc.dsp.frontend;

import io.scatterloc.dsp.kernel.BatchFft;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The sizes that the front end and the decoder share, derived from the site.
 *
 * <p>A frame leaves the front end in two forms. Its <i>tones</i> are every transmitter's every tone at every antenna.
 * Its <i>groups</i> are sums of neighbouring tones. All paths through the area arrive within a small part of the
 * unambiguous delay, so neighbouring tones are nearly equal, and their sum keeps the signal in a fraction of the
 * dimensions. Packets are found and read in the groups; channel responses come from the tones.
 */
public final class FramePlan {
    /** Room for echoes and cable delay on each side of the area's own span of paths. */
    private static final double ECHO_MARGIN_M = 8;

    /** A sum of g tones passes delays up to this share of (unambiguous range / g) with 1.3 dB of loss. */
    private static final double PASSBAND = 0.3;

    private final Site site;
    private final Receiver receiver;
    private final Kernels kernels;
    private final SamplingPlan sampling;
    private final double halfSpanM;
    private final double middleM;
    private final Pilots[] pilots;
    final int[] groupEnds;
    final float[] groupGains;

    /** A row of the pilots' amplitudes, which weigh the tones of a group for the best SNR; empty if all are equal. */
    final float[] toneWeights;

    public FramePlan(Site site, Receiver receiver) {
        this(site, receiver, Kernels.best());
    }

    public FramePlan(Site site, Receiver receiver, Kernels kernels) {
        this.site = site;
        this.receiver = receiver;
        this.kernels = kernels;
        sampling = SamplingPlan.of(site, receiver);
        pilots = site.transmitters().stream()
                .map(each -> new Pilots(site.waveform(), each))
                .toArray(Pilots[]::new);
        DoubleSummaryStatistics delaysM = site.tag().delays().lengthsM();
        double excessM = site.transmitters().stream()
                .map(Transmitter::position)
                .mapToDouble(
                        at -> site.area().longestPathM(at, receiver.position()) - at.distanceTo(receiver.position()))
                .max()
                .orElseThrow();
        halfSpanM = (excessM + delaysM.getMax() - delaysM.getMin()) / 2;
        middleM = delaysM.getMin() + halfSpanM;
        int groups = groupsPerTransmitter();
        groupEnds = new int[transmitters() * groups];
        groupGains = new float[groupEnds.length];
        for (int g = 0; g < groupEnds.length; g++) {
            groupEnds[g] = (g + 1) * tones() / groups;
            double noise = IntStream.range(g * tones() / groups, groupEnds[g])
                    .mapToDouble(k -> Math.pow(pilots[k / tones()].amplitude(k % tones()), 2))
                    .sum();
            groupGains[g] = noise == 0 ? 0 : (float) (1 / Math.sqrt(noise)); // Noise keeps its power.
        }
        toneWeights = new float[Arrays.stream(pilots).allMatch(Pilots::equal) ? 0 : 2 * toneWidth()];
        for (int i = 0; i < toneWeights.length / 2; i++) {
            toneWeights[i] = (float) pilots[i / antennas() / tones()].amplitude(i / antennas() % tones());
        }
    }

    private int groupsPerTransmitter() {
        int size = site.processing().decoder().toneGroup();
        if (size == 0) {
            // Colliding packets are told apart by their signatures, which need dimensions: keep four groups or more.
            size = (int) Math.min(
                    tones() / 4.0, PASSBAND * site.waveform().unambiguousRangeM() / (halfSpanM + ECHO_MARGIN_M));
        }
        return Math.max(1, Math.round((float) tones() / Math.max(1, size)));
    }

    public Site site() {
        return site;
    }

    public Receiver receiver() {
        return receiver;
    }

    public Kernels kernels() {
        return kernels;
    }

    public SamplingPlan sampling() {
        return sampling;
    }

    public int transmitters() {
        return site.transmitters().size();
    }

    /** Tones of one transmitter. */
    public int tones() {
        return site.waveform().subcarriers();
    }

    public int antennas() {
        return receiver.array().elements();
    }

    /** Complex values in a frame's tones: transmitter by transmitter, tone by tone, antenna by antenna. */
    public int toneWidth() {
        return transmitters() * tones() * antennas();
    }

    /** Complex values in a frame's groups. */
    public int groupWidth() {
        return groupEnds.length * antennas();
    }

    public double framesPerBit() {
        return site.tag().bitSeconds() / sampling.frameSeconds();
    }

    public Pilots pilots(int transmitter) {
        return pilots[transmitter];
    }

    /** The phase step from tone to tone that the carrier is rotated to, which centres the tags' delays on zero. */
    public double carrierSlopeRadians() {
        return 2 * Math.PI * middleM / site.waveform().unambiguousRangeM();
    }

    /** The width of the delays that paths through the area can have, as a share of the unambiguous delay. */
    public double delaySpread() {
        return 2 * (halfSpanM + ECHO_MARGIN_M) / site.waveform().unambiguousRangeM();
    }

    /** Where each tone of a run of transmitters lies in a transformed batch. */
    int[] slots(BatchFft fft, int firstTransmitter, int count) {
        int[] slots = new int[count * tones()];
        for (int k = 0; k < slots.length; k++) {
            Transmitter transmitter = site.transmitters().get(firstTransmitter + k / tones());
            slots[k] = fft.slot(sampling.bin(site.waveform().toneHz(transmitter, k % tones())));
        }
        return slots;
    }

    /** How many frames' antennas fit side by side in a batch. */
    int framesPerBatch() {
        return Kernels.LANES / antennas();
    }

    int[] carrierChannels() {
        return receiver.carrierChannels().stream().mapToInt(Integer::intValue).toArray();
    }

    int[] backscatterChannels() {
        return receiver.backscatterChannels().stream()
                .mapToInt(Integer::intValue)
                .toArray();
    }

    float[] newBatch() {
        return Kernels.newBatch(sampling.periodSamples());
    }
}
