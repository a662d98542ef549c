package io.scatterloc.formats.sigmf;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A SigMF collection, which lists one recording for each channel, in order. */
final class SigmfCollection {
    private SigmfCollection() {}

    /** The metadata files of its recordings. */
    static List<Path> streams(Fields top) {
        Path file = top.file();
        Fields collection = top.object("collection");
        collection.refuseRequiredExtensions();
        List<Path> streams = new ArrayList<>();
        for (Fields stream : collection.list("core:streams")) {
            // An object with a name and a hash, a [name, hash] pair, or a name alone.
            JsonNode node = stream.node();
            String name = (node.isObject() ? node.path("name") : node.isArray() ? node.path(0) : node).asText("");
            if (name.isBlank()) {
                throw new BadInputException(file + ": the stream " + node + " names no recording; give it a name");
            }
            Path metadata = SigmfPaths.with(SigmfPaths.beside(file, name), SigmfPaths.META);
            if (streams.contains(metadata)) {
                throw new BadInputException(file + " lists " + name + " twice; each channel needs its own recording");
            }
            streams.add(metadata);
        }
        if (streams.isEmpty()) {
            throw collection.wrong("core:streams", "list one recording for each channel");
        }
        return streams;
    }

    /** Refuses recordings that cannot be read side by side, aligns the rest, and returns the samples that all have. */
    static long commonSamples(List<Recording> recordings, double rateHz, Collection<String> warnings) {
        boolean evenAsStored =
                recordings.stream().map(Recording::samples).distinct().count() == 1;
        StartTimes.align(recordings, rateHz, warnings);
        Recording first = recordings.get(0);
        long samples = recordings.stream().mapToLong(Recording::samples).min().orElseThrow();
        for (Recording each : recordings) {
            if (each.channels() != 1) {
                throw new BadInputException(each.data() + " has " + each.channels()
                        + " channels, but a collection must have one in each recording; name this recording itself");
            }
            if (!each.type().equals(first.type())) {
                throw new BadInputException(
                        each.data() + " and " + first.data() + " differ in core:datatype; convert them to one type");
            }
            if (!gaps(each, samples).equals(gaps(first, samples))) {
                throw new BadInputException(each.data() + " and " + first.data()
                        + " have different gaps, so their samples do not line up; record all channels in one stream");
            }
            if (!evenAsStored
                    && each.samples() == samples
                    && recordings.stream().anyMatch(other -> other.samples() > samples)) {
                warnings.add(each.data() + " is truncated, so all channels are read to sample " + samples + " only");
            }
        }
        return samples;
    }

    private static List<List<Long>> gaps(Recording recording, long samples) {
        return recording.segments().stream()
                .filter(segment -> segment.gapBefore() && segment.start() < samples)
                .map(segment -> List.of(segment.start(), segment.position()))
                .toList();
    }
}
