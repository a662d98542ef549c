package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Gives a packet back the part of it that went with the packets cancelled before it.
 *
 * <p>Cancelling projects the frames off the decoded waveforms, so a packet s that is still unread is left as s − P s,
 * where P projects onto those waveforms. P s is some 20 dB under s, and much more under on-off keying, where all packets
 * share a mean. A demodulator would take it for errors of phase and timing. It is restored from the packet's replica.
 */
final class CancelledSpan {
    /** A replica with less than this share of its energy outside the span would mostly confirm itself. */
    private static final double LEAST_OWN_SHARE = 0.25;

    private final Kernels kernels;
    private final JointFit fit;
    private final double[] matchRe;
    private final double[] matchIm;
    private final double[] shareRe;
    private final double[] shareIm;
    private final float[] product = new float[2];

    CancelledSpan(Kernels kernels, JointFit fit) {
        this.kernels = kernels;
        this.fit = fit;
        matchRe = new double[fit.capacity()];
        matchIm = new double[matchRe.length];
        shareRe = new double[matchRe.length];
        shareIm = new double[matchRe.length];
    }

    /** Adds P s, at the amplitude that the row shows, to a row that holds s − P s in the replica's frames. */
    void restore(Window window, Replica replica, float[] row) {
        for (int j = 0; j < fit.count(); j++) {
            Packet packet = fit.get(j);
            int shift = (int) (window.first - packet.first);
            int from = Math.max(-shift, replica.from);
            int to = Math.min(packet.length - shift, replica.to);
            Arrays.fill(product, 0);
            if (from < to) {
                kernels.dot(replica.waveform, packet.waveform, shift, from, to, product, 0);
            }
            matchRe[j] = product[0];
            matchIm[j] = -product[1];
            shareRe[j] = matchRe[j];
            shareIm[j] = matchIm[j];
        }
        fit.gram().solve(shareRe, shareIm);
        double energy = kernels.energy(replica.waveform, replica.from, replica.to);
        double own = energy;
        for (int j = 0; j < fit.count(); j++) {
            own -= matchRe[j] * shareRe[j] + matchIm[j] * shareIm[j];
        }
        if (own < LEAST_OWN_SHARE * energy) {
            return;
        }
        kernels.dot(replica.waveform, row, replica.from, replica.to, product, 0);
        double amplitude = product[0] / own; // A least-squares likeness has the phase of its original.
        for (int j = 0; j < fit.count(); j++) {
            Packet packet = fit.get(j);
            int shift = (int) (window.first - packet.first);
            int from = Math.max(-shift, replica.from);
            int to = Math.min(packet.length - shift, replica.to);
            if (from < to) {
                float re = (float) (amplitude * shareRe[j]);
                kernels.addScaled(row, packet.waveform, shift, from, to, re, (float) (amplitude * shareIm[j]));
            }
        }
    }
}
