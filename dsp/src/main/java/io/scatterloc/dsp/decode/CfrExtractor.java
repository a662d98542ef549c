package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.frontend.Stride;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/** Takes a decoded packet's channel responses out of the history, with every other decoded packet removed. */
final class CfrExtractor {
    /** A bit with less than this share of its frames' usual weight was lost in a burst, and gives no snapshot. */
    private static final double LEAST_BIT_WEIGHT = 0.25;

    private final FramePlan plan;
    private final Kernels kernels;
    private final FrameHistory history;
    private final JointFit fit;
    private final ToneRepair repair;
    private final Residue residue;
    private final int linkWidth;
    private final int strideFrames;
    private final boolean[] usable;
    private final boolean[][] unused;
    private final boolean[][] masked;
    private final Packet[] neighbours;
    private final float[][] rows;
    private final float[] weights;
    private final float[] frameWeights;
    private final float[] snapshot;
    private int neighbourCount;

    CfrExtractor(FramePlan plan, FrameHistory history, JointFit fit) {
        this.plan = plan;
        this.history = history;
        this.fit = fit;
        kernels = plan.kernels();
        repair = new ToneRepair(plan);
        residue = new Residue(plan, history);
        linkWidth = plan.tones() * plan.antennas();
        strideFrames = plan.sampling().framesPerStride();
        usable = new boolean[plan.transmitters()];
        masked = new boolean[usable.length][plan.tones()];
        unused = new boolean[usable.length][plan.tones()];
        for (int k = 0; k < usable.length * plan.tones(); k++) {
            unused[k / plan.tones()][k % plan.tones()] =
                    !plan.pilots(k / plan.tones()).used(k % plan.tones());
        }
        neighbours = new Packet[fit.capacity()];
        frameWeights = new float[(int) Math.ceil(2 * plan.framesPerBit()) + 2];
        int mostStrides = Timing.of(plan).packetFrames() / strideFrames + 3;
        rows = new float[Math.max(mostStrides, frameWeights.length + neighbours.length)][];
        weights = new float[2 * rows.length];
        snapshot = new float[2 * plan.toneWidth()];
    }

    /** Starts on the packets of one report, during which nothing is cancelled. */
    void begin() {
        residue.forget();
    }

    /** It must follow a {@link JointFit#refit} and a {@link #begin}. */
    void extract(Packet packet, PacketCfr out) {
        System.arraycopy(packet.bits, 0, out.bits(), 0, packet.bits.length);
        long first = Math.max(0, packet.first);
        long end = Math.min(history.end(), packet.end());
        survey(first, end);
        copyCarrier(first, end, out);
        int overlaps = listNeighbours(packet);
        fit.signature(packet);
        if (out.detail() == PacketCfr.Detail.POOLED) {
            storePooled(packet, out);
        } else {
            storeEachBit(packet, out);
        }
        double energy = 0;
        int links = 0;
        for (int tx = 0; tx < usable.length; tx++) {
            if (!usable[tx]) {
                out.backscatter(tx).setCount(0);
            }
            repair.repairBackscatter(tx, out.backscatter(tx), masked[tx]);
            repair.repairCarrier(tx, out.carrier(tx), unused[tx]);
            energy += usable[tx] ? kernels.energy(packet.signature, tx * linkWidth, (tx + 1) * linkWidth) : 0;
            links += usable[tx] ? 1 : 0;
        }
        double power = links > 0
                ? energy / (links * linkWidth)
                : kernels.energy(packet.signature, 0, plan.toneWidth()) / plan.toneWidth();
        double snrDb = 10 * Math.log10(power * plan.framesPerBit() / history.noiseFloor());
        Stride stride = history.stride(first);
        double samples = Math.max(0, packet.start() - (first - first % strideFrames))
                * plan.sampling().frameSamples();
        out.describe(
                stride.firstSample() + samples,
                stride.epochNanos() + Math.round(1e9 * samples / plan.sampling().sampleRateHz()),
                snrDb,
                overlaps);
    }

    /** Finds the transmitters that were locked throughout, and the tones that are unused or were masked at any time. */
    private void survey(long first, long end) {
        for (int tx = 0; tx < usable.length; tx++) {
            usable[tx] = true;
            System.arraycopy(unused[tx], 0, masked[tx], 0, masked[tx].length);
        }
        for (long frame = first - first % strideFrames; frame < end; frame += strideFrames) {
            Stride stride = history.stride(frame);
            for (int tx = 0; tx < usable.length; tx++) {
                usable[tx] &= stride.locked(tx);
                for (int n = 0; n < masked[tx].length && stride.anyMasked(); n++) {
                    masked[tx][n] |= stride.masked(tx * masked[tx].length + n);
                }
            }
        }
    }

    private void copyCarrier(long first, long end, PacketCfr out) {
        for (int tx = 0; tx < usable.length; tx++) {
            Snapshots carrier = out.carrier(tx);
            int count = 0;
            for (long frame = first; usable[tx] && frame < end && count < carrier.capacity(); frame += strideFrames) {
                rows[count++] = history.stride(frame).carrier(tx);
            }
            if (count > 0 && out.detail() == PacketCfr.Detail.POOLED) {
                carrier.setPooled(count, MeanResponse.average(kernels, rows, count, carrier.row(0)));
            } else {
                for (int k = 0; k < count; k++) {
                    System.arraycopy(rows[k], 0, carrier.row(k), 0, 2 * linkWidth);
                }
                carrier.setCount(count);
            }
        }
    }

    private int listNeighbours(Packet packet) {
        neighbourCount = 0;
        for (int i = 0; i < fit.count(); i++) {
            Packet other = fit.get(i);
            if (!other.equals(packet) && other.overlaps(packet)) {
                neighbours[neighbourCount++] = other;
            }
        }
        return neighbourCount;
    }

    /** Σ w · (frame − Σ neighbours' signature · waveform) over one bit, with weights w that give this packet gain 1. */
    private boolean measureBit(Packet packet, int bit) {
        double from = packet.offset + bit * packet.bitFrames;
        double to = Math.min(packet.length, from + packet.bitFrames);
        int first = (int) from;
        int frames = (int) Math.ceil(to) - first;
        double energy = 0;
        for (int i = 0; i < frames; i++) {
            int t = first + i;
            frameWeights[i] = (float) (Math.min(to, t + 1) - Math.max(from, t));
            energy += frameWeights[i] * (packet.re(t) * packet.re(t) + packet.im(t) * packet.im(t));
        }
        if (energy < LEAST_BIT_WEIGHT * packet.bitFrames) {
            return false;
        }
        int used = 0;
        for (int i = 0; i < frames; i++) {
            int t = first + i;
            frameWeights[i] /= (float) energy;
            if (packet.gains[t] > 0) {
                float weight = frameWeights[i] * packet.gains[t];
                use(used++, history.tones(packet.first + t), weight * packet.re(t), weight * packet.im(t));
            }
        }
        for (int j = 0; j < neighbourCount; j++) {
            Packet other = neighbours[j];
            int shift = (int) (packet.first - other.first);
            float re = 0;
            float im = 0;
            for (int t = Math.max(first, -shift); t < Math.min(first + frames, other.length - shift); t++) {
                re += frameWeights[t - first]
                        * (packet.re(t) * other.re(t + shift) + packet.im(t) * other.im(t + shift));
                im += frameWeights[t - first]
                        * (packet.im(t) * other.re(t + shift) - packet.re(t) * other.im(t + shift));
            }
            if (re != 0 || im != 0) {
                use(used++, fit.signature(other), -re, -im);
            }
        }
        Arrays.fill(snapshot, 0);
        kernels.combine(snapshot, rows, weights, 0, used);
        return true;
    }

    private void use(int index, float[] row, float re, float im) {
        rows[index] = row;
        weights[index] = re;
        weights[rows.length + index] = im;
    }

    private void storeEachBit(Packet packet, PacketCfr out) {
        int count = 0;
        for (int bit = 0; bit < packet.bits.length; bit++) {
            if (measureBit(packet, bit)) {
                store(snapshot, out, count++);
            }
        }
        for (int tx = 0; tx < usable.length; tx++) {
            out.backscatter(tx).setCount(count);
        }
    }

    /** The joint fit's signature is already the mean that the bits would give. */
    private void storePooled(Packet packet, PacketCfr out) {
        store(packet.signature, out, 0);
        double framesPerBit = kernels.energy(packet.waveform, 0, packet.length) / packet.bits.length;
        residue.measure(packet);
        for (int tx = 0; tx < usable.length; tx++) {
            out.backscatter(tx).setPooled(packet.bits.length, residue.power(tx) / framesPerBit);
        }
    }

    private void store(float[] response, PacketCfr out, int index) {
        for (int tx = 0; tx < usable.length; tx++) {
            float[] row = out.backscatter(tx).row(index);
            System.arraycopy(response, tx * linkWidth, row, 0, linkWidth);
            System.arraycopy(response, response.length / 2 + tx * linkWidth, row, linkWidth, linkWidth);
        }
    }
}
