package io.scatterloc.formats.sigmf;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Brings a collection's recordings into step, if their metadata says that they began at different samples. */
final class StartTimes {
    /** Two times that were each cut to the nanosecond differ from the truth by less than this. */
    private static final double ROUNDING_NANOS = 1.01;

    private StartTimes() {}

    /** Drops from each recording the samples before the latest start, and says what it did. */
    static void align(List<Recording> recordings, double rateHz, Collection<String> warnings) {
        boolean indexed = recordings.stream().allMatch(each -> each.firstIndex().isPresent())
                && recordings.stream().map(Recording::firstIndex).distinct().count() > 1;
        long[] starts = recordings.stream()
                .filter(each -> indexed || each.isDated())
                .mapToLong(each -> indexed
                        ? each.firstIndex().orElseThrow()
                        : each.segments().get(0).epochNanos())
                .toArray();
        if (Arrays.stream(starts).distinct().count() < 2) {
            return;
        }
        long latest = Arrays.stream(starts).max().orElseThrow();
        double[] early = Arrays.stream(starts)
                .mapToDouble(start -> (latest - start) * (indexed ? 1 : rateHz / 1e9))
                .toArray();
        List<Long> skipped = Arrays.stream(early).mapToObj(Math::round).toList();
        String field = indexed ? "core:global_index" : "core:datetime";
        String stated = "the collection's recordings differ in " + field + ": in their order they start " + skipped
                + " samples before the last";
        // A radio's time stamps lie on its grid of samples. A host's do not, and say nothing of the first sample.
        boolean onGrid =
                Arrays.stream(early).allMatch(n -> Math.abs(n - Math.rint(n)) <= ROUNDING_NANOS * rateHz / 1e9);
        boolean wholeSeconds = !indexed && Arrays.stream(starts).allMatch(start -> start % 1_000_000_000 == 0);
        if (starts.length < recordings.size() || !onGrid || wholeSeconds) {
            warnings.add(stated + ". These times are not exact to a sample for every channel, so the recordings are"
                    + " taken to start together; if they did not, give each its core:global_index");
        } else if (IntStream.range(0, starts.length)
                .anyMatch(i -> skipped.get(i) >= recordings.get(i).samplesBeforeGap())) {
            warnings.add(stated + ". They would not overlap, so they are taken to start together; check " + field);
        } else {
            IntStream.range(0, starts.length).forEach(i -> recordings.get(i).skip(skipped.get(i), rateHz));
            warnings.add(stated + ". Those samples are left out to align them; if they did start together, give all"
                    + " the same " + field);
        }
    }
}
