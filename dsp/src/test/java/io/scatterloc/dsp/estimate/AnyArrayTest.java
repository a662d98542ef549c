package io.scatterloc.dsp.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.EstimatorSettings.Method;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnyArrayTest {
    private static final Point CENTRE = new Point(-9, 3, 1.5);
    private static final List<Point> Y =
            List.of(Point.ORIGIN, new Point(0.6, 0), new Point(-0.24, 0.42), new Point(-0.18, -0.31));

    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(names = {"JRAC", "SRAE", "FFT2D", "MUSIC2D"})
    void aLonePathIsAmongTheLobesOfAnyArray(Method method) {
        for (int trial = 0; trial < 24; trial++) {
            Site site = site(randomOffsets(1 + trial % 3), method);
            AntennaArray array = site.receivers().get(0).array();
            ArrayShape shape = ArrayShape.of(array);
            Point tag = tagBeyond(3);
            Direction truth = array.toward(tag.minus(site.receivers().get(0).position()));
            List<Link> links = estimate(site, tag);
            assertThat(links).hasSize(4);
            for (int tx = 0; tx < links.size(); tx++) {
                Link link = links.get(tx);
                assertThat(link.rangeM()).as("%s", array).isCloseTo(rangeM(site, tx, tag), within(0.3));
                assertThat(link.lobes().get(0).share()).isEqualTo(1);
                assertThat(Math.sin(link.angleRadians().orElseThrow()))
                        .isCloseTo(link.lobes().get(0).direction().along(), within(1e-9));
                assertThat(link.lobes()).as("%s, %s", array, truth).anySatisfy(lobe -> {
                    assertThat(lobe.share()).isGreaterThan(0.95);
                    assertThat(missedM(shape, lobe.direction(), truth)).isLessThan(0.01);
                });
            }
        }
    }

    @Test
    void aNearTagsCurvedWaveGivesItsDirectionOnTheAreasSide() {
        Site site = site(Y, Method.JRAC);
        Receiver receiver = site.receivers().get(0);
        for (int trial = 0; trial < 20; trial++) {
            Point tag = new Point(-9, 3).plus(new Point(2, 0).turned(trial));
            Direction truth = receiver.array().toward(tag.minus(receiver.position()));
            assertThat(estimate(site, tag).get(0).lobes()).anySatisfy(lobe -> {
                Direction found = lobe.direction();
                assertThat(lobe.share()).isGreaterThan(0.99);
                assertThat(new double[] {found.along(), found.left(), found.up()})
                        .containsExactly(new double[] {truth.along(), truth.left(), truth.up()}, within(0.03));
            });
        }
    }

    @Test
    void irFirstReadsTheAntennaNearestTheCentre() {
        Site site = site(Y, Method.IR_FIRST);
        Point tag = tagBeyond(3);
        Link link = estimate(site, tag).get(0);
        assertThat(link.rangeM()).isCloseTo(rangeM(site, 0, tag), within(0.2));
        assertThat(link.lobes()).isEmpty();
        assertThat(link.angleRadians()).isEmpty();
    }

    @Test
    void thePrintedAlgorithmsRefuseAnArrayThatIsNoEvenLine() {
        Site site = site(Y, Method.JRAC);
        Site printed = site.withProcessing(site.processing().withAsPublished(true));
        assertThatThrownBy(() -> new LinkEstimator(printed, site.receivers().get(0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("evenly spaced line");
    }

    /** The rms error in the elements' path lengths, which is as much of a direction's error as an array can see. */
    private static double missedM(ArrayShape shape, Direction found, Direction truth) {
        return Math.sqrt(IntStream.range(0, shape.dimensions())
                .mapToDouble(i -> Math.pow(shape.rmsM().get(i) * (shape.cosine(i, found) - shape.cosine(i, truth)), 2))
                .sum());
    }

    private List<Point> randomOffsets(int dimensions) {
        List<Point> offsets = new ArrayList<>();
        for (int left = random.nextInt(Math.max(3, dimensions + 1), 9); left > 0; left--) {
            offsets.add(new Point(
                    random.nextDouble(-0.3, 0.3),
                    dimensions > 1 ? random.nextDouble(-0.3, 0.3) : 0,
                    dimensions > 2 ? random.nextDouble(-0.2, 0.2) : 0));
        }
        return offsets;
    }

    private Point tagBeyond(double metres) {
        Point tag = new Point(random.nextDouble(-18, 0), random.nextDouble(0, 6));
        return tag.distanceTo(CENTRE) > metres ? tag : tagBeyond(metres);
    }

    private Site site(List<Point> offsets, Method method) {
        Site testbed = Testbed.site();
        CentredArray placed = CentredArray.of(CENTRE, offsets, random.nextDouble(-3, 3), AntennaArray.Facing.BOTH);
        return new Site(
                testbed.area(),
                testbed.waveform(),
                testbed.tag(),
                testbed.clocks(),
                testbed.transmitters(),
                List.of(testbed.receivers().get(0).withAntennas(placed.centre(), placed.array())),
                testbed.processing().with(method));
    }

    private static double rangeM(Site site, int tx, Point tag) {
        return site.transmitters().get(tx).position().distanceTo(tag)
                + tag.distanceTo(site.receivers().get(0).position());
    }

    private List<Link> estimate(Site site, Point tag) {
        Receiver receiver = site.receivers().get(0);
        PacketCfr packet = new PacketCfr(site, receiver, PacketCfr.Detail.EACH_BIT);
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            Point transmitter = site.transmitters().get(tx).position();
            double timingM = random.nextDouble(300);
            fill(packet.carrier(tx), receiver, site.waveform().centerHz(), transmitter, timingM);
            fill(packet.backscatter(tx), receiver, site.backscatterHz(), tag, timingM + transmitter.distanceTo(tag));
        }
        return new LinkEstimator(site, receiver).estimate(packet);
    }

    /** Writes a spherical wave, with just enough noise for the snapshots to differ. */
    private void fill(Snapshots band, Receiver receiver, double centerHz, Point source, double earlierM) {
        band.setCount(2);
        for (int i = 0; i < band.width(); i++) {
            Point element = receiver.position().plus(receiver.array().siteOffsetM(i % band.antennas()));
            int tone = i / band.antennas() - band.tones() / 2;
            double phase = -2
                    * Math.PI
                    * (centerHz + tone * 960e3)
                    * (earlierM + source.distanceTo(element))
                    / Waveform.SPEED_OF_LIGHT_M_PER_S;
            for (int k = 0; k < band.count(); k++) {
                band.row(k)[i] = (float) (Math.cos(phase) + 1e-3 * random.nextGaussian());
                band.row(k)[band.width() + i] = (float) (Math.sin(phase) + 1e-3 * random.nextGaussian());
            }
        }
    }
}
