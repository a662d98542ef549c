package io.scatterloc.dsp.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderTest {
    private static final int PERIODS = 5;
    private static final int RUNS = 9;

    /** The testbed's grid is 240 kHz, so the period sets the sample rate. */
    @ParameterizedTest
    @CsvSource({
        "1, 256, false",
        "2, 250, true",
        "3, 247, false",
        "4, 256, false",
        "4, 249, true",
        "5, 256, false",
        "8, 200, false"
    })
    void everyLayoutGivesEachAntennaItsOwnSum(int antennas, int period, boolean reversed) {
        List<Integer> channels = IntStream.range(0, 2 * antennas)
                .mapToObj(c -> reversed ? 2 * antennas - 1 - c : c)
                .toList();
        Receiver receiver = new Receiver(
                "rx",
                new Point(-9, 3),
                240e3 * period,
                new AntennaArray(antennas, 0.159, 0, AntennaArray.Facing.BOTH),
                channels.subList(0, antennas),
                channels.subList(antennas, 2 * antennas));
        Site site = Testbed.site().withReceivers(List.of(receiver));
        FramePlan plan = new FramePlan(site, receiver);
        SplittableRandom random = new SplittableRandom(3);
        for (SampleBuffer.Layout layout : SampleBuffer.Layout.values()) {
            SampleBuffer buffer = new SampleBuffer(channels.size(), RUNS * PERIODS * period, layout);
            for (int i = 0; i < buffer.words().capacity(); i++) {
                buffer.words().put(i, SampleBuffer.word(random.nextInt(-6000, 6000), random.nextInt(-6000, 6000)));
            }
            for (Folder.Kind kind : Folder.Kind.values()) {
                Folder folder = new Folder(plan, PERIODS, kind, RUNS);
                for (int runs : new int[] {RUNS, 2}) {
                    assertThat(worstError(plan, folder, kind, buffer, runs))
                            .as("%d runs, %s, %s", runs, layout, kind)
                            .isLessThan(0.02);
                }
            }
        }
    }

    /** Folds runs of both bands in turn, and compares every value with a plain sum. */
    private static double worstError(FramePlan plan, Folder folder, Folder.Kind kind, SampleBuffer buffer, int runs) {
        int period = plan.sampling().periodSamples();
        for (int run = 0; run < runs; run++) {
            folder.add(run % 2 == 0 ? Folder.Band.CARRIER : Folder.Band.BACKSCATTER, run * PERIODS * period);
        }
        float[] batch = plan.newBatch();
        double worst = 0;
        for (int first = 0; first < runs; first += plan.framesPerBatch()) {
            int count = folder.foldInto(buffer, batch);
            assertThat(count).isEqualTo(Math.min(plan.framesPerBatch(), runs - first));
            for (int lane = 0; lane < count * plan.antennas(); lane++) {
                int run = first + lane / plan.antennas();
                int[] channels = run % 2 == 0 ? plan.carrierChannels() : plan.backscatterChannels();
                for (int n = 0; n < period; n++) {
                    double re = batch[n * Kernels.LANES + lane];
                    double im = batch[batch.length / 2 + n * Kernels.LANES + lane];
                    for (int at = n; at < PERIODS * period; at += period) {
                        int word = buffer.words()
                                .get(buffer.index(channels[lane % plan.antennas()], run * PERIODS * period + at));
                        double hann = 1 - Math.cos(2 * Math.PI * (at + 0.5) / (PERIODS * period));
                        double weight = kind == Folder.Kind.TAPERED ? hann : 1;
                        re -= weight * (short) word;
                        im -= weight * (word >> 16);
                    }
                    worst = Math.max(worst, Math.hypot(re, im));
                }
            }
        }
        return worst;
    }
}
