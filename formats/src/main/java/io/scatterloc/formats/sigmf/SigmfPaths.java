package io.scatterloc.formats.sigmf;

import io.scatterloc.model.BadInputException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/** The names of a capture's files. */
final class SigmfPaths {
    static final String META = ".sigmf-meta";
    static final String DATA = ".sigmf-data";
    static final String COLLECTION = ".sigmf-collection";

    private SigmfPaths() {}

    static String baseName(Path path) {
        String name = String.valueOf(path.getFileName());
        for (String extension : List.of(META, DATA, COLLECTION)) {
            if (name.endsWith(extension)) {
                return name.substring(0, name.length() - extension.length());
            }
        }
        return name;
    }

    static Path with(Path path, String extension) {
        return path.resolveSibling(baseName(path) + extension);
    }

    /** A file that metadata names, which lies beside it. */
    static Path beside(Path metadata, String name) {
        try {
            return metadata.resolveSibling(name);
        } catch (InvalidPathException e) {
            throw new BadInputException(metadata + " names \"" + name + "\", which cannot be a file; correct it", e);
        }
    }

    /** The metadata or collection file that a user's path stands for. */
    static Path describing(Path path) {
        String name = path.toString();
        if (name.endsWith(META) || name.endsWith(COLLECTION)) {
            return path;
        }
        if (!name.endsWith(DATA) && Files.exists(with(path, COLLECTION))) {
            return with(path, COLLECTION);
        }
        if (Files.exists(with(path, META))) {
            return with(path, META);
        }
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + " is a folder; name a " + META + " or " + COLLECTION + " file in it");
        }
        if (Files.exists(path) && name.endsWith(".sigmf")) {
            throw new BadInputException(
                    path + " is a SigMF archive; unpack it with tar and name its " + META + " file");
        }
        if (Files.exists(path) || Files.exists(with(path, DATA))) {
            throw new BadInputException("the capture " + path + " has no metadata: " + with(path, META)
                    + " does not exist; put it beside the samples");
        }
        throw new BadInputException(
                "the capture " + path + " does not exist, nor does " + with(path, META) + "; check the path");
    }
}
