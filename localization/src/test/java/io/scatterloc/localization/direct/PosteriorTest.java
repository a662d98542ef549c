package io.scatterloc.localization.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Testbed;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PosteriorTest {
    private static final int KNOTS = 80;
    private static final double STEP_M = 0.47;
    private static final Point TAG = new Point(-5.2, 4.4);

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "4, false", "6, false", "9, false", "3, true", "4, true", "5, true"})
    void placesWeighedTogetherHaveTheMisfitsOfEachAlone(int elements, boolean pairwise) {
        Site site = site(elements);
        PacketLikelihood likelihood = new PacketLikelihood(site);
        load(likelihood, site, pairwise, TAG, 0.3);
        Random random = new Random(3);
        Places places = new Places(100);
        Point receiver = site.receivers().get(0).position();
        places.add(receiver.x(), receiver.y(), receiver.z());
        while (places.count < 100) {
            places.add(random.nextDouble(-25, 7), random.nextDouble(-3, 9), random.nextDouble());
        }
        likelihood.weigh(places);
        for (int i = 0; i < places.count; i++) {
            assertThat(places.misfit[i] / likelihood.misfit(places.x[i], places.y[i], places.z[i]))
                    .isCloseTo(1, within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "0.4"})
    void closedColumnsLoseNothingOfTheEvidence(double power) {
        Site site = site(4);
        PacketLikelihood likelihood = new PacketLikelihood(site);
        Posterior posterior = new Posterior(site, likelihood);
        load(likelihood, site, false, TAG, 0.3);
        assertThat(posterior.weigh() && posterior.temper(power)).isTrue();
        double mean = site.area().grid(200).stream()
                .mapToDouble(at -> Math.pow(likelihood.misfit(at.x(), at.y(), at.z()), -power * likelihood.exponent()))
                .average()
                .orElseThrow();
        assertThat(posterior.logEvidence()).isCloseTo(Math.log(mean), within(0.03));
        assertThat(posterior.cells.count).isLessThan(posterior.grid.columns);
    }

    @Test
    void aPosteriorOwesNothingToThePacketBefore() {
        Site site = site(4);
        PacketLikelihood likelihood = new PacketLikelihood(site);
        Posterior posterior = new Posterior(site, likelihood);
        load(likelihood, site, false, TAG, 0.3);
        posterior.weigh();
        List<Posterior.Sample> first = posterior.samples(0);
        load(likelihood, site, true, new Point(-15, 1), -2);
        posterior.weigh();
        assertThat(posterior.samples(0))
                .allMatch(sample -> sample.mass() < 0.01 || sample.place().x() < -12);
        load(likelihood, site, false, TAG, 0.3);
        posterior.weigh();
        assertThat(posterior.samples(0)).isNotEmpty().isEqualTo(first);
    }

    private static Site site(int elements) {
        Receiver receiver = Testbed.site().receivers().get(0);
        AntennaArray line = new AntennaArray(elements, 0.159, 0.2, AntennaArray.Facing.BOTH);
        return Testbed.site().withReceivers(List.of(receiver.withAntennas(receiver.position(), line)));
    }

    /** Gives each link a Gaussian in range that reads long by a bias, and a beam toward the tag. */
    private static void load(PacketLikelihood likelihood, Site site, boolean pairwise, Point tag, double biasM) {
        Receiver receiver = site.receivers().get(0);
        Steering stated = new Steering(receiver, site.backscatterHz());
        Steering steering = pairwise ? stated.pairwise() : stated;
        ReceiverView view = likelihood.receiver(0);
        view.aim(steering, new double[] {biasM, biasM, biasM, biasM});
        view.clear();
        int terms = steering.terms();
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            double rangeM =
                    tag.distanceTo(site.transmitters().get(tx).position()) + tag.distanceTo(receiver.position());
            float[] coefficients = new float[KNOTS * terms];
            for (int knot = 0; knot < KNOTS; knot++) {
                steering.harmonics(tag.x(), tag.y(), tag.z(), coefficients, knot * terms);
                coefficients[knot * terms] = (float) -Math.pow((5 + knot * STEP_M - rangeM - biasM) / 1.5, 2);
            }
            view.add(tx, new LinkLikelihood(5, STEP_M, terms, coefficients, steering.baselines()));
        }
    }
}
