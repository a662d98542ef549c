package io.scatterloc.dsp.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assumptions.assumeThat;

import com.sun.management.ThreadMXBean;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Scene.Path;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.EstimatorSettings.Method;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(value = Method.class, mode = EnumSource.Mode.EXCLUDE, names = "IR_FIRST")
class LinkEstimatorTest {
    private static final double WAVELENGTH_M = 299_792_458.0 / 942.5e6;
    private static final List<Path> DIRECT = List.of(new Path(1, 20, 0.4));

    private final Random random = new Random(1);
    private final Method method;
    private final Scene scene;
    private final LinkEstimator estimator;

    LinkEstimatorTest(Method method) {
        this.method = method;
        scene = Scene.testbed(method);
        estimator = scene.estimator();
    }

    @Test
    void findsAPathWhereverTheTransmittersTimingPutsItOnTheCircle() {
        for (double timingM = -30; timingM < 320; timingM += 5) {
            Path path = new Path(1, random.nextDouble(Scene.BASELINE_M, 30), random.nextDouble(-1, 1));
            Link link = only(estimator.estimate(scene.fill(timingM, 5, random, List.of(path))));
            assertThat(link.rangeM()).isCloseTo(path.lengthM(), within(0.12));
            assertThat(Math.IEEEremainder(sine(link) - path.sine(), 2)).isCloseTo(0, within(0.015));
            assertThat(link.snrDb()).isCloseTo(5, within(0.3));
        }
    }

    @Test
    void worksForAnyArrayAndToneCount() {
        for (int elements = 1; elements <= 8; elements++) {
            for (int tones : new int[] {4, 16, 41, 47}) {
                double spacingM = random.nextDouble(0.08, 0.4);
                Scene other = new Scene(EstimatorSettings.DEFAULT.withMethod(method), tones, elements, spacingM);
                Link link = only(other.estimator().estimate(other.fill(300, 50, random, DIRECT)));
                assertThat(link.rangeM()).isCloseTo(20, within(0.12));
                if (elements == 1) {
                    assertThat(link.angleRadians()).isEmpty();
                } else {
                    assertThat(Math.IEEEremainder(sine(link) - 0.4, WAVELENGTH_M / spacingM))
                            .isCloseTo(0, within(0.01));
                }
            }
        }
    }

    @Test
    void worksOnCoarseOddAndFineGridsWithAnyThresholds() {
        for (int delays : new int[] {128, 1001, 65_536}) {
            for (double threshold : new double[] {0.001, 1}) {
                Scene other = new Scene(
                        new EstimatorSettings(method, delays, 33, threshold, threshold, 0.6, 0.5, 0.5, 0.5),
                        41,
                        4,
                        0.159);
                Link link = only(other.estimator().estimate(other.fill(77, 30, random, DIRECT)));
                assertThat(link.rangeM()).isCloseTo(20, within(0.02 + 313.0 / delays));
                assertThat(sine(link)).isCloseTo(0.4, within(1.0 / 33));
            }
        }
    }

    @Test
    void aTagOnTheBaselineGetsTheBaselinesLengthAndNeverLess() {
        for (int i = 0; i < 30; i++) {
            PacketCfr packet = scene.fill(11.0 * i, -10, random, List.of(new Path(1, Scene.BASELINE_M, 0.9)));
            assertThat(only(estimator.estimate(packet)).rangeM())
                    .isBetween(Scene.BASELINE_M - 1e-9, Scene.BASELINE_M + 0.4);
        }
    }

    @Test
    void aTagAtEndFireIsOnePath() {
        for (double sine : new double[] {-1, -0.97, 0.97, 1}) {
            Link link = only(estimator.estimate(scene.fill(3, 60, random, List.of(new Path(1, 20, sine)))));
            assertThat(link.rangeM()).isCloseTo(20, within(0.08));
            assertThat(Math.IEEEremainder(sine(link) - sine, 2)).isCloseTo(0, within(0.01));
        }
    }

    @Test
    void noiseAloneGivesNoLinkHoweverFewTheSnapshots() {
        for (int i = 0; i < 100; i++) {
            PacketCfr packet = scene.fill(0, 0, random, List.of());
            packet.backscatter(0).setCount(i % 50);
            assertThat(estimator.estimate(packet)).isEmpty();
        }
    }

    @Test
    void aPathLongerThanTheAreaAllowsGivesNoLink() {
        for (double lengthM = 42; lengthM < 300; lengthM += 7) {
            assertThat(estimator.estimate(scene.fill(0, 20, random, List.of(new Path(1, lengthM, 0)))))
                    .isEmpty();
        }
    }

    @Test
    void unusableValuesInEitherBandGiveNoLinkAndLeaveNoTrace() {
        for (float value : new float[] {0, Float.NaN, Float.POSITIVE_INFINITY}) {
            for (Snapshots band : List.of(scene.packet.carrier(0), scene.packet.backscatter(0))) {
                PacketCfr packet = scene.fill(0, 20, random, DIRECT);
                for (int k = 0; k < band.count(); k++) {
                    Arrays.fill(band.row(k), value);
                }
                assertThat(estimator.estimate(packet)).isEmpty();
                scene.fill(100, 0, random, DIRECT);
                assertThat(estimator.estimate(packet))
                        .hasSize(1)
                        .isEqualTo(scene.estimator().estimate(packet));
            }
        }
    }

    @Test
    void noiseFreeSnapshotsHaveAFiniteSnr() {
        Link link = only(estimator.estimate(scene.fill(0, 400, random, DIRECT)));
        assertThat(link.snrDb()).isCloseTo(120, within(0.1));
        assertThat(link.rangeM()).isCloseTo(20, within(0.08));
    }

    @Test
    void allocatesOnlyItsResult() {
        assumeThat(method).as("EJML allocates").isNotEqualTo(Method.MUSIC2D);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        PacketCfr packet = scene.fill(0, 5, random, DIRECT);
        Link link = only(estimator.estimate(packet));
        long resultBytes = 300L
                + link.response().orElseThrow().parts().length
                + link.carrier().orElseThrow().parts().length;
        // The Vector API allocates until it has been compiled.
        long bytes = Long.MAX_VALUE;
        for (int round = 0; round < 5000 && bytes >= 100 * resultBytes; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 100; i++) {
                estimator.estimate(packet);
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(bytes).isLessThan(100 * resultBytes);
    }

    private static Link only(List<Link> links) {
        assertThat(links).hasSize(1);
        return links.get(0);
    }

    private static double sine(Link link) {
        return Math.sin(link.angleRadians().orElseThrow());
    }
}
