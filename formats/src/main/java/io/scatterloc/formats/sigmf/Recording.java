package io.scatterloc.formats.sigmf;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.Words;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.Receiver;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** One metadata file and its open data file. A <i>row</i> is one sample on every channel. */
final class Recording implements Closeable {
    private static final int MAX_CHANNELS = 1024;
    private static final double RATE_TOLERANCE = 1e-7;

    private final Path data;
    private final Datatype type;
    private final int channels;
    private final Storage.Extent extent;
    private final OptionalLong firstIndex;
    private final boolean dated;
    private final FileChannel file;
    private final MappedWindows windows;
    private List<Timeline.Segment> segments;
    private long samples;

    Recording(Fields metadata, Contents contents, Receiver receiver, Collection<String> warnings) {
        Path metadataFile = metadata.file();
        Fields global = metadata.object("global");
        global.refuseRequiredExtensions();
        type = Datatype.of(global);
        long count = global.count("core:num_channels", 1);
        if (count < 1 || count > MAX_CHANNELS) {
            throw global.wrong("core:num_channels", "write the number of channels, from 1 to " + MAX_CHANNELS);
        }
        channels = (int) count;
        data = global.has("core:dataset")
                ? SigmfPaths.beside(metadataFile, global.text("core:dataset"))
                : SigmfPaths.with(metadataFile, SigmfPaths.DATA);
        Consumer<String> warn = text -> warnings.add(data + " " + text);
        if (contents.form() != Contents.Form.RAW) {
            checkRate(global, receiver, warn);
        }
        if (global.text("core:metadata_only").equals("true") && !Files.exists(data)) {
            throw global.wrong("core:metadata_only", "this recording comes without samples; get its data file");
        }
        try {
            extent = contents.storage().find(data);
            long bytes = extent.bytes() - global.count("core:trailing_bytes", 0);
            long modified = Duration.between(
                            Instant.EPOCH,
                            Files.getLastModifiedTime(extent.file()).toInstant())
                    .toNanos();
            Timeline timeline = new Timeline(metadata, bytes, rowBytes(), receiver.sampleRateHz(), modified, warn);
            segments = timeline.segments();
            dated = timeline.isDated();
            firstIndex = timeline.firstIndex();
            samples = countSamples(bytes, warn);
            file = FileChannel.open(extent.file());
            windows = new MappedWindows(file);
        } catch (IOException e) {
            throw TextFiles.unreadable(data, "capture's samples", e);
        }
    }

    Path data() {
        return data;
    }

    Datatype type() {
        return type;
    }

    int channels() {
        return channels;
    }

    int rowBytes() {
        return channels * type.sampleBytes();
    }

    long samples() {
        return samples;
    }

    boolean isDated() {
        return dated;
    }

    List<Timeline.Segment> segments() {
        return segments;
    }

    OptionalLong firstIndex() {
        return firstIndex;
    }

    long samplesBeforeGap() {
        return segments.stream()
                .filter(Timeline.Segment::gapBefore)
                .mapToLong(Timeline.Segment::start)
                .findFirst()
                .orElse(samples);
    }

    /** Makes the recording begin this many samples later, which must be before its first gap. */
    void skip(long count, double rateHz) {
        segments = segments.subList(segmentOf(count), segments.size()).stream()
                .map(each -> {
                    long cut = Math.max(0, count - each.start());
                    return new Timeline.Segment(
                            each.start() + cut - count,
                            each.byteOffset() + cut * rowBytes(),
                            each.position() + cut - count,
                            each.gapBefore(),
                            each.epochNanos() + Timeline.nanos(cut, rateHz));
                })
                .toList();
        samples -= count;
    }

    /** Throws if the file no longer holds all that it held when it was opened. */
    void requireWhole() throws IOException {
        if (Files.exists(extent.file()) && Files.size(extent.file()) < extent.offset() + extent.bytes()) {
            throw shortened();
        }
    }

    /** The index of the segment that holds a sample. */
    int segmentOf(long sample) {
        int low = 0;
        int high = segments.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (segments.get(middle).start() <= sample) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    void keepMapped() {
        windows.keepMapped(samples * rowBytes());
    }

    /** Points the buffer at these rows in the file, if they are contiguous and the file can be mapped. */
    boolean lend(long first, int rows, SampleBuffer buffer) throws IOException {
        int index = segmentOf(first);
        Timeline.Segment segment = segments.get(index);
        return index == segmentOf(first + rows - 1)
                && windows.lend(offsetOf(first, segment), rows * rowBytes(), buffer);
    }

    /** Copies rows, as stored, to a byte offset in {@code into}, stepping over headers. Allocates nothing. */
    void read(long first, int rows, ByteBuffer into, int at) throws IOException {
        long end = first + rows;
        long next = first;
        into.clear().position(at);
        for (int index = segmentOf(first); next < end; index++) {
            Timeline.Segment segment = segments.get(index);
            long stop = index + 1 < segments.size()
                    ? Math.min(end, segments.get(index + 1).start())
                    : end;
            long offset = offsetOf(next, segment);
            into.limit(into.position() + (int) (stop - next) * rowBytes());
            while (into.hasRemaining()) {
                int got = file.read(into, offset);
                if (got < 0) {
                    throw shortened();
                }
                offset += got;
            }
            next = stop;
        }
        into.clear();
    }

    @Override
    public void close() throws IOException {
        windows.close();
        file.close();
    }

    private long offsetOf(long sample, Timeline.Segment segment) {
        return extent.offset() + segment.byteOffset() + (sample - segment.start()) * rowBytes();
    }

    private EOFException shortened() {
        return new EOFException(
                extent.file() + " became shorter while it was being read; something truncated or rewrote it");
    }

    private long countSamples(long bytes, Consumer<String> warn) {
        Timeline.Segment last = segments.get(segments.size() - 1);
        long tail = Math.max(0, bytes - last.byteOffset());
        long whole = last.start() + tail / rowBytes();
        if (whole == 0) {
            throw new BadInputException(data + " is empty: it holds no whole sample; record or copy it again");
        }
        if (tail % rowBytes() != 0) {
            warn.accept("is truncated: " + tail % rowBytes() + " bytes after its last whole sample are left out");
        }
        return whole;
    }

    private static void checkRate(Fields global, Receiver receiver, Consumer<String> warn) {
        String wanted = Words.plain(receiver.sampleRateHz());
        if (!global.has("core:sample_rate")) {
            warn.accept("has no core:sample_rate, so the site file's " + wanted + " Hz is assumed");
        } else if (Math.abs(global.number("core:sample_rate").doubleValue() / receiver.sampleRateHz() - 1)
                > RATE_TOLERANCE) {
            throw global.wrong(
                    "core:sample_rate",
                    "receiver " + receiver.id() + " has a sample rate of " + wanted
                            + " Hz, so record at that rate or change sample_rate_hz in the site file");
        }
    }
}
