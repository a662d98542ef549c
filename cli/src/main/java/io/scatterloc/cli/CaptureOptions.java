package io.scatterloc.cli;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that takes a capture. */
final class CaptureOptions {
    @Option(
            names = "--sample-type",
            paramLabel = "TYPE",
            description = "Read raw files, one for each channel in order, of this type: sc16, fc32, ci16_be, cu8...")
    private @Nullable String sampleType;

    /** The paths as one capture. */
    CaptureFiles one(List<Path> paths) {
        return new CaptureFiles(sampleType == null ? distinct(paths) : paths, sampleType);
    }

    /** The paths as one capture or archive for each receiver. Raw files belong to the receiver that they are named after. */
    List<CaptureFiles> each(List<Path> paths, Site site) {
        if (sampleType == null) {
            return distinct(paths).stream().map(CaptureFiles::of).toList();
        }
        Map<String, List<Path>> byName = new LinkedHashMap<>();
        for (Path path : paths) {
            String name = site.receivers().size() == 1 ? "" : one(List.of(path)).name();
            byName.computeIfAbsent(name, key -> new ArrayList<>()).add(path);
        }
        return byName.values().stream().map(this::one).toList();
    }

    /** A shell pattern such as rx1.* names one capture twice. */
    private static List<Path> distinct(List<Path> paths) {
        Set<Path> seen = new HashSet<>();
        return paths.stream()
                .filter(path -> seen.add(path.resolveSibling(SigmfCapture.baseName(path))
                        .toAbsolutePath()
                        .normalize()))
                .toList();
    }
}
