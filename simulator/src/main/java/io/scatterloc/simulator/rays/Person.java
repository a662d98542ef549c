package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;

/** Somebody who walks in a straight line and turns back at the walls. A person echoes, but casts no shadow. */
record Person(Point start, double headingRadians) {
    static final double TORSO_HEIGHT_M = 1.1;

    /** An adult's radar cross-section is usually taken as 0.5 to 1 m². */
    static final double CROSS_SECTION_M2 = 0.7;

    static final double SPEED_M_PER_S = 1;

    Scatterer at(double seconds, Box shell) {
        double walkedM = SPEED_M_PER_S * seconds;
        Point unfolded = new Point(
                start.x() + walkedM * Math.cos(headingRadians),
                start.y() + walkedM * Math.sin(headingRadians),
                start.z());
        return new Scatterer(shell.fold(unfolded), CROSS_SECTION_M2, 0);
    }
}
