package io.scatterloc.simulator;

import io.scatterloc.simulator.rays.BuildingKind;
import io.scatterloc.simulator.rays.Design;
import io.scatterloc.simulator.rays.FlatRoom;

/** What surrounds the site, and so how much multipath it has. */
public enum Room {
    /** Line of sight alone. */
    FREE(new FlatRoom.Kind(0, 0, 0)),
    /** Two strong scatterers. */
    SPARSE(new FlatRoom.Kind(2, 0.6, 0)),
    /** Metal walls on the area's edges, and thirty weak scatterers. */
    HALL(new FlatRoom.Kind(30, 0.16, 4)),
    /** A building with plasterboard walls and a low concrete ceiling. */
    OFFICE(BuildingKind.OFFICE),
    /** A building with metal walls, a low concrete ceiling and a few racks. */
    LAB(BuildingKind.LAB),
    /** A building with concrete walls, a high metal roof and many racks. */
    PLANT(BuildingKind.PLANT);

    @SuppressWarnings("ImmutableEnumChecker") // Every design is a record of numbers or an enum.
    final Design design;

    Room(Design design) {
        this.design = design;
    }

    /** Whether it has a floor and a ceiling, so that its site needs heights. */
    public boolean isBuilding() {
        return design instanceof BuildingKind;
    }
}
