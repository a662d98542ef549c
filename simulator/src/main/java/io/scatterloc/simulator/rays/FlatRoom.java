package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A room with no floor or ceiling, whose walls stand on the area's edges. A path of d metres has the amplitude 1/d, at
 * most 1, times a fixed gain for each reflection.
 */
public final class FlatRoom implements Surroundings {
    private static final double WALL_GAIN = 0.6;
    private static final double GAIN_SPREAD = 0.4;

    private final Area area;
    private final int wallBounces;
    private final List<Reflector> reflectors = new ArrayList<>();
    private final List<Scatterer> idleTags;

    /** How many point reflectors a room has, their mean gain, and how often a path may bounce off its walls. */
    public record Kind(int reflectors, double reflectorGain, int wallBounces) implements Design {
        @Override
        public Surroundings furnish(Contents contents, SplittableRandom random) {
            return new FlatRoom(this, contents, random);
        }
    }

    private record Reflector(Point position, double gain, double radians) {}

    private FlatRoom(Kind kind, Design.Contents contents, SplittableRandom random) {
        area = contents.site().area();
        wallBounces = kind.wallBounces();
        idleTags = contents.idleTags();
        Point min = area.min();
        Point max = area.max();
        for (int i = 0; i < kind.reflectors(); i++) {
            Point position = new Point(
                    min.x() + random.nextDouble() * (max.x() - min.x()),
                    min.y() + random.nextDouble() * (max.y() - min.y()),
                    min.z());
            double gain = kind.reflectorGain() * (1 + GAIN_SPREAD * (2 * random.nextDouble() - 1));
            reflectors.add(new Reflector(position, gain, Math.PI * (2 * random.nextDouble() - 1)));
        }
    }

    @Override
    public List<Ray> fixedRays(Point from, Point to) {
        List<Ray> rays = new ArrayList<>();
        for (int acrossX = -wallBounces; acrossX <= wallBounces; acrossX++) {
            int left = wallBounces - Math.abs(acrossX);
            for (int acrossY = -left; acrossY <= left; acrossY++) {
                Point image = new Point(
                        Box.mirror(from.x(), area.min().x(), area.max().x(), acrossX),
                        Box.mirror(from.y(), area.min().y(), area.max().y(), acrossY),
                        from.z());
                int bounces = Math.abs(acrossX) + Math.abs(acrossY);
                rays.add(spreading(image, image.distanceTo(to), Math.pow(WALL_GAIN, bounces), Math.PI * bounces));
            }
        }
        for (Reflector reflector : reflectors) {
            Point via = reflector.position();
            rays.add(spreading(via, from.distanceTo(via) + via.distanceTo(to), reflector.gain(), reflector.radians()));
        }
        for (Scatterer tag : idleTags) {
            if (!tag.isAtEnd(from, to)) {
                double inM = from.distanceTo(tag.position());
                double outM = tag.position().distanceTo(to);
                rays.add(new Ray(tag.position(), inM + outM, tag.gain(inM, outM), tag.radians()));
            }
        }
        return rays;
    }

    @Override
    public List<Ray> movingRays(Point from, Point to, double seconds) {
        return List.of();
    }

    @Override
    public boolean contains(Point point) {
        return true;
    }

    private static Ray spreading(Point origin, double lengthM, double gain, double radians) {
        return new Ray(origin, lengthM, gain / Math.max(1, lengthM), radians);
    }
}
