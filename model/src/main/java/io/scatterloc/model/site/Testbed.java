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
                        new AntennaArray(4, 0.159, 0, AntennaArray.Facing.BOTH),
                        List.of(0, 1, 2, 3),
                        List.of(4, 5, 6, 7))),
                Processing.DEFAULT);
    }

    /** The same site with heights, of which the paper gives none: transmitters at 2 m, the array at 1.8 m, tags at 1 m. */
    public static Site withHeights() {
        Site flat = site();
        return new Site(
                new Area(raised(flat.area().min(), 1), raised(flat.area().max(), 1)),
                flat.waveform(),
                flat.tag(),
                flat.clocks(),
                flat.transmitters().stream()
                        .map(each -> each.withPosition(raised(each.position(), 2)))
                        .toList(),
                flat.receivers().stream()
                        .map(each -> each.withAntennas(raised(each.position(), 1.8), each.array()))
                        .toList(),
                flat.processing());
    }

    private static Point raised(Point point, double heightM) {
        return new Point(point.x(), point.y(), heightM);
    }
}
