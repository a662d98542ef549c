package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;

/**
 * Geometrical optics in a cuboid hall, between vertical half-wave dipoles. The image method gives the reflections off
 * its six faces. Scatterers add one echo each, and racks weaken and delay every leg that crosses them.
 */
final class Building implements Surroundings {
    private static final int MOST_BOUNCES = 5;

    /** A reflection is left out if it is 50 dB under what free space would give the link. */
    private static final double FAINTEST_SHARE = 0.003;

    /** The amplitude stops growing within about a wavelength and a half of an antenna, where 1/d no longer holds. */
    private static final double NEAR_FIELD_M = 0.5;

    private final Material.Surface walls;
    private final Material.Surface floor;
    private final Material.Surface ceiling;
    private final double specularGain;
    private final Box shell;
    private final Racks racks;
    private final List<Scatterer> scatterers;
    private final List<Person> people;

    /** The materials are taken at one frequency, {@code hz}, for all tones. */
    Building(BuildingKind kind, double hz, Box shell, Racks racks, List<Scatterer> scatterers, List<Person> people) {
        walls = kind.walls.at(hz);
        floor = Material.CONCRETE.at(hz);
        ceiling = kind.ceiling.at(hz);
        specularGain = kind.specularGain;
        this.shell = shell;
        this.racks = racks;
        this.scatterers = List.copyOf(scatterers);
        this.people = List.copyOf(people);
    }

    @Override
    public List<Ray> fixedRays(Point from, Point to) {
        List<Ray> rays = new ArrayList<>();
        double faintest = FAINTEST_SHARE / Math.max(NEAR_FIELD_M, from.distanceTo(to));
        for (int x = -MOST_BOUNCES; x <= MOST_BOUNCES; x++) {
            int leftAfterX = MOST_BOUNCES - Math.abs(x);
            for (int y = -leftAfterX; y <= leftAfterX; y++) {
                int leftAfterY = leftAfterX - Math.abs(y);
                for (int z = -leftAfterY; z <= leftAfterY; z++) {
                    Point image = shell.image(from, x, y, z);
                    addReflection(rays, image, to, bounces(image, to, x, y, z), faintest);
                }
            }
        }
        for (Scatterer scatterer : scatterers) {
            if (!scatterer.isAtEnd(from, to)) {
                rays.add(echo(from, scatterer, to));
            }
        }
        return rays;
    }

    @Override
    public List<Ray> movingRays(Point from, Point to, double seconds) {
        return people.stream()
                .map(person -> echo(from, person.at(seconds, shell), to))
                .toList();
    }

    @Override
    public boolean contains(Point point) {
        return shell.contains(point);
    }

    private void addReflection(List<Ray> rays, Point image, Point to, Complex_F64 bounces, double faintest) {
        double lengthM = image.distanceTo(to);
        // Mirrors along the axes keep a ray's elevation, so it leaves one dipole as steeply as it meets the other.
        double pattern = dipole(image, to);
        double gain = bounces.getMagnitude() * pattern * pattern / Math.max(NEAR_FIELD_M, lengthM);
        if (gain >= faintest) {
            double insideM = racks.insideM(to, image);
            double radians = Math.atan2(bounces.imaginary, bounces.real);
            rays.add(new Ray(image, lengthM + Racks.delayM(insideM), gain * Racks.gain(insideM), radians));
        }
    }

    /**
     * The product of a path's reflection coefficients. A vertical field is taken as TE on the walls, which is exact for
     * a level ray, and is TM on the floor and the ceiling. All bounces along one axis share their angle of incidence.
     */
    private Complex_F64 bounces(Point image, Point to, int acrossX, int acrossY, int acrossZ) {
        double lengthM = image.distanceTo(to);
        double cosZ = Math.abs(image.z() - to.z()) / lengthM;
        Complex_F64 product = new Complex_F64(1, 0);
        if (acrossX != 0) {
            bounce(product, walls.transverseElectric(Math.abs(image.x() - to.x()) / lengthM), Math.abs(acrossX));
        }
        if (acrossY != 0) {
            bounce(product, walls.transverseElectric(Math.abs(image.y() - to.y()) / lengthM), Math.abs(acrossY));
        }
        if (acrossZ != 0) {
            // The two take turns, and the odd one out is on the side where the image lies.
            int offCeiling = (Math.abs(acrossZ) + (acrossZ > 0 ? 1 : 0)) / 2;
            bounce(product, ceiling.transverseMagnetic(cosZ), offCeiling);
            bounce(product, floor.transverseMagnetic(cosZ), Math.abs(acrossZ) - offCeiling);
        }
        return product;
    }

    private void bounce(Complex_F64 product, Complex_F64 coefficient, int times) {
        for (int i = 0; i < times; i++) {
            product.setTo(
                    specularGain * (product.real * coefficient.real - product.imaginary * coefficient.imaginary),
                    specularGain * (product.real * coefficient.imaginary + product.imaginary * coefficient.real));
        }
    }

    private Ray echo(Point from, Scatterer scatterer, Point to) {
        Point via = scatterer.position();
        double inM = from.distanceTo(via);
        double outM = via.distanceTo(to);
        double insideM = racks.insideM(from, via) + racks.insideM(to, via);
        double gain = scatterer.gain(inM, outM) * dipole(from, via) * dipole(via, to) * Racks.gain(insideM);
        return new Ray(via, inM + outM + Racks.delayM(insideM), gain, scatterer.radians());
    }

    /** A vertical half-wave dipole's field pattern between two points, cos(π/2 · sin e) / cos e at the elevation e. */
    static double dipole(Point one, Point other) {
        double lengthM = one.distanceTo(other);
        double sine = lengthM == 0 ? 0 : (one.z() - other.z()) / lengthM;
        double cosineSquared = 1 - sine * sine;
        return cosineSquared > 0 ? Math.cos(Math.PI / 2 * sine) / Math.sqrt(cosineSquared) : 0;
    }
}
