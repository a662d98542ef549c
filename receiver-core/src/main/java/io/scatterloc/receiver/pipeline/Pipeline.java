package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.frontend.CarrierStage;
import io.scatterloc.dsp.frontend.Channeliser;
import io.scatterloc.dsp.frontend.FrameBlock;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.KernelPrimer;
import io.scatterloc.localization.HeapTags;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One receiver's path from samples to reports. All its memory is allocated here, and it runs once.
 *
 * <pre>
 * source → sample ring: carrier → channelise × n → decode × (2n − 1)
 *        → packet ring: locate × n → report
 * </pre>
 *
 * <p>The stream's end travels down both rings as an event, so each stage finishes after all that came before it.
 */
public final class Pipeline {
    private static final Duration PRIMING_LIMIT = Duration.ofSeconds(3);

    private final PipelinePlan plan;
    private final StageThreads threads = new StageThreads();
    private final Counts counts = new Counts();
    private final SignalGauges signal;
    private final Ring<BlockSlot> samples;
    private final Ring<PacketSlot> packets;
    private final Feed feed;
    private final Shedding shedding;
    private final Retuning retuning;
    private final HeapTags tags;
    private volatile Tuning tuning;
    private volatile Consumer<SampleBlock> listener = block -> {};

    /**
     * @param source stays the caller's to close
     * @param notices takes each report, and the events of tags that fall silent, on the last stage's thread and in order
     *     of time; it may block only if the plan is lossless
     */
    public Pipeline(PipelinePlan plan, SampleSource source, Consumer<Notice> notices) {
        this.plan = plan;
        Site site = plan.site();
        Receiver receiver = plan.receiver();
        FramePlan frames = new FramePlan(site, receiver);
        KernelPrimer.prime(frames.kernels(), PRIMING_LIMIT);
        Supplier<SampleBlock> blocks =
                () -> new SampleBlock(source.newBuffer(frames.sampling().blockSamples()));

        signal = new SignalGauges(site.transmitters().size(), receiver);
        samples = new Ring<>(plan.blocks(), () -> new BlockSlot(blocks.get(), new FrameBlock(frames)), threads);
        packets = new Ring<>(plan.packetSlots(), () -> new PacketSlot(site, receiver, plan.detail()), threads);
        shedding = new Shedding(plan.backpressure(), samples, packets);
        tuning = Tuning.of(plan);
        retuning = new Retuning(tuning, packets);
        PacketLayout layout = new PacketLayout(site.tag());
        AtomicInteger locators = new AtomicInteger();
        tags = new HeapTags(site, plan.services());
        SignalTime time = new SignalTime(plan, counts, samples, packets);
        feed = new Feed(source, samples, blocks.get(), plan, counts);

        DecodeCrew crew = new DecodeCrew(plan.decoders(), threads, () -> samples.backlog() > plan.behindBlocks());

        threads.add("source", feed::run, feed::stop);
        samples.then("carrier", 1, () -> carrierStage(frames))
                .then("channelise", plan.workers(), () -> channeliseStage(frames))
                .then("decode", 1, () -> new DecodeStage(frames, crew, shedding, packets, plan, counts, retuning));
        crew.join("decode");
        packets.then("locate", plan.workers(), () -> new LocateStage(layout, shedding, locators.getAndIncrement()))
                .then("report", 1, () -> new ReportStage(plan, tags, time, notices, counts, threads::halt));
    }

    /** Has the tags begin in the zones that an earlier run left them in. Call it before {@link #start}. */
    public void remember(Collection<Whereabouts> earlier) {
        tags.remember(earlier, Instant.now());
    }

    public void start() {
        threads.start();
    }

    /** The listener sees each block on the first stage's thread, and must neither block nor keep it. */
    public void listen(Consumer<SampleBlock> listener) {
        this.listener = listener;
    }

    /** Returns the tuning that was last asked for. */
    public Tuning tuning() {
        return tuning;
    }

    /**
     * Changes to another tuning between two packets, or soon if none come. The last change must have taken place.
     *
     * @param atSwitch runs on the last stage's thread, after all notices of the old tuning and before any of the new; it must not block
     */
    public void retune(Tuning next, Runnable atSwitch) {
        retuning.order(next, atSwitch);
        tuning = next;
    }

    /** Stops reading. What has been read is still processed. */
    public void requestStop() {
        feed.stop();
    }

    /** Waits until the last report has been handed on or a stage has died, and says whether either has happened. */
    public boolean awaitEnd(Duration limit) throws InterruptedException {
        return threads.awaitHalt(limit);
    }

    /** Ends the threads, abandoning whatever the rings still hold. */
    public void halt(Duration limit) throws InterruptedException {
        threads.halt();
        threads.join(limit);
    }

    /** Ends the pipeline because something that it serves has died. */
    public void fail(String stage, Throwable cause) {
        threads.fail(stage, cause);
    }

    /** Ends the pipeline because a stage has stood still for so long. */
    public void failHung(String stage, Duration limit) {
        threads.failHung(stage, limit);
    }

    public long stageThreads(String stage) {
        return threads.count(stage);
    }

    public Optional<StageFailure> failure() {
        return threads.failure();
    }

    /** Whether the source was read to its end. */
    public boolean exhausted() {
        return feed.exhausted();
    }

    /** The time since a block last got through the decoder; empty if none has. */
    public Optional<Duration> silence() {
        return counts.get(Count.SAMPLES_PROCESSED) == 0
                ? Optional.empty()
                : Optional.of(Duration.ofNanos(System.nanoTime() - counts.progressNanos));
    }

    /** How much signal has been through the decoder. */
    public double signalSeconds() {
        return counts.get(Count.SAMPLES_PROCESSED) / plan.receiver().sampleRateHz();
    }

    /** In the order of the signal's path. */
    public Map<String, Double> stageCpuSeconds() {
        return threads.cpuSeconds();
    }

    /** Returns the plan that it began with. The signal and the rings stay so; {@link #tuning} has the rest. */
    public PipelinePlan plan() {
        return plan;
    }

    public Counts counts() {
        return counts;
    }

    public Shedding shedding() {
        return shedding;
    }

    public SignalGauges signal() {
        return signal;
    }

    public RingGauge sampleRing() {
        return samples;
    }

    public RingGauge packetRing() {
        return packets;
    }

    private Stage<BlockSlot> carrierStage(FramePlan frames) {
        CarrierStage carrier = new CarrierStage(frames);
        return slot -> {
            carrier.process(slot.samples, slot.frames);
            listener.accept(slot.samples);
            signal.update(slot.frames.status(), slot.samples.samples());
        };
    }

    private static Stage<BlockSlot> channeliseStage(FramePlan frames) {
        Channeliser channeliser = new Channeliser(frames);
        return slot -> channeliser.process(slot.samples, slot.frames);
    }
}
