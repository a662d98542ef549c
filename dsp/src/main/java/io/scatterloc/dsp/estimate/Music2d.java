package io.scatterloc.dsp.estimate;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * MUSIC over delay and angle at once. A static channel's paths are coherent and give a covariance of rank one, so it is
 * smoothed: averaged over every position of a smaller block of tones and antennas, forward and backward.
 *
 * <p>Such a covariance becomes real under a unitary transform Q (Huarng and Yeh), which halves the size of the
 * eigenproblem. Q pairs each value of a block with its mirror image.
 *
 * <p>Only an even line repeats itself along its length and backward. Any other array is smoothed over tones alone.
 */
final class Music2d implements WindowSearch {
    /** The block is limited because the eigenproblem's cost grows with the cube of its size. */
    private static final int MOST_BLOCK_VALUES = 192;

    private static final int MOST_BLOCK_ANTENNAS = 12;

    /**
     * An eigenvalue must exceed the largest that independent blocks of noise would give by this empirical factor, since
     * the blocks overlap.
     */
    private static final double NOISE_MARGIN = 3;

    /** A steering vector with less than this share in the noise subspace is a path, however sharp the other peaks. */
    private static final double SURE_NOISE_SHARE = 0.1;

    /** A steering vector with more than this share in the noise subspace is a sidelobe. */
    private static final double MOST_NOISE_SHARE = 0.9;

    private static final double HALF_ROOT = Math.sqrt(0.5);

    private final double threshold;
    private final double leastEigenvalueShare;
    private final boolean evenLine;
    private final int tones;
    private final int antennas;
    private final int blockTones;
    private final int blockAntennas;
    private final int size;
    private final BeamMap map;
    private final PeakFinder peaks;
    private final DMatrixRMaj blocks;

    Music2d(
            double threshold,
            double leastEigenvalueShare,
            int gridSize,
            int tones,
            AngleGrid angles,
            boolean evenLine) {
        this.threshold = threshold;
        this.leastEigenvalueShare = leastEigenvalueShare;
        this.tones = tones;
        this.evenLine = evenLine;
        antennas = angles.baselines().antennas();
        blockAntennas = evenLine ? Math.min(MOST_BLOCK_ANTENNAS, antennas > 2 ? antennas - 1 : antennas) : antennas;
        blockTones = Math.min(tones / 2 + 1, MOST_BLOCK_VALUES / blockAntennas);
        size = blockTones * blockAntennas;
        map = new BeamMap(gridSize, blockTones, evenLine ? Baselines.ofLine(blockAntennas) : angles.baselines(), 0);
        // MUSIC resolves paths that lie well within a block's resolution cell.
        peaks = new PeakFinder(map, gridSize / (2 * blockTones), angles.size());
        blocks = new DMatrixRMaj(2 * (tones - blockTones + 1), size);
    }

    @Override
    public boolean find(BandStatistics channel, int first, int last, AngleGrid angles, Arrival arrival) {
        map.load(evenLine ? signalSubspace(channel) : signalSubspaceOverTones(channel));
        return peaks.find(first, last, angles, this::leastSignalShare, arrival);
    }

    @Override
    public void covarianceAt(BandStatistics channel, int delay, Baselines baselines, Lags covariance) {
        covariance.set(map.lagsAt(delay));
    }

    /** The pseudo-spectrum is 1 / (1 − the steering vector's share in the signal subspace). */
    private double leastSignalShare(double highest) {
        double noiseShare = Math.max((1 - highest) / threshold, SURE_NOISE_SHARE);
        return Math.max(1 - MOST_NOISE_SHARE, Math.min(highest, 1 - noiseShare));
    }

    /** Returns a basis of the signal subspace, scaled so that the map is a steering vector's share within it. */
    private List<double[]> signalSubspace(BandStatistics channel) {
        DMatrixRMaj covariance = new DMatrixRMaj(size, size);
        for (double[] component : channel.components()) {
            for (int antenna = 0; antenna + blockAntennas <= antennas; antenna++) {
                transformBlocks(component, antenna);
                CommonOps_DDRM.multAddTransA(blocks, blocks, covariance);
            }
        }
        SymmetricEigen eigen = new SymmetricEigen(covariance);
        double positions = (tones - blockTones + 1.0) * (antennas - blockAntennas + 1);
        double noise = channel.componentNoise() * Math.pow(Math.sqrt(positions) + Math.sqrt(size / 2.0), 2);
        double least = Math.max(NOISE_MARGIN * noise, leastEigenvalueShare * eigen.value(0));
        List<double[]> vectors = new ArrayList<>();
        for (int i = 0; i == 0 || (i < size / 2 && eigen.value(i) > least); i++) {
            vectors.add(untransform(eigen.vector(i).data));
        }
        return vectors;
    }

    /** Returns the same basis for blocks that hold every antenna, and are taken forward only. */
    private List<double[]> signalSubspaceOverTones(BandStatistics channel) {
        List<double[]> samples = new ArrayList<>();
        for (double[] component : channel.components()) {
            for (int tone = 0; tone + blockTones <= tones; tone++) {
                double[] block = new double[2 * size];
                System.arraycopy(component, tone * antennas, block, 0, size);
                System.arraycopy(component, (tones + tone) * antennas, block, size, size);
                samples.add(block);
            }
        }
        SampleCovariance covariance = new SampleCovariance(samples);
        double noise = channel.componentNoise() * Math.pow(Math.sqrt(tones - blockTones + 1.0) + Math.sqrt(size), 2);
        double least = Math.max(NOISE_MARGIN * noise, leastEigenvalueShare * covariance.value(0));
        int rank = 1;
        while (rank < Math.min(size / 2, covariance.size()) && covariance.value(rank) > least) {
            rank++;
        }
        List<double[]> vectors = covariance.vectors(rank);
        vectors.forEach(vector -> Responses.scale(vector, 1 / Math.sqrt(size)));
        return vectors;
    }

    /** Writes the real and the imaginary part of Qᴴx as two rows, for the block x at each tone. */
    private void transformBlocks(double[] response, int antenna) {
        int width = tones * antennas;
        double[] out = blocks.data;
        for (int tone = 0; tone + blockTones <= tones; tone++) {
            int corner = tone * antennas + antenna;
            int opposite = corner + (blockTones - 1) * antennas + blockAntennas - 1;
            int re = 2 * tone * size;
            int im = re + size;
            for (int i = 0, mirror = size - 1; i <= mirror; i++, mirror--) {
                int offset = i / blockAntennas * antennas + i % blockAntennas;
                int a = corner + offset;
                int b = opposite - offset;
                double weight = i == mirror ? 0.5 : HALF_ROOT;
                out[re + mirror] = weight * (response[width + a] - response[width + b]);
                out[im + mirror] = weight * (response[b] - response[a]);
                out[re + i] = weight * (response[a] + response[b]);
                out[im + i] = weight * (response[width + a] + response[width + b]);
            }
        }
    }

    /** Returns Qe / √size, the complex eigenvector that belongs to the real one e. */
    private double[] untransform(double[] real) {
        double[] vector = new double[2 * size];
        for (int i = 0, mirror = size - 1; i < mirror; i++, mirror--) {
            vector[i] = HALF_ROOT * real[i];
            vector[mirror] = vector[i];
            vector[size + i] = HALF_ROOT * real[mirror];
            vector[size + mirror] = -vector[size + i];
        }
        if (size % 2 == 1) {
            vector[size / 2] = real[size / 2];
        }
        Responses.scale(vector, 1 / Math.sqrt(size));
        return vector;
    }
}
