package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.formats.sigmf.SigmfWriter;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** A recording out of a daemon's stream, at the caller's end. The files are written here, and so with the caller's rights. */
public final class LiveRecording {
    private static final long PROGRESS_NANOS = Duration.ofMillis(100).toNanos();

    private final Daemon daemon;
    private final Path out;
    private final Duration duration;
    private long written;
    private long position;
    private long breaks;

    public LiveRecording(Daemon daemon, Path out, Duration duration) {
        this.daemon = daemon;
        this.out = out;
        this.duration = duration;
    }

    /**
     * Records, and returns whether the recording reached its length.
     *
     * @param buffer how much signal may wait in the daemon
     * @param progress is told the share that is done, and the totals in words
     * @param done is called after the last progress, before the totals are logged
     */
    public boolean run(Duration buffer, BiConsumer<Double, String> progress, Runnable done, BooleanSupplier stop)
            throws IOException {
        try (Wire wire = daemon.connect()) {
            JsonNode stream =
                    daemon.ask(wire, Wire.message().put("ask", "record").put("buffer_s", buffer.toNanos() * 1e-9));
            int channels = stream.path("channels").asInt();
            double rateHz = stream.path("rate_hz").asDouble();
            RecordingOrder order = new RecordingOrder(out, duration, rateHz, channels);
            SampleBlock block = new SampleBlock(new SampleBuffer(
                    channels,
                    stream.path("capacity").asInt(),
                    SampleBuffer.Layout.valueOf(stream.path("layout").asText())));
            Runnable show = () ->
                    progress.accept((double) position / order.samples(), order.totals(written, position - written));
            JsonNode end;
            try (SigmfWriter writer = SigmfWriter.create(
                    out,
                    channels,
                    rateHz,
                    stream.path("center_hz").asDouble(),
                    stream.path("description").asText())) {
                wire.send(Wire.message().put("samples", order.samples()));
                end = receive(wire, block, writer, show, stop);
            } catch (IOException e) {
                throw new IOException(
                        out + " ends early (" + order.totals(written, position - written) + "): " + e.getMessage(), e);
            } finally {
                show.run();
                done.run();
            }
            if (breaks > 0) {
                LoggerFactory.getLogger(LiveRecording.class)
                        .warn(
                                "The stream broke {} times with no known loss, as a looped replay does; each break starts a segment",
                                breaks);
            }
            return order.conclude(
                    written,
                    end.path("dropped").asLong(),
                    end.path("missing").asLong(),
                    "The daemon's stream ended or fell silent, so the recording is short");
        }
    }

    /** Writes the blocks, and returns the message that follows the last. */
    private JsonNode receive(Wire wire, SampleBlock block, SigmfWriter writer, Runnable show, BooleanSupplier stop)
            throws IOException {
        long shownNanos = System.nanoTime();
        while (!stop.getAsBoolean()) {
            JsonNode head = Daemon.checked(wire.receive());
            if (head.has("end")) {
                return head;
            }
            wire.read(block.buffer().bytes().clear());
            block.describe(
                    head.path("first").asLong(),
                    head.path("samples").asInt(),
                    head.path("gap").asBoolean(),
                    head.path("epoch_ns").asLong());
            writer.write(block);
            breaks += written > 0 && block.gapBefore() && block.firstSample() == position ? 1 : 0;
            written += block.samples();
            position = block.firstSample() + block.samples();
            if (System.nanoTime() - shownNanos > PROGRESS_NANOS) {
                shownNanos = System.nanoTime();
                show.run();
            }
        }
        throw new InterruptedIOException("stopped");
    }
}
