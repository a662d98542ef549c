package io.scatterloc.simulator;

/** How much multipath the site's area has. */
public enum Room {
    /** Line of sight alone. */
    FREE(0, 0, 0),
    /** Two strong scatterers. */
    SPARSE(2, 0.6, 0),
    /** Metal walls on the area's edges, and thirty weak scatterers. */
    HALL(30, 0.16, 4);

    final int scatterers;
    final double scattererGain;
    final int wallBounces;

    Room(int scatterers, double scattererGain, int wallBounces) {
        this.scatterers = scatterers;
        this.scattererGain = scattererGain;
        this.wallBounces = wallBounces;
    }
}
