package io.scatterloc.simulator;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes a simulation's truth: every packet in {@code truth.jsonl}, and each tag's last place in {@code tags.csv}. */
public final class TruthFiles {
    public static final String PACKETS = "truth.jsonl";
    public static final String TAGS = "tags.csv";

    private static final int VERSION = 1;

    private TruthFiles() {}

    /** Creates the folder if need be, and refuses to replace either file. */
    public static void write(Path dir, Simulation simulation) throws IOException {
        double seconds = simulation.scenario().seconds();
        if (Double.isInfinite(seconds)) {
            throw new BadInputException("the truth of an endless simulation cannot be written; give it a length");
        }
        for (String name : List.of(PACKETS, TAGS)) {
            if (Files.exists(dir.resolve(name))) {
                throw new BadInputException(dir.resolve(name) + " already exists; remove it or choose another folder");
            }
        }
        Files.createDirectories(dir);
        Scenario scenario = simulation.scenario();
        boolean heights = scenario.room().isBuilding()
                || scenario.site().area().solvesHeight()
                || scenario.installation().heightSpreadM().orElse(0) > 0;
        Map<String, Point> places = new LinkedHashMap<>();
        try (Writer out = Files.newBufferedWriter(dir.resolve(PACKETS), StandardOpenOption.CREATE_NEW)) {
            for (int second = 0; second < seconds; second++) {
                for (SentPacket packet :
                        simulation.packets(second == 0 ? Double.NEGATIVE_INFINITY : second, second + 1)) {
                    out.write(line(packet, heights));
                    places.put(packet.tag(), packet.position());
                }
            }
        }
        try (Writer out = Files.newBufferedWriter(dir.resolve(TAGS), StandardOpenOption.CREATE_NEW)) {
            out.write(heights ? "tag,x,y,z\n" : "tag,x,y\n");
            for (Map.Entry<String, Point> place : places.entrySet()) {
                Point at = place.getValue();
                out.write(String.format(Locale.ROOT, "%s,%.3f,%.3f", place.getKey(), at.x(), at.y()));
                out.write(heights ? String.format(Locale.ROOT, ",%.3f", at.z()) + "\n" : "\n");
            }
        }
    }

    private static String line(SentPacket packet, boolean heights) {
        return "{\"v\":" + VERSION
                + ",\"t\":" + packet.startSeconds()
                + ",\"tag\":\"" + packet.tag()
                + "\",\"payload\":\"" + packet.payload()
                + "\",\"x\":" + packet.position().x()
                + ",\"y\":" + packet.position().y()
                + (heights ? ",\"z\":" + packet.position().z() : "")
                + ",\"whole\":" + packet.whole()
                + ",\"overlaps\":" + packet.overlaps()
                + "}\n";
    }
}
