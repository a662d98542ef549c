package io.scatterloc.tools.evaluation.report;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where a report goes. Whatever would keep it from being saved is found before the work starts. */
public final class ReportFolder {
    private final Path folder;
    private final boolean overwrite;
    private final List<String> names;
    private final Map<String, Draft> drafts = new LinkedHashMap<>();

    private record Draft(Path path, Writer writer) {}

    public ReportFolder(Path folder, List<String> names, boolean overwrite) {
        this.folder = folder;
        this.overwrite = overwrite;
        this.names = List.copyOf(names);
        for (String name : names) {
            if (!overwrite && Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        folder + " already holds " + name + "; choose another folder with --out, or pass --overwrite");
            }
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot make the folder " + folder + " (" + e + "); choose another with --out", e);
        }
        if (!Files.isWritable(folder)) {
            throw new BadInputException("cannot write into " + folder + "; choose another folder with --out");
        }
    }

    /** Starts a file that is too long to hold in memory. It has a hidden name until the report is saved. */
    public Writer draft(String name) throws IOException {
        Path path = folder.resolve("." + name + "." + ProcessHandle.current().pid());
        Writer writer = Files.newBufferedWriter(path);
        drafts.put(name, new Draft(path, writer));
        return writer;
    }

    /** Deletes the drafts that were not saved. */
    public void discardDrafts() throws IOException {
        for (Draft draft : drafts.values()) {
            Files.deleteIfExists(draft.path);
        }
        for (Draft draft : drafts.values()) {
            draft.writer.close();
        }
    }

    /** When it overwrites, it also deletes those of an earlier report's files that this one lacks. */
    public void save(Report report) throws IOException {
        for (Draft draft : drafts.values()) {
            draft.writer.close();
        }
        for (String name : names) {
            if (overwrite && !report.files().containsKey(name)) {
                Files.deleteIfExists(folder.resolve(name));
            }
            Draft draft = drafts.get(name);
            if (draft != null) {
                Files.move(draft.path, folder.resolve(name));
            }
        }
        for (Map.Entry<String, String> file : report.files().entrySet()) {
            Path path = folder.resolve(file.getKey());
            try {
                if (overwrite) {
                    Files.writeString(path, file.getValue());
                } else {
                    Files.writeString(path, file.getValue(), StandardOpenOption.CREATE_NEW);
                }
            } catch (IOException e) {
                throw new IOException("cannot write " + path + " (" + e + ")", e);
            }
        }
    }
}
