package io.scatterloc.simulator;

import io.scatterloc.model.air.LineCode;

/** A packet on the air: one comb for each transmitter, all keyed by the same bits. */
final class Reflection {
    private final RowGrid grid;
    private final Emission packet;
    private final byte[] bits;
    private final double offsetHz;
    private final Comb[] combs;
    private int bit;

    /** @param offsetHz the error of the tag's shift, to which the combs are tuned */
    Reflection(RowGrid grid, Emission packet, byte[] bits, double offsetHz, Comb[] combs) {
        this.grid = grid;
        this.packet = packet;
        this.bits = bits;
        this.offsetHz = offsetHz;
        this.combs = combs;
    }

    Comb[] combs() {
        return combs;
    }

    /** Adds the next row, in which each sample has the bit of its own instant. Returns false once the packet is over. */
    boolean addTo(Row sum, long row) {
        double phase =
                packet.phaseRadians() + Oscillator.radians(offsetHz, grid.startSeconds(row) - packet.startSeconds());
        double re = Math.cos(phase);
        double im = Math.sin(phase);
        double bitSeconds = (packet.endSeconds() - packet.startSeconds()) / bits.length;
        int from = grid.sampleAt(row, packet.startSeconds());
        for (; bit < bits.length; bit++) {
            int to = grid.sampleAt(row, packet.startSeconds() + (bit + 1) * bitSeconds);
            int symbol = LineCode.symbol(bits[bit]);
            for (Comb comb : combs) {
                comb.addTo(sum, row, symbol * re, symbol * im, from, to);
            }
            if (to == grid.samples()) {
                return true;
            }
            from = to;
        }
        return false;
    }
}
