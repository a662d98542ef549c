package io.scatterloc.formats.sigmf;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.jspecify.annotations.Nullable;

/**
 * Where a capture's files lie: on the disk, or in a SigMF archive, which is a tar file and is read in place. An
 * archive's member goes by the archive's path followed by its own file name, without its folders.
 */
final class Storage {
    static final Storage DISK = new Storage(null, Map.of());

    private final @Nullable Path archive;
    private final Map<Path, Extent> members;

    /** The bytes of a file that hold one of the capture's files. */
    record Extent(Path file, long offset, long bytes) {}

    private Storage(@Nullable Path archive, Map<Path, Extent> members) {
        this.archive = archive;
        this.members = members;
    }

    static Storage archive(Path archive) {
        Map<Path, Extent> members = new TreeMap<>();
        try (TarFile tar = new TarFile(archive)) {
            for (TarArchiveEntry entry : tar.getEntries()) {
                String name = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
                // The tar of macOS adds a member with the prefix "._" for each file's attributes.
                if (entry.isDirectory() || name.startsWith("._")) {
                    continue;
                }
                Path member = SigmfPaths.beside(archive.resolve("member"), name);
                boolean repeated =
                        members.put(member, new Extent(archive, entry.getDataOffset(), entry.getSize())) != null;
                if (entry.isSparse()
                        || entry.isLink()
                        || entry.isSymbolicLink()
                        || (repeated && name.contains(".sigmf"))) {
                    throw new BadInputException(
                            archive + " holds " + name + " twice, as a link or as a sparse file; unpack it with tar");
                }
            }
        } catch (IOException e) {
            throw new BadInputException(
                    archive + " is truncated, or is not the tar file that a SigMF archive is (" + e.getMessage()
                            + "); copy it again",
                    e);
        }
        return new Storage(archive, members);
    }

    /** An archive's collection, or else its only recording. */
    Path describing() {
        List<Path> collections = ending(SigmfPaths.COLLECTION);
        List<Path> found = collections.isEmpty() ? ending(SigmfPaths.META) : collections;
        if (found.size() != 1) {
            throw new BadInputException(archive + " must hold one recording or one collection, and holds "
                    + (found.isEmpty()
                            ? "no SigMF metadata"
                            : found.stream().map(Path::getFileName).toList())
                    + "; unpack it with tar and name the capture");
        }
        return found.get(0);
    }

    Fields metadata(Path name) {
        if (archive == null) {
            return Fields.read(name);
        }
        try {
            return Fields.read(name, find(name));
        } catch (IOException e) {
            throw TextFiles.unreadable(name, "SigMF metadata", e);
        }
    }

    Extent find(Path name) throws IOException {
        if (archive == null) {
            long bytes = Files.size(name);
            if (!Files.isRegularFile(name)) {
                throw new BadInputException(name + " is not an ordinary file; save the samples in one");
            }
            return new Extent(name, 0, bytes);
        }
        Extent member = members.get(archive.resolve(String.valueOf(name.getFileName())));
        if (member == null) {
            throw new BadInputException(archive + " does not hold " + name.getFileName() + "; pack it again");
        }
        return member;
    }

    private List<Path> ending(String extension) {
        return members.keySet().stream()
                .filter(name -> name.toString().endsWith(extension))
                .toList();
    }
}
