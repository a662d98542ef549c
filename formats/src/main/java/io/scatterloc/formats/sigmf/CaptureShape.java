package io.scatterloc.formats.sigmf;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a capture's metadata says of it, for a reader that has no receiver to hold it against.
 *
 * @param centerHz of its first channel
 */
public record CaptureShape(int channels, OptionalDouble sampleRateHz, OptionalDouble centerHz) {
    public static CaptureShape of(CaptureFiles files) {
        Contents contents = Contents.of(files, new ArrayList<>());
        Fields metadata = contents.metadata().apply(0);
        Fields global = metadata.object("global");
        List<Fields> segments = metadata.list("captures");
        return new CaptureShape(
                contents.form() == Contents.Form.INTERLEAVED
                        ? (int) Math.min(Integer.MAX_VALUE, global.count("core:num_channels", 1))
                        : contents.recordings(),
                number(global, "core:sample_rate"),
                segments.isEmpty() ? OptionalDouble.empty() : number(segments.get(0), "core:frequency"));
    }

    private static OptionalDouble number(Fields fields, String key) {
        return fields.has(key) ? OptionalDouble.of(fields.number(key).doubleValue()) : OptionalDouble.empty();
    }
}
