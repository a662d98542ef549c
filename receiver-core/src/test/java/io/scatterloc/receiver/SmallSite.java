package io.scatterloc.receiver;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.util.List;

/** The testbed with half its antennas, which halves the time and the disk that tests need. */
public final class SmallSite {
    public static final Receiver RECEIVER = new Receiver(
            "rx1",
            Testbed.site().receivers().get(0).position(),
            61.44e6,
            new AntennaArray(2, 0.159, 0, AntennaArray.Facing.BOTH),
            List.of(0, 1),
            List.of(2, 3));
    public static final Site SITE = site();

    private SmallSite() {}

    private static Site site() {
        Site full = Testbed.site();
        return new Site(
                full.area(),
                full.waveform(),
                full.tag(),
                full.clocks(),
                full.transmitters(),
                List.of(RECEIVER),
                full.processing());
    }
}
