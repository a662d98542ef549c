package io.scatterloc.dsp.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.Snapshots;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EchoModelTest {
    /** The fast path's diagonal sums against −xᴴ C⁻¹ x with the whole covariance of tones and antennas written out. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void theScanIsTheGaussianLogLikelihood(int seed) {
        Random random = new Random(seed);
        int tones = 5 + 2 * seed;
        int antennas = 1 + seed % 4;
        double decay = random.nextDouble(0.1, 1);
        double aligned = random.nextDouble();
        double diffuse = random.nextDouble(2);
        double phase = random.nextDouble(-3, 3);
        int trial = random.nextInt(40);
        Snapshots snapshots = new Snapshots(1, tones, antennas);
        for (int i = 0; i < snapshots.row(0).length; i++) {
            snapshots.row(0)[i] = (float) random.nextGaussian();
        }
        snapshots.setCount(1);
        MeanResponse mean = new MeanResponse(tones, antennas);
        mean.load(snapshots);

        EchoModel model = new EchoModel(tones, antennas, decay, aligned, diffuse, 0.01);
        TurnedResponse turned = new TurnedResponse(tones, antennas);
        DelayScan scan = new DelayScan(tones, 40);
        turned.set(mean, scan.middleTurns(40), new double[antennas]);
        ToneMatrix products = new ToneMatrix(tones);
        ToneMatrix beam = new ToneMatrix(tones);
        turned.addOwnProducts(products);
        turned.addBeamProducts(
                IntStream.range(0, antennas).mapToDouble(m -> m * phase).toArray(), beam);
        scan.add(model.diffuse, products);
        scan.add(model.beam, beam);
        scan.evaluate(40);
        float[] forms = new float[40];
        scan.copyRe(40, 1, forms, 0, 1);

        int size = tones * antennas;
        DMatrixRMaj covariance = new DMatrixRMaj(2 * size, 2 * size);
        DMatrixRMaj x = new DMatrixRMaj(2 * size, 1);
        for (int i = 0; i < size; i++) {
            x.set(i, snapshots.row(0)[i] / Math.sqrt(mean.power()));
            x.set(size + i, snapshots.row(0)[size + i] / Math.sqrt(mean.power()));
            for (int j = 0; j < size; j++) {
                int apart = i / antennas - j / antennas;
                int elements = i % antennas - j % antennas;
                // The link's covariance is the product of its two legs', and only the second leg's echoes differ by
                // element.
                double late = apart * decay;
                double early = late * EchoModel.EARLY_DECAY;
                double legRe =
                        (1 - EchoModel.EARLY_SHARE) / (1 + late * late) + EchoModel.EARLY_SHARE / (1 + early * early);
                double legIm = -(1 - EchoModel.EARLY_SHARE) * late / (1 + late * late)
                        - EchoModel.EARLY_SHARE * early / (1 + early * early);
                double inwardRe = (1 + aligned * legRe) / (1 + aligned);
                double inwardIm = aligned * legIm / (1 + aligned);
                double onwardRe = (1 + (elements == 0 ? diffuse * legRe : 0)) / (1 + diffuse);
                double onwardIm = (elements == 0 ? diffuse * legIm : 0) / (1 + diffuse);
                double turn = elements * phase - 2 * Math.PI * apart * trial / (tones * DelayScan.STEPS_PER_CELL);
                double re = inwardRe * onwardRe - inwardIm * onwardIm;
                double im = inwardRe * onwardIm + inwardIm * onwardRe;
                double turnedRe = re * Math.cos(turn) - im * Math.sin(turn) + (i == j ? 0.01 : 0);
                double turnedIm = re * Math.sin(turn) + im * Math.cos(turn);
                covariance.set(i, j, turnedRe);
                covariance.set(size + i, size + j, turnedRe);
                covariance.set(size + i, j, turnedIm);
                covariance.set(i, size + j, -turnedIm);
            }
        }
        DMatrixRMaj solved = x.createLike();
        CommonOps_DDRM.solve(covariance, x, solved);
        double expected = -CommonOps_DDRM.dot(x, solved);
        assertThat((double) forms[trial]).isCloseTo(expected, within(1e-4 * Math.abs(expected)));
        assertThat(model.logDeterminant).isCloseTo(Math.log(CommonOps_DDRM.det(covariance)) / 2, within(1e-6));
    }
}
