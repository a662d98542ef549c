package io.scatterloc.formats.sigmf;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Files of bare samples, one for each channel, as UHD's examples and GNU Radio's file sinks write them. */
final class RawFiles {
    private static final Pattern NUMBERED =
            Pattern.compile("(?i)(.*?)[._-]?(?:ch|chan|channel)?(\\d{1,4})(?:\\.[a-z][\\w-]*)?");

    private RawFiles() {}

    static String stem(Path file) {
        String name = String.valueOf(file.getFileName());
        Matcher numbered = NUMBERED.matcher(name);
        return numbered.matches() && !numbered.group(1).isEmpty()
                ? numbered.group(1)
                : name.replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** Makes up the metadata that each file would have in a SigMF collection. It states no rate. */
    static List<Fields> describe(List<Path> files, String sampleType, Collection<String> warnings) {
        Datatype type = Datatype.ofFlag(sampleType);
        List<Fields> streams = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (SigmfPaths.isMetadata(file) || file.toString().endsWith(SigmfPaths.ARCHIVE)) {
                throw new BadInputException(file + " is SigMF, which states its own type; leave --sample-type out");
            }
            OtherFormats.refuse(file);
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new BadInputException(file + " is given twice; each channel needs its own file");
            }
            ObjectNode root = JsonNodeFactory.instance.objectNode();
            root.putObject("global")
                    .put("core:datatype", type.toString())
                    .put("core:dataset", String.valueOf(file.getFileName()));
            root.putArray("captures").addObject().put("core:datetime", modified(files.get(0)));
            streams.add(new Fields(file, root));
        }
        List<Integer> numbers = files.stream()
                .map(file -> NUMBERED.matcher(String.valueOf(file.getFileName())))
                .filter(Matcher::matches)
                .map(name -> Integer.valueOf(name.group(2)))
                .toList();
        if (!numbers.equals(numbers.stream().sorted().toList())) {
            warnings.add("the files are taken as channels 0, 1, 2... in the order given, though their names count "
                    + numbers + "; check that order");
        }
        return streams;
    }

    private static String modified(Path file) {
        try {
            return Files.getLastModifiedTime(file).toInstant().toString();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, "capture's samples", e);
        }
    }
}
