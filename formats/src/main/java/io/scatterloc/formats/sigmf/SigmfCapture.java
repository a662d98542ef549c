package io.scatterloc.formats.sigmf;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.Words;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A capture of any size, read in constant memory: an interleaved recording, a collection, or raw files. */
public final class SigmfCapture implements SampleSource {
    private final List<Recording> recordings;
    private final SampleBuffer.Layout layout;
    private final double rateHz;
    private final long samples;
    /** The recording whose times are used. */
    private final Recording lead;

    private final @Nullable SampleConverter converter;
    private final List<String> warnings;
    private final Optional<String> misfit;
    private boolean lending;
    private long next;

    private SigmfCapture(List<Recording> recordings, Contents.Form form, double rateHz, Set<String> warnings)
            throws IOException {
        boolean collection = form != Contents.Form.INTERLEAVED;
        this.recordings = List.copyOf(recordings);
        this.rateHz = rateHz;
        layout = collection ? SampleBuffer.Layout.PLANAR : SampleBuffer.Layout.INTERLEAVED;
        lead = recordings.stream().filter(Recording::isDated).findFirst().orElse(recordings.get(0));
        samples = collection ? SigmfCollection.commonSamples(recordings, rateHz, warnings) : lead.samples();
        converter = lead.type().isNative()
                ? null
                : new SampleConverter(lead.type(), SampleScale.choose(recordings, warnings));
        misfit = Misfit.of(recordings, form, warnings);
        this.warnings = List.copyOf(warnings);
    }

    /** Opens a SigMF capture by any of its names. */
    public static SigmfCapture open(Path path, Receiver receiver) {
        return open(CaptureFiles.of(path), receiver);
    }

    /** Opens a capture, or throws {@link BadInputException} with the reason that it cannot serve this receiver. */
    public static SigmfCapture open(CaptureFiles files, Receiver receiver) {
        Set<String> warnings = new LinkedHashSet<>();
        Contents contents = Contents.of(files, warnings);
        List<Recording> recordings = new ArrayList<>();
        try {
            for (int i = 0; i < Math.min(contents.recordings(), receiver.channelCount()); i++) {
                recordings.add(new Recording(contents.metadata().apply(i), contents, receiver, warnings));
            }
            if (contents.form() == Contents.Form.RAW) {
                warnings.add("raw files state neither rate nor time, so " + Words.plain(receiver.sampleRateHz())
                        + " Hz is assumed, and times count from when " + files.first() + " was last changed");
            }
            requireChannels(
                    files,
                    contents.form() == Contents.Form.INTERLEAVED
                            ? recordings.get(0).channels()
                            : recordings.size(),
                    receiver);
            return new SigmfCapture(recordings, contents.form(), receiver.sampleRateHz(), warnings);
        } catch (IOException | BadInputException e) {
            try {
                closeAll(recordings);
            } catch (IOException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e instanceof IOException io
                    ? TextFiles.unreadable(files.first(), "capture", io)
                    : (BadInputException) e;
        }
    }

    /** The file's name without its SigMF extension. */
    public static String baseName(Path path) {
        return SigmfPaths.baseName(path);
    }

    /** What is odd about the capture but does not stop it from being read. */
    public List<String> warnings() {
        return warnings;
    }

    /** Says how the samples are really stored, if that is not as stated. What is read from them is then meaningless. */
    public Optional<String> misfit() {
        return misfit;
    }

    /**
     * Throws if a file has been cut short since it was opened. A reader of {@linkplain #lendPages lent pages} meets
     * that as an {@link InternalError}, which names no file.
     */
    @Override
    public void requireWhole() throws IOException {
        for (Recording recording : recordings) {
            recording.requireWhole();
        }
    }

    /** The samples stored for each channel. */
    public long samples() {
        return samples;
    }

    /** How many NaN or infinite samples have been replaced by zero, over all channels and all passes. */
    public long nonFiniteSamples() {
        return converter == null ? 0 : converter.nonFiniteSamples();
    }

    /**
     * Makes later blocks point at the file's mapped pages, where its format allows, in place of a copy. Such blocks are
     * read-only, are valid until they are filled again, and must be filled by no other source.
     *
     * @param repeated whether the capture will be read more than once
     */
    public void lendPages(boolean repeated) {
        if (repeated) {
            lead.keepMapped();
        }
        lending = converter == null && layout == SampleBuffer.Layout.INTERLEAVED;
    }

    /** Goes back to the start: the next block is described as the first one was. */
    public void rewind() {
        next = 0;
    }

    /** An interleaved recording may have more channels than the receiver uses. */
    @Override
    public int channels() {
        return recordings.size() * lead.channels();
    }

    @Override
    public SampleBuffer.Layout layout() {
        return layout;
    }

    @Override
    public SampleBuffer newBuffer(int capacity) {
        return lending ? SampleBuffer.borrower(channels(), capacity, layout) : SampleSource.super.newBuffer(capacity);
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        SampleBuffer buffer = block.buffer();
        if (buffer.channels() != channels() || buffer.layout() != layout) {
            throw new IllegalArgumentException("blocks must be " + layout + " with " + channels() + " channels");
        }
        if (next == samples) {
            return false;
        }
        int index = lead.segmentOf(next);
        int rows = rowsBeforeGap(index, buffer.capacity());
        if (!(lending && lead.lend(next, rows, buffer))) {
            copy(rows, buffer);
        }
        Timeline.Segment segment = lead.segments().get(index);
        long into = next - segment.start();
        block.describe(
                segment.position() + into,
                rows,
                into == 0 && segment.gapBefore(),
                segment.epochNanos() + Timeline.nanos(into, rateHz));
        next += rows;
        return true;
    }

    @Override
    public void close() throws IOException {
        closeAll(recordings);
    }

    private static void requireChannels(CaptureFiles files, int channels, Receiver receiver) {
        if (channels < receiver.channelCount()) {
            String remedy = files.sampleType() != null
                    ? "give one raw file for each channel, in order"
                    : "check core:num_channels and the site file's channel lists, or name the .sigmf-collection if"
                            + " each channel has its own recording";
            throw new BadInputException((files.sampleType() != null ? files : SigmfPaths.describing(files.first()))
                    + " has too few channels: " + channels + ", where receiver " + receiver.id() + " needs "
                    + receiver.channelCount() + "; " + remedy);
        }
    }

    private void copy(int rows, SampleBuffer buffer) throws IOException {
        buffer.reclaim();
        for (int i = 0; i < recordings.size(); i++) {
            int at = buffer.index(i, 0);
            if (converter == null) {
                recordings.get(i).read(next, rows, buffer.bytes(), at * SampleBuffer.BYTES_PER_SAMPLE);
            } else {
                converter.read(recordings.get(i), next, rows, buffer.words(), at);
            }
        }
    }

    private int rowsBeforeGap(int index, int capacity) {
        List<Timeline.Segment> segments = lead.segments();
        long end = Math.min(samples, next + capacity);
        for (int i = index + 1; i < segments.size() && segments.get(i).start() < end; i++) {
            if (segments.get(i).gapBefore()) {
                end = segments.get(i).start();
            }
        }
        return (int) (end - next);
    }

    private static void closeAll(List<Recording> recordings) throws IOException {
        for (Recording recording : recordings) {
            recording.close();
        }
    }
}
