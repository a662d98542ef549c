package io.scatterloc.formats.sigmf;

import io.scatterloc.model.BadInputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One capture as its user names it: a SigMF file, or one raw file for each channel.
 *
 * @param sampleType of raw files; null for SigMF, whose metadata states it
 */
public record CaptureFiles(List<Path> paths, @Nullable String sampleType) {
    public CaptureFiles {
        paths = List.copyOf(paths);
        if (sampleType == null && paths.size() > 1) {
            paths.forEach(SigmfPaths::describing);
            throw new BadInputException("give one SigMF capture, not " + paths.size()
                    + "; several files make one capture only if they are raw, with --sample-type");
        }
    }

    /** Takes a .sigmf-meta, .sigmf-data, .sigmf-collection or .sigmf file, or its name without the extension. */
    public static CaptureFiles of(Path path) {
        return new CaptureFiles(List.of(path), null);
    }

    public Path first() {
        return paths.get(0);
    }

    /** The file's name without its extension, and for raw files without the channel's number: rx1 for rx1.03.dat. */
    public String name() {
        return sampleType == null ? SigmfPaths.baseName(first()) : RawFiles.stem(first());
    }

    @Override
    public String toString() {
        return first()
                + (paths.size() > 1 ? " to " + paths.get(paths.size() - 1).getFileName() : "");
    }
}
