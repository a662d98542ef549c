package io.scatterloc.model.site;

import java.util.List;

/** The paper's lab, with this project's choices for what the paper leaves out. */
public final class Testbed {
    private Testbed() {}

    public static Site site() {
        return new Site(
                new Area(new Point(-19, -0.5), new Point(1, 6.5)),
                new Waveform(897.5e6, 41, 960e3),
                new TagFormat(45e6, 48e-6, "1101101001000100010001111000", 32, 24),
                ClockTolerance.DEFAULT,
                List.of(
                        new Transmitter("tx1", new Point(0, 0), -480e3, 1),
                        new Transmitter("tx2", new Point(0, 6), -240e3, 2),
                        new Transmitter("tx3", new Point(-18, 6), 0, 3),
                        new Transmitter("tx4", new Point(-18, 0), 240e3, 4)),
                List.of(new Receiver(
                        "rx1",
                        new Point(-9, 3),
                        61.44e6,
                        new LineArray(4, 0.159, 0, LineArray.Facing.BOTH),
                        List.of(0, 1, 2, 3),
                        List.of(4, 5, 6, 7))),
                Processing.DEFAULT);
    }
}
