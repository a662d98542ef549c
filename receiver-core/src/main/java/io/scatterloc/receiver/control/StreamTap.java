package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.pipeline.Pipeline;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets one client at a time record the stream of whichever pipeline is running. */
final class StreamTap {
    private static final Logger LOG = LoggerFactory.getLogger(StreamTap.class);

    private final Semaphore free = new Semaphore(1);
    private volatile @Nullable Pipeline pipeline;
    private volatile @Nullable SampleBuffer shape;
    private volatile @Nullable StreamCopy copy;

    Consumer<SampleBlock> follow(Pipeline next) {
        pipeline = next;
        shape = null;
        return this::accept;
    }

    /** Describes the stream, and records once the client has made its files and says to begin. */
    void record(JsonNode request, Wire wire, Optional<String> whyNotReady, BooleanSupplier ending) throws IOException {
        Pipeline running = pipeline;
        SampleBuffer blocks = shape;
        if (running == null
                && whyNotReady.filter(why -> why.startsWith("starting")).isEmpty()) {
            throw new BadInputException(
                    "this daemon has no samples, since it only fuses; name a receiver's --data-dir");
        }
        if (running == null || blocks == null) {
            throw new IllegalStateException(
                    "the daemon has no samples yet; try again once 'scatterloc status' finds it well");
        }
        if (!free.tryAcquire()) {
            throw new IllegalStateException("the daemon is making another recording; try again when that has ended");
        }
        try {
            Receiver receiver = running.plan().receiver();
            wire.send(Wire.message()
                    .put(
                            "description",
                            "Receiver " + receiver.id() + ": out of the live stream; backscatter channels "
                                    + receiver.backscatterChannels())
                    .put("rate_hz", receiver.sampleRateHz())
                    .put("center_hz", running.plan().site().waveform().centerHz())
                    .put("channels", blocks.channels())
                    .put("capacity", blocks.capacity())
                    .put("layout", blocks.layout().name()));
            long samples = wire.receive().path("samples").asLong();
            long bufferSamples = Math.round(request.path("buffer_s").asDouble() * receiver.sampleRateHz());
            LOG.info("Recording {} samples for a local user", samples);
            try (StreamCopy made =
                    new StreamCopy(blocks, Math.max(0, samples), Math.max(0, bufferSamples), this::ringFill)) {
                copy = made;
                made.send(wire, ending);
            }
        } finally {
            copy = null;
            free.release();
        }
    }

    private void accept(SampleBlock block) {
        if (shape == null) {
            shape = block.buffer();
        }
        StreamCopy current = copy;
        if (current != null) {
            current.accept(block);
        }
    }

    /** A source that can wait, such as the demo's, loses nothing however full its ring is. */
    private double ringFill() {
        Pipeline running = pipeline;
        return running == null || running.plan().lossless()
                ? 0
                : (double) running.sampleRing().used() / running.sampleRing().size();
    }
}
