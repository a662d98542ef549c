package io.scatterloc.formats.sigmf;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a capture's metadata says of it, for a reader that has no receiver to hold it against.
 *
 * @param centerHz of its first channel
 */
public record CaptureShape(int channels, OptionalDouble sampleRateHz, OptionalDouble centerHz) {
    /** Takes the same paths as {@link SigmfCapture#open}. */
    public static CaptureShape of(Path path) {
        Path file = SigmfPaths.describing(path);
        List<Path> streams =
                file.toString().endsWith(SigmfPaths.COLLECTION) ? SigmfCollection.streams(file) : List.of();
        Fields metadata = Fields.read(streams.isEmpty() ? file : streams.get(0));
        Fields global = metadata.object("global");
        List<Fields> segments = metadata.list("captures");
        return new CaptureShape(
                streams.isEmpty()
                        ? (int) Math.min(Integer.MAX_VALUE, global.count("core:num_channels", 1))
                        : streams.size(),
                number(global, "core:sample_rate"),
                segments.isEmpty() ? OptionalDouble.empty() : number(segments.get(0), "core:frequency"));
    }

    private static OptionalDouble number(Fields fields, String key) {
        return fields.has(key) ? OptionalDouble.of(fields.number(key).doubleValue()) : OptionalDouble.empty();
    }
}
