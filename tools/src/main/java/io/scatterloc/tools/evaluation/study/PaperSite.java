package io.scatterloc.tools.evaluation.study;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.List;

/** The set-up of the paper's simulation. What it leaves out is taken from its testbed. */
final class PaperSite {
    static final int TAGS = 25;
    static final int SNAPSHOTS = 50;
    static final int TIMED_SNAPSHOTS = 98;
    static final double SNR_DB = 5;

    private static final double CENTER_HZ = 897.5e6;
    private static final double SHIFT_HZ = 45e6;
    private static final double HALF_WAVELENGTH_M = Waveform.SPEED_OF_LIGHT_M_PER_S / (CENTER_HZ + SHIFT_HZ) / 2;

    // No samples are made. The rate and the long bit only size a packet's buffers, for 98 snapshots of the carrier.
    private static final double SAMPLE_RATE_HZ = 64e6;
    private static final double BIT_SECONDS = 480e-6;

    static final Receiver RECEIVER = new Receiver(
            "rx1",
            new Point(-9, 3),
            SAMPLE_RATE_HZ,
            new AntennaArray(4, HALF_WAVELENGTH_M, 0, AntennaArray.Facing.BOTH),
            List.of(0, 1, 2, 3),
            List.of(4, 5, 6, 7));

    static final Site SITE = new Site(
            new Area(new Point(-18, 0), new Point(0, 6)),
            new Waveform(CENTER_HZ, 40, 1e6),
            new TagFormat(SHIFT_HZ, BIT_SECONDS, Testbed.site().tag().preamble(), 32, 24),
            ClockTolerance.DEFAULT,
            List.of(
                    new Transmitter("tx1", new Point(0, 0), 0, 1),
                    new Transmitter("tx2", new Point(0, 6), 250e3, 2),
                    new Transmitter("tx3", new Point(-18, 6), 500e3, 3),
                    new Transmitter("tx4", new Point(-18, 0), 750e3, 4)),
            List.of(RECEIVER),
            Processing.DEFAULT);

    private PaperSite() {}
}
