package io.scatterloc.tools.inspection.capture;

import io.scatterloc.dsp.frontend.CarrierStage;
import io.scatterloc.dsp.frontend.Channeliser;
import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.CaptureShape;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The start of a capture, with all its channels, to be read as often as needed. */
public final class Excerpt implements Closeable {
    /** A site file numbers no more. */
    private static final int MOST_CHANNELS = 64;

    private final SigmfCapture capture;
    private final CaptureShape shape;
    private final double rateHz;
    private final long samples;
    private final BooleanSupplier stopped;

    /** The assumed rate is used if the capture states none. */
    public Excerpt(CaptureFiles files, double assumedRateHz, double seconds, BooleanSupplier stopped) {
        this.stopped = stopped;
        shape = CaptureShape.of(files);
        rateHz = shape.sampleRateHz().orElse(assumedRateHz);
        if (!(rateHz >= 1e4 && rateHz <= 1e10)) {
            throw new BadInputException(files + " is sampled at " + Numbers.plain(Double.isFinite(rateHz) ? rateHz : 0)
                    + " Hz, and inspect takes 10 kHz to 10 GHz: a slower recording, such as one of audio, cannot hold a"
                    + " transmitter's comb. Note that core:sample_rate is in hertz");
        }
        if (shape.channels() > MOST_CHANNELS) {
            throw new BadInputException(
                    files + " has " + shape.channels() + " channels; record at most " + MOST_CHANNELS);
        }
        List<Integer> last = List.of(Math.max(0, shape.channels() - 1));
        AntennaArray array = new AntennaArray(1, 1, 0, AntennaArray.Facing.BOTH);
        capture = SigmfCapture.open(files, new Receiver("rx", new Point(0, 0), rateHz, array, last, last));
        capture.lendPages(true);
        samples = Math.min(capture.samples(), Math.round(seconds * rateHz));
    }

    public int channels() {
        return capture.channels();
    }

    public double rateHz() {
        return rateHz;
    }

    public OptionalDouble centerHz() {
        return shape.centerHz();
    }

    public long samples() {
        return samples;
    }

    public double seconds() {
        return samples / rateHz;
    }

    public List<String> warnings() {
        return capture.warnings();
    }

    /** See {@link SigmfCapture#misfit}. */
    public Optional<String> misfit() {
        return capture.misfit();
    }

    /** Hands over one block after another, for as long as the reader returns true. */
    public void read(int blockSamples, Predicate<SampleBlock> reader) throws IOException {
        SampleBlock block = new SampleBlock(new SampleBuffer(channels(), blockSamples, capture.layout()));
        capture.rewind();
        try {
            long done = 0;
            while (done < samples && capture.read(block) && reader.test(block)) {
                done += block.samples();
                if (stopped.getAsBoolean()) {
                    throw new InterruptedIOException("stopped before the inspection was complete");
                }
            }
        } catch (InternalError e) {
            capture.requireWhole();
            throw e;
        } finally {
            block.buffer().reclaim();
        }
    }

    /** The same, with the blocks passed through the receiver's own front end. */
    public void frames(FramePlan plan, Predicate<FrameBlock> reader) throws IOException {
        CarrierStage carrier = new CarrierStage(plan);
        Channeliser channeliser = new Channeliser(plan);
        FrameBlock frames = new FrameBlock(plan);
        read(plan.sampling().blockSamples(), block -> {
            carrier.process(block, frames);
            channeliser.process(block, frames);
            return reader.test(frames);
        });
    }

    @Override
    public void close() throws IOException {
        capture.close();
    }
}
