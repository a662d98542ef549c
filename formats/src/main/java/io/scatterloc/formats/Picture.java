package io.scatterloc.formats;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** An image file that a browser can show, with its media type. */
@SuppressWarnings("ArrayRecordComponent") // two are the same only if they were read at once
public record Picture(String type, byte[] bytes) {
    private static final int MOST_PLAN_BYTES = 20_000_000;

    /** Reads a site's floor plan, and tells its type from its first bytes. */
    public static Picture ofFloorPlan(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MOST_PLAN_BYTES + 1);
        } catch (IOException e) {
            throw new BadInputException("cannot read the floor plan " + file + "; check floor_plan.file", e);
        }
        String head = new String(bytes, 0, Math.min(bytes.length, 4096), StandardCharsets.ISO_8859_1);
        String type = head.startsWith("\u0089PNG")
                ? "png"
                : head.startsWith("\u00ff\u00d8\u00ff")
                        ? "jpeg"
                        : head.startsWith("WEBP", 8) ? "webp" : head.contains("<svg") ? "svg+xml" : "";
        if (type.isEmpty() || bytes.length > MOST_PLAN_BYTES) {
            throw new BadInputException("the floor plan " + file + " must be a PNG, JPEG, WebP or SVG file of at most "
                    + MOST_PLAN_BYTES / 1_000_000 + " MB");
        }
        return new Picture("image/" + type, bytes);
    }
}
