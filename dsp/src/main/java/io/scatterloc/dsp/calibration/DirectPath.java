package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.likelihood.EchoModel;
import io.scatterloc.dsp.likelihood.EchoModels;

/**
 * The direct path of one view, told from its echoes by their coming later. Each view has the echo model that suits it
 * best, so that a clean one counts for much, and one that is cluttered or is not where it should be for little.
 */
final class DirectPath {
    private static final int STEPS_PER_CELL = 8;

    /** At unit power, with the direct path at broadside and at delay 0. */
    final Response response;

    final EchoModel form;
    final int room;

    /** The delay that was taken out, as a phase step from tone to tone. */
    final double edgeRadians;

    /** The inverse of the misfit for each value: 1 if the model holds. */
    final double weight;

    /** The path's complex amplitude at each antenna, at some scale. */
    private final Series amplitudes;

    /**
     * @param steered has the path at broadside, and is kept
     * @param firstRoom where the search for the echo model starts
     */
    DirectPath(Response steered, double noiseShare, EchoModels models, boolean backscatter, int firstRoom) {
        response = steered;
        response.advance(1 / Math.sqrt(response.power()), 0);
        Products products = new Products(response);
        Series first = products.scan(models.get(firstRoom, noiseShare, backscatter));
        double roughEdge = edge(first, 0, Math.PI, response.tones * STEPS_PER_CELL / 2);
        double reach = 2 * Math.PI / response.tones;
        room = models.climb(firstRoom, trial -> {
            EchoModel model = models.get(trial, noiseShare, backscatter);
            Series scan = products.scan(model);
            return scan.at(edge(scan, roughEdge, reach, STEPS_PER_CELL))[0] - model.logDeterminant();
        });
        form = models.get(room, noiseShare, backscatter);
        Series scan = products.scan(form);
        double edge = edge(scan, roughEdge, reach, STEPS_PER_CELL);
        edgeRadians = edge;
        weight = Math.min(1, response.tones * response.antennas / -scan.at(edge)[0]);
        response.advance(1, edge);
        amplitudes = new Series(response.antennas);
        readAmplitudes();
    }

    /** The rms over antennas of the path's phase about its mean. */
    double phaseSpreadRadians() {
        double mean = amplitudes.radians(0);
        double sum = 0;
        for (int m = 0; m < response.antennas; m++) {
            sum += Math.pow(Math.IEEEremainder(Math.atan2(amplitudes.im[m], amplitudes.re[m]) - mean, 2 * Math.PI), 2);
        }
        return Math.sqrt(sum / response.antennas);
    }

    /** The best linear unbiased estimate under the echoes' covariance C₀ is proportional to 1ᴴ C₀⁻¹ H. */
    private void readAmplitudes() {
        for (int column = 0; column < response.tones; column++) {
            double re = 0;
            double im = 0;
            for (int row = 0; row < response.tones; row++) {
                re -= form.diffuseRe(row, column);
                im -= form.diffuseIm(row, column);
            }
            for (int m = 0; m < response.antennas; m++) {
                amplitudes.re[m] += re * response.re[m][column] - im * response.im[m][column];
                amplitudes.im[m] += re * response.im[m][column] + im * response.re[m][column];
            }
        }
    }

    private static double edge(Series scan, double centre, double reach, int steps) {
        return Series.peak(x -> scan.at(x)[0], centre, reach, steps);
    }

    /** conj(H[n]) · H[n′], summed over the antennas, and of the unit beam at broadside. */
    private static final class Products {
        private final Response all;
        private final Response beam;

        Products(Response response) {
            int tones = response.tones;
            all = new Response(tones, tones);
            beam = new Response(tones, tones);
            double[] sumRe = new double[tones];
            double[] sumIm = new double[tones];
            for (int m = 0; m < response.antennas; m++) {
                add(response.re[m], response.im[m], all);
                for (int n = 0; n < tones; n++) {
                    sumRe[n] += response.re[m][n] / Math.sqrt(response.antennas);
                    sumIm[n] += response.im[m][n] / Math.sqrt(response.antennas);
                }
            }
            add(sumRe, sumIm, beam);
        }

        private static void add(double[] re, double[] im, Response out) {
            for (int row = 0; row < re.length; row++) {
                for (int column = 0; column < re.length; column++) {
                    out.re[row][column] += re[row] * re[column] + im[row] * im[column];
                    out.im[row][column] += re[row] * im[column] - im[row] * re[column];
                }
            }
        }

        /** The model's quadratic form, against the delay taken out. */
        Series scan(EchoModel form) {
            int tones = all.tones;
            Series lags = new Series(2 * tones - 1);
            for (int r = 0; r < tones; r++) {
                for (int c = 0; c < tones; c++) {
                    lags.re[c - r + tones - 1] += form.diffuseRe(r, c) * all.re[r][c]
                            - form.diffuseIm(r, c) * all.im[r][c]
                            + form.beamRe(r, c) * beam.re[r][c]
                            - form.beamIm(r, c) * beam.im[r][c];
                    lags.im[c - r + tones - 1] += form.diffuseRe(r, c) * all.im[r][c]
                            + form.diffuseIm(r, c) * all.re[r][c]
                            + form.beamRe(r, c) * beam.im[r][c]
                            + form.beamIm(r, c) * beam.re[r][c];
                }
            }
            return lags;
        }
    }
}
