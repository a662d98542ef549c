package io.scatterloc.formats.sigmf;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.Words;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes blocks as one interleaved ci16_le recording. One thread uses it. */
public final class SigmfWriter implements Closeable {

    /** Up to this many segments the metadata is saved as each starts, so that it survives a crash. */
    private static final int EAGER_SEGMENTS = 256;

    private final Path metadataFile;
    private final FileChannel data;
    private final int channels;
    private final double centerHz;
    private final ObjectNode metadata = JsonNodeFactory.instance.objectNode();
    private final ArrayNode captures;
    private @Nullable SampleBuffer interleaved;
    private long written;
    private long nextSample;
    private long nextIndex;

    private SigmfWriter(
            Path metadataFile, FileChannel data, int channels, double rateHz, double centerHz, String description) {
        this.metadataFile = metadataFile;
        this.data = data;
        this.channels = channels;
        this.centerHz = centerHz;
        metadata.putObject("global")
                .put("core:datatype", "ci16_le")
                .put("core:version", "1.2.0")
                .put("core:sample_rate", new BigDecimal(Words.plain(rateHz)))
                .put("core:num_channels", channels)
                .put("core:recorder", "scatterloc")
                .put("core:description", description);
        captures = metadata.putArray("captures");
        metadata.putArray("annotations");
    }

    /** Creates both files and their folder. Throws {@link BadInputException} if either exists or cannot be made. */
    public static SigmfWriter create(
            Path base, int channels, double sampleRateHz, double centerHz, String description) {
        Path metadataFile = SigmfPaths.with(base, SigmfPaths.META);
        Path dataFile = SigmfPaths.with(base, SigmfPaths.DATA);
        try {
            Path folder = dataFile.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.createFile(metadataFile);
            try {
                FileChannel data = FileChannel.open(dataFile, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
                return new SigmfWriter(metadataFile, data, channels, sampleRateHz, centerHz, description);
            } catch (IOException e) {
                Files.delete(metadataFile);
                throw e;
            }
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(e.getFile() + " exists already; remove it or choose another name", e);
        } catch (IOException e) {
            String reason = e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
            throw new BadInputException("cannot create " + dataFile + ": " + reason + "; choose another folder", e);
        }
    }

    /** Appends a block of either layout, which is left as it was. */
    public void write(SampleBlock block) throws IOException {
        if (block.buffer().channels() != channels) {
            throw new IllegalArgumentException("blocks must have " + channels + " channels");
        }
        if (block.samples() == 0) {
            return;
        }
        if (captures.isEmpty() || block.gapBefore() || block.firstSample() != nextSample) {
            startSegment(block);
        }
        SampleBuffer source =
                block.buffer().layout() == SampleBuffer.Layout.INTERLEAVED ? block.buffer() : interleave(block);
        // A view of its own, since other threads may be reading the block.
        ByteBuffer bytes = source.bytes().duplicate();
        bytes.clear().limit(block.samples() * channels * SampleBuffer.BYTES_PER_SAMPLE);
        while (bytes.hasRemaining()) {
            data.write(bytes);
        }
        written += block.samples();
        nextIndex += block.samples();
        nextSample = block.firstSample() + block.samples();
    }

    @Override
    public void close() throws IOException {
        try {
            saveMetadata();
        } finally {
            data.close();
        }
    }

    private void startSegment(SampleBlock block) throws IOException {
        // SigMF shows a break only as a jump in the index, so one of unknown length skips a sample.
        nextIndex = captures.isEmpty() ? block.firstSample() : Math.max(block.firstSample(), nextIndex + 1);
        captures.addObject()
                .put("core:sample_start", written)
                .put("core:global_index", nextIndex)
                .put("core:frequency", new BigDecimal(Words.plain(centerHz)))
                .put(
                        "core:datetime",
                        Instant.EPOCH.plusNanos(block.epochNanos()).toString());
        if (captures.size() <= EAGER_SEGMENTS) {
            saveMetadata();
        }
    }

    private SampleBuffer interleave(SampleBlock block) {
        SampleBuffer from = block.buffer();
        if (interleaved == null || interleaved.capacity() < block.samples()) {
            interleaved = new SampleBuffer(channels, from.capacity(), SampleBuffer.Layout.INTERLEAVED);
        }
        IntBuffer in = from.words();
        IntBuffer out = interleaved.words();
        for (int channel = 0; channel < channels; channel++) {
            int start = from.index(channel, 0);
            for (int n = 0; n < block.samples(); n++) {
                out.put(n * channels + channel, in.get(start + n));
            }
        }
        return interleaved;
    }

    /** Replaces the file in one step, so that a full disk leaves the earlier version. */
    private void saveMetadata() throws IOException {
        TextFiles.writeWhole(metadataFile, metadata.toPrettyString() + "\n", StandardCopyOption.ATOMIC_MOVE);
    }
}
