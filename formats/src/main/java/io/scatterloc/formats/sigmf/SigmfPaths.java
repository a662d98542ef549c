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
    static final String ARCHIVE = ".sigmf";

    private SigmfPaths() {}

    static String baseName(Path path) {
        String name = String.valueOf(path.getFileName());
        for (String extension : List.of(META, DATA, COLLECTION, ARCHIVE)) {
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

    static boolean isMetadata(Path path) {
        return path.toString().endsWith(META) || path.toString().endsWith(COLLECTION);
    }

    /** The metadata, collection or archive file that a user's path stands for. */
    static Path describing(Path path) {
        String name = path.toString();
        if (isMetadata(path)) {
            return path;
        }
        if (name.endsWith(ARCHIVE) && Files.isRegularFile(path)) {
            OtherFormats.refuseInPlaceOfTar(path);
            return path;
        }
        if (!name.endsWith(DATA) && Files.exists(with(path, COLLECTION))) {
            return with(path, COLLECTION);
        }
        if (Files.exists(with(path, META))) {
            return with(path, META);
        }
        if (!Files.exists(path) && Files.isRegularFile(with(path, ARCHIVE))) {
            return describing(with(path, ARCHIVE));
        }
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + " is a folder; name a " + META + " or " + COLLECTION + " file in it");
        }
        OtherFormats.refuse(path);
        if (Files.exists(path) || Files.exists(with(path, DATA))) {
            throw new BadInputException("the capture " + path + " has no metadata: " + with(path, META)
                    + " does not exist; put it beside the samples, or give one raw file for each channel and"
                    + " their --sample-type, such as sc16 or fc32");
        }
        throw new BadInputException(
                "the capture " + path + " does not exist, nor does " + with(path, META) + "; check the path");
    }
}
