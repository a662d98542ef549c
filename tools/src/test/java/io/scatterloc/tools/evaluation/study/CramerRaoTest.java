package io.scatterloc.tools.evaluation.study;

import static io.scatterloc.tools.evaluation.study.PaperSite.RECEIVER;
import static io.scatterloc.tools.evaluation.study.PaperSite.SITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** The oracle is the Fisher matrix of the complex signal, by finite differences, with every unknown in it. */
class CramerRaoTest {
    /** A link's timing in metres, and each band's amplitude and phase. */
    private static final int LINK_UNKNOWNS = 5;

    private final SplittableRandom random = new SplittableRandom(5);

    @Test
    void aLinksBoundIsTheInverseOfItsFisherMatrix() {
        for (Transmitter from : SITE.transmitters()) {
            double[] truth = {random.nextDouble(10, 30), random.nextDouble(-1, 1), 0, 0, 0, 0, 0};
            CramerRao.LinkBound bound = drawLink(from, truth, 2);

            DMatrixRMaj oracle = inverseFisher(truth, p -> signal(from, p[0], p[1], p, 2));

            assertThat(bound.rangeVarianceM2()).isCloseTo(oracle.get(0, 0), withinPercentage(0.01));
            assertThat(bound.sineVariance()).isCloseTo(oracle.get(1, 1), withinPercentage(0.01));
        }
    }

    @Test
    void aPositionsBoundIsTheInverseOfItsFisherMatrix() {
        for (int trial = 0; trial < 12; trial++) {
            List<Transmitter> used = SITE.transmitters().subList(0, 1 + trial % 4);
            double[] truth = new double[2 + LINK_UNKNOWNS * used.size()];
            truth[0] = random.nextDouble(-18, 0);
            truth[1] = random.nextDouble(0, 6);
            List<CramerRao.LinkBound> links = new ArrayList<>();
            for (int i = 0; i < used.size(); i++) {
                links.add(drawLink(used.get(i), truth, 2 + LINK_UNKNOWNS * i));
            }

            CramerRao.Covariance bound = CramerRao.position(new Point(truth[0], truth[1]), RECEIVER, links);
            DMatrixRMaj oracle = inverseFisher(truth, p -> {
                Point tag = new Point(p[0], p[1]);
                DoubleStream all = DoubleStream.empty();
                for (int i = 0; i < used.size(); i++) {
                    double rangeM = tag.distanceTo(used.get(i).position()) + tag.distanceTo(RECEIVER.position());
                    all = DoubleStream.concat(
                            all, signal(used.get(i), rangeM, RECEIVER.sineToward(tag), p, 2 + LINK_UNKNOWNS * i));
                }
                return all;
            });

            assertThat(bound.xx()).isCloseTo(oracle.get(0, 0), withinPercentage(0.1));
            assertThat(bound.xy()).isCloseTo(oracle.get(0, 1), withinPercentage(0.1));
            assertThat(bound.yy()).isCloseTo(oracle.get(1, 1), withinPercentage(0.1));
        }
    }

    @Test
    void drawnErrorsHaveTheCovariancesTrace() {
        CramerRao.Covariance covariance = new CramerRao.Covariance(4, 1.5, 1);

        double sum = DoubleStream.generate(() -> Math.pow(covariance.drawM(random), 2))
                .limit(20_000)
                .sum();

        assertThat(sum / 20_000).isCloseTo(5, withinPercentage(4));
    }

    private CramerRao.LinkBound drawLink(Transmitter from, double[] p, int at) {
        for (int i = 0; i < LINK_UNKNOWNS; i++) {
            p[at + i] = random.nextDouble(1, 10);
        }
        return CramerRao.link(SITE, from, RECEIVER, p[at + 1] * p[at + 1], p[at + 3] * p[at + 3]);
    }

    private static DoubleStream signal(Transmitter from, double rangeM, double sine, double[] p, int at) {
        double baselineM = from.position().distanceTo(RECEIVER.position());
        return DoubleStream.concat(
                band(from, 0, baselineM + p[at], RECEIVER.sineToward(from.position()), p[at + 1], p[at + 2]),
                band(from, SITE.tag().shiftHz(), rangeM + p[at], sine, p[at + 3], p[at + 4]));
    }

    private static DoubleStream band(
            Transmitter from, double shiftHz, double lengthM, double sine, double amplitude, double phase) {
        DoubleStream.Builder values = DoubleStream.builder();
        for (int n = 0; n < SITE.waveform().subcarriers(); n++) {
            double hz = SITE.waveform().centerHz() + shiftHz + SITE.waveform().toneHz(from, n);
            for (int m = 0; m < 4; m++) {
                double pathM = lengthM - (m - 1.5) * RECEIVER.array().spacingM() * sine;
                double radians = phase - 2 * Math.PI * hz * pathM / Waveform.SPEED_OF_LIGHT_M_PER_S;
                values.add(amplitude * Math.cos(radians)).add(amplitude * Math.sin(radians));
            }
        }
        return values.build();
    }

    /** For complex noise of power 1, J = 2 Re(DᴴD). */
    private static DMatrixRMaj inverseFisher(double[] truth, Function<double[], DoubleStream> model) {
        double step = 1e-5;
        double[][] slopes = new double[truth.length][];
        for (int i = 0; i < truth.length; i++) {
            double[] moved = truth.clone();
            moved[i] = truth[i] + step;
            double[] above = model.apply(moved).toArray();
            moved[i] = truth[i] - step;
            double[] below = model.apply(moved).toArray();
            slopes[i] = new double[above.length];
            Arrays.setAll(slopes[i], k -> (above[k] - below[k]) / (2 * step));
        }
        DMatrixRMaj d = new DMatrixRMaj(slopes);
        DMatrixRMaj fisher = new DMatrixRMaj(truth.length, truth.length);
        CommonOps_DDRM.multTransB(2, d, d, fisher);
        assertThat(CommonOps_DDRM.invert(fisher)).isTrue();
        return fisher;
    }
}
