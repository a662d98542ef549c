package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.dsp.linear.HermitianSolver;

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
    private final int length;

    /** The fitted packets' waveforms in the window's frames, each valid in [from, to). */
    private final float[][] waveforms;

    private final int[] from;
    private final int[] to;
    private final double[] matchRe;
    private final double[] matchIm;
    private final float[] product = new float[2];
    private long first;
    private int listed;

    CancelledSpan(Kernels kernels, JointFit fit, int length) {
        this.kernels = kernels;
        this.fit = fit;
        this.length = length;
        waveforms = new float[fit.capacity()][2 * length];
        from = new int[waveforms.length];
        to = new int[waveforms.length];
        matchRe = new double[waveforms.length];
        matchIm = new double[waveforms.length];
    }

    /** Starts on a window. The fit may gain packets until the next call, but must lose none. */
    void open(Window window) {
        first = window.first;
        listed = 0;
    }

    /** Adds P s, at the amplitude that the row shows, to a row that holds s − P s in the replica's frames. */
    void restore(Replica replica, float[] row) {
        listNewPackets();
        HermitianSolver solver = fit.gram();
        for (int j = 0; j < listed; j++) {
            int start = Math.max(from[j], replica.from);
            kernels.dot(
                    waveforms[j], replica.waveform, start, Math.max(start, Math.min(to[j], replica.to)), product, 0);
            matchRe[j] = product[0];
            matchIm[j] = product[1];
            solver.re[j] = product[0];
            solver.im[j] = product[1];
        }
        solver.solve();
        double energy = kernels.energy(replica.waveform, replica.from, replica.to);
        double own = energy;
        for (int j = 0; j < listed; j++) {
            own -= matchRe[j] * solver.re[j] + matchIm[j] * solver.im[j];
        }
        if (own < LEAST_OWN_SHARE * energy) {
            return;
        }
        kernels.dot(replica.waveform, row, replica.from, replica.to, product, 0);
        double amplitude = product[0] / own; // A least-squares likeness has the phase of its original.
        for (int j = 0; j < listed; j++) {
            int start = Math.max(from[j], replica.from);
            int end = Math.min(to[j], replica.to);
            if (start < end) {
                kernels.addScaled(row, waveforms[j], start, end, (float) (amplitude * solver.re[j]), (float)
                        (amplitude * solver.im[j]));
            }
        }
    }

    private void listNewPackets() {
        for (; listed < fit.count(); listed++) {
            Packet packet = fit.get(listed);
            int shift = (int) (packet.first - first);
            from[listed] = Math.max(0, Math.min(length, shift));
            to[listed] = Math.max(from[listed], Math.min(length, shift + packet.length));
            int count = to[listed] - from[listed];
            if (count > 0) {
                Rows.copy(packet.waveform, from[listed] - shift, waveforms[listed], from[listed], count);
            }
        }
    }
}
