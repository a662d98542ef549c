package io.scatterloc.simulator;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.List;
import java.util.stream.IntStream;

/** Sites that differ from the testbed in what the simulator must not assume. */
final class Sites {
    private Sites() {}

    /** Combs of {@code tones} tones, {@code slots} grid steps apart, on a grid that repeats every {@code period}. */
    static Site of(int transmitters, int elements, int tones, int slots, int period, double gridHz) {
        Site testbed = Testbed.site();
        List<Transmitter> combs = IntStream.range(0, transmitters)
                .mapToObj(i -> new Transmitter("tx" + i, new Point(-2.5 * i, i % 2 * 6), (i - 1) * gridHz, i + 1))
                .toList();
        Receiver receiver = new Receiver(
                "rx",
                new Point(-9, 3),
                period * gridHz,
                new AntennaArray(elements, 0.15, 0.7, AntennaArray.Facing.BOTH),
                IntStream.range(0, elements)
                        .mapToObj(m -> 2 * (elements - m) - 1)
                        .toList(),
                IntStream.range(0, elements).mapToObj(m -> 2 * m).toList());
        return new Site(
                testbed.area(),
                new Waveform(897.5e6, tones, slots * gridHz),
                new TagFormat(0.73 * period * gridHz, 31e-6, "1101101001", 12, 6),
                testbed.clocks(),
                combs,
                List.of(receiver),
                testbed.processing());
    }
}
