package io.scatterloc.localization.tracking;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** One hypothesis about a tag's movement: a Gaussian over x, y, vx and vy, at constant velocity. */
final class Motion {
    private static final int N = 4;

    final double[] mean = new double[N];

    /** The covariance matrix, stored row by row. */
    final double[] covariance = new double[N * N];

    /** Starts at this position, with a velocity of mean zero and this variance in m²/s². */
    void start(Gaussian at, double speedVariance) {
        mean[0] = at.x();
        mean[1] = at.y();
        covariance[0] = at.xx();
        covariance[1] = at.xy();
        covariance[N] = at.xy();
        covariance[N + 1] = at.yy();
        mean[2] = 0;
        mean[3] = 0;
        for (int axis = 2; axis < N; axis++) {
            for (int other = 0; other < N; other++) {
                covariance[axis * N + other] = axis == other ? speedVariance : 0;
                covariance[other * N + axis] = axis == other ? speedVariance : 0;
            }
        }
    }

    void write(ByteBuffer out) {
        for (int i = 0; i < N; i++) {
            out.putDouble(mean[i]);
            for (int j = 0; j <= i; j++) {
                out.putDouble(covariance[i * N + j]);
            }
        }
    }

    void read(ByteBuffer in) {
        for (int i = 0; i < N; i++) {
            mean[i] = in.getDouble();
            for (int j = 0; j <= i; j++) {
                covariance[i * N + j] = in.getDouble();
                covariance[j * N + i] = covariance[i * N + j];
            }
        }
    }

    Gaussian position() {
        return new Gaussian(mean[0], mean[1], covariance[0], covariance[1], covariance[N + 1]);
    }

    /** Returns the position of a weighted mixture. */
    static Gaussian position(Motion[] parts, double[] weights) {
        double x = 0;
        double y = 0;
        for (int p = 0; p < parts.length; p++) {
            x += weights[p] * parts[p].mean[0];
            y += weights[p] * parts[p].mean[1];
        }
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int p = 0; p < parts.length; p++) {
            double dx = parts[p].mean[0] - x;
            double dy = parts[p].mean[1] - y;
            xx += weights[p] * (parts[p].covariance[0] + dx * dx);
            xy += weights[p] * (parts[p].covariance[1] + dx * dy);
            yy += weights[p] * (parts[p].covariance[N + 1] + dy * dy);
        }
        return new Gaussian(x, y, xx, xy, yy);
    }

    void copy(Motion other) {
        System.arraycopy(other.mean, 0, mean, 0, N);
        System.arraycopy(other.covariance, 0, covariance, 0, N * N);
    }

    /** Sets this Gaussian to the mean and covariance of a weighted mixture. */
    void mix(Motion[] parts, double[] weights) {
        Arrays.fill(mean, 0);
        Arrays.fill(covariance, 0);
        for (int p = 0; p < parts.length; p++) {
            for (int i = 0; i < N; i++) {
                mean[i] += weights[p] * parts[p].mean[i];
            }
        }
        for (int p = 0; p < parts.length; p++) {
            Motion part = parts[p];
            for (int i = 0; i < N * N; i++) {
                double apart = (part.mean[i / N] - mean[i / N]) * (part.mean[i % N] - mean[i % N]);
                covariance[i] += weights[p] * (part.covariance[i] + apart);
            }
        }
    }

    /** Predicts the state under white acceleration of this spectral density, in m²/s³. */
    void predict(double seconds, double density) {
        for (int axis = 0; axis < 2; axis++) { // P ← F P Fᵀ, an axis at a time.
            mean[axis] += seconds * mean[axis + 2];
            for (int i = 0; i < N; i++) {
                covariance[axis * N + i] += seconds * covariance[(axis + 2) * N + i];
            }
            for (int i = 0; i < N; i++) {
                covariance[i * N + axis] += seconds * covariance[i * N + axis + 2];
            }
        }
        for (int axis = 0; axis < 2; axis++) {
            int speed = axis + 2;
            covariance[axis * N + axis] += density * seconds * seconds * seconds / 3;
            covariance[axis * N + speed] += density * seconds * seconds / 2;
            covariance[speed * N + axis] += density * seconds * seconds / 2;
            covariance[speed * N + speed] += density * seconds;
        }
    }

    /** Adds a variance to each coordinate of the position. */
    void jitter(double variance) {
        covariance[0] += variance;
        covariance[N + 1] += variance;
    }

    /**
     * Takes on a new belief about the position, and carries the change over to the velocity. With S the position's
     * covariance and G = P[:, position] S⁻¹, the mean moves by G Δmean and the covariance by G ΔS Gᵀ.
     */
    void correct(Gaussian after) {
        Gaussian before = position();
        double[] gx = new double[N];
        double[] gy = new double[N];
        for (int i = 0; i < N; i++) {
            gx[i] = (covariance[i * N] * before.yy() - covariance[i * N + 1] * before.xy()) / before.determinant();
            gy[i] = (covariance[i * N + 1] * before.xx() - covariance[i * N] * before.xy()) / before.determinant();
            mean[i] += gx[i] * (after.x() - before.x()) + gy[i] * (after.y() - before.y());
        }
        for (int i = 0; i < N; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[i * N + j] += gx[i] * gx[j] * (after.xx() - before.xx())
                        + (gx[i] * gy[j] + gy[i] * gx[j]) * (after.xy() - before.xy())
                        + gy[i] * gy[j] * (after.yy() - before.yy());
                covariance[j * N + i] = covariance[i * N + j];
            }
        }
    }
}
