package io.scatterloc.outputs.api;

import io.scatterloc.formats.Picture;
import io.scatterloc.model.service.FloorPlan;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.zip.Checksum;

/** The files that are served as they are: the page and the API's description from the jar, and the floor plan. */
final class Assets {
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml",
            "yaml", "application/yaml");

    private final Optional<Picture> plan;

    Assets(Optional<FloorPlan> floorPlan) {
        plan = floorPlan.map(FloorPlan::file).map(Picture::ofFloorPlan);
    }

    /** Sends a resource of the outputs' package. The caller must have checked a name that came from the client. */
    static void send(Request request, String name) throws IOException {
        try (InputStream in = Assets.class.getResourceAsStream("/io/scatterloc/outputs/" + name)) {
            if (in == null) {
                throw new Refusal(404, "no such file");
            }
            request.send(200, TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), ""), in.readAllBytes());
        }
    }

    void addPlanTo(Checksum sum) {
        plan.ifPresent(picture -> sum.update(picture.bytes()));
    }

    void sendPlan(Request request) {
        Picture picture = plan.orElseThrow(() -> new Refusal(404, "the site has no floor plan"));
        // An SVG file can hold a script, which must not run even if the file is opened by itself.
        request.header(
                "Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:");
        request.send(200, picture.type(), picture.bytes());
    }
}
