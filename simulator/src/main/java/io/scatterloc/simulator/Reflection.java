package io.scatterloc.simulator;

import io.scatterloc.model.framing.Keying;

/** A packet on the air: one comb for each transmitter, all keyed by the same chips. */
final class Reflection {
    private final RowGrid grid;
    private final Emission packet;
    private final byte[] chips;
    private final double offsetHz;
    private final Comb[] combs;
    private final Keying keying;
    private final ShiftDrift drift;
    private int chip;

    /** @param offsetHz the error of the tag's shift, to which the combs are tuned */
    Reflection(Scenario scenario, RowGrid grid, Emission packet, byte[] chips, double offsetHz, Comb[] combs) {
        this.grid = grid;
        this.packet = packet;
        this.chips = chips;
        this.offsetHz = offsetHz;
        this.combs = combs;
        keying = scenario.site().tag().framing().keying();
        drift = new ShiftDrift(scenario, packet);
    }

    Comb[] combs() {
        return combs;
    }

    /** Adds the next row, in which each sample has the chip of its own instant. Returns false once the packet is over. */
    boolean addTo(Row sum, long row) {
        double sinceSeconds = grid.startSeconds(row) - packet.startSeconds();
        double phase = packet.phaseRadians()
                + Oscillator.radians(offsetHz, sinceSeconds)
                + drift.radians(sinceSeconds + grid.rowSeconds() / 2);
        double re = Math.cos(phase);
        double im = Math.sin(phase);
        double chipSeconds = (packet.endSeconds() - packet.startSeconds()) / chips.length;
        int from = grid.sampleAt(row, packet.startSeconds());
        for (; chip < chips.length; chip++) {
            int to = grid.sampleAt(row, packet.startSeconds() + (chip + 1) * chipSeconds);
            int symbol = keying.amplitude(chips[chip]);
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
