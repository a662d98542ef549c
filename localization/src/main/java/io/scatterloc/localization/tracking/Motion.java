package io.scatterloc.localization.tracking;

import io.scatterloc.model.site.Point;

/**
 * One hypothesis about a tag's movement: a Kalman filter of constant velocity. Errors are taken as equal in x and y, so one
 * 2 × 2 covariance of position and velocity serves both axes.
 */
final class Motion {
    double x;
    double y;
    double vx;
    double vy;
    double positionVariance;
    double covariance;
    double velocityVariance;

    void start(Point at, double variance, double speedVariance) {
        x = at.x();
        y = at.y();
        vx = 0;
        vy = 0;
        positionVariance = variance;
        covariance = 0;
        velocityVariance = speedVariance;
    }

    /** Becomes the one Gaussian with the mean and spread of a weighted mixture. */
    void mix(Motion[] parts, double[] weights) {
        start(new Point(0, 0), 0, 0);
        for (int i = 0; i < parts.length; i++) {
            x += weights[i] * parts[i].x;
            y += weights[i] * parts[i].y;
            vx += weights[i] * parts[i].vx;
            vy += weights[i] * parts[i].vy;
        }
        for (int i = 0; i < parts.length; i++) {
            Motion part = parts[i];
            double dx = part.x - x;
            double dy = part.y - y;
            double dvx = part.vx - vx;
            double dvy = part.vy - vy;
            positionVariance += weights[i] * (part.positionVariance + (dx * dx + dy * dy) / 2);
            covariance += weights[i] * (part.covariance + (dx * dvx + dy * dvy) / 2);
            velocityVariance += weights[i] * (part.velocityVariance + (dvx * dvx + dvy * dvy) / 2);
        }
    }

    /** Moves on under white acceleration of this spectral density, in m²/s³. */
    void predict(double seconds, double density) {
        x += vx * seconds;
        y += vy * seconds;
        positionVariance += seconds * (2 * covariance + seconds * (velocityVariance + density * seconds / 3));
        covariance += seconds * (velocityVariance + density * seconds / 2);
        velocityVariance += density * seconds;
    }

    /** The squared distance to a fix, in variances of one axis: 2 on average. */
    double surprise(Point fix, double variance) {
        return ((fix.x() - x) * (fix.x() - x) + (fix.y() - y) * (fix.y() - y)) / (positionVariance + variance);
    }

    void correct(Point fix, double variance) {
        double positionGain = positionVariance / (positionVariance + variance);
        double velocityGain = covariance / (positionVariance + variance);
        vx += velocityGain * (fix.x() - x);
        vy += velocityGain * (fix.y() - y);
        x += positionGain * (fix.x() - x);
        y += positionGain * (fix.y() - y);
        velocityVariance -= velocityGain * covariance;
        covariance *= 1 - positionGain;
        positionVariance *= 1 - positionGain;
    }
}
