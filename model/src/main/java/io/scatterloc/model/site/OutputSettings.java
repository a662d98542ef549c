package io.scatterloc.model.site;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The result files, by the names in {@link #NAMES}. */
public record OutputSettings(Map<String, FileSettings> files) {
    public static final List<String> NAMES = List.of("packets", "measurements", "positions", "tracks");
    public static final OutputSettings DEFAULT =
            new OutputSettings(NAMES.stream().collect(Collectors.toMap(name -> name, name -> FileSettings.DEFAULT)));

    public OutputSettings {
        files = Map.copyOf(files);
    }

    /** A file that is not listed has the defaults. */
    public FileSettings file(String name) {
        return files.getOrDefault(name, FileSettings.DEFAULT);
    }
}
