package io.scatterloc.receiver.monitor;

import io.scatterloc.outputs.Alarm;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.OutputQueue;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a running pipeline's log from its counters, so that no stage has to. One thread calls it now and then. */
public final class Monitor {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
    private static final long STATUS_NANOS = Duration.ofSeconds(10).toNanos();
    private static final Duration LOAD_QUIET = Duration.ofSeconds(10);
    private static final Duration INTERFERENCE_QUIET = Duration.ofMinutes(1);

    /** This keeps the load finite when every sample is dropped. */
    private static final double LEAST_KEPT_SHARE = 0.01;

    private final Pipeline pipeline;
    private final Counts counts;
    private final TagSightings tags;
    private final Supplier<List<OutputQueue>> outputs;
    private final Map<OutputQueue, Alarm> slowOutputs = new LinkedHashMap<>();
    private final SignalWatch signal;
    private final List<Episode> episodes = new ArrayList<>();
    private final DecodeWatch decoding;
    private final PositionWatch positions;
    private final ClockWatch clocks;
    private final FaultLog undecoded = new FaultLog(LOG::warn);
    private final List<Alarm> alarms = new ArrayList<>();
    private long statusNanos;
    private double statusSignalSeconds;
    private long statusPackets;
    private long statusReceived;
    private long statusDropped;
    private Map<String, Double> statusCpuSeconds = Map.of();
    private volatile double realTimeFactor;
    private volatile double load;

    public Monitor(Pipeline pipeline, TagSightings tags, Supplier<List<OutputQueue>> outputs) {
        this.pipeline = pipeline;
        this.tags = tags;
        this.outputs = outputs;
        counts = pipeline.counts();
        signal = new SignalWatch(pipeline);
        decoding = new DecodeWatch(counts::get);
        positions = new PositionWatch(() -> pipeline.tuning().plan().site(), counts, LOG::warn);
        clocks = new ClockWatch(pipeline.plan().site(), counts, pipeline.signal());
        watchEpisodes();
        warnOf(() -> counts.get(Count.SAMPLES_LOST_AT_SOURCE), "The source has gaps. Samples missing");
        warnOf(() -> counts.get(Count.PACKETS_DROPPED), "Locating cannot keep up; free some CPU. Packets dropped");
        followOutputs();
    }

    /** Warns, with the total, whenever a counter has risen. */
    public void warnOf(LongSupplier counter, String message) {
        alarms.add(new Alarm(counter, message, LOG::warn));
    }

    public void begin() {
        statusNanos = System.nanoTime();
    }

    public void look() {
        lookAtSignal(false);
        positions.look();
        alarms.forEach(Alarm::look);
        followOutputs();
        slowOutputs.values().forEach(Alarm::look);
        long now = System.nanoTime();
        if (now - statusNanos >= STATUS_NANOS) {
            logStatus((now - statusNanos) * 1e-9);
            statusNanos = now;
        }
    }

    /** Logs what has happened since the last look, and the totals. */
    public void end() {
        lookAtSignal(true);
        // Where no transmitter is found, the log has named that cause already.
        if (signal.transmitters().stream().anyMatch(TransmitterWatch::locked)) {
            decoding.end().ifPresent(LOG::warn);
        }
        positions.end();
        alarms.forEach(Alarm::flush);
        slowOutputs.values().forEach(Alarm::flush);
        LOG.info(String.format(
                Locale.ROOT,
                "Stopped after %.3f s of signal: %d packets, %d positions, %d tags; %s",
                pipeline.signalSeconds(),
                counts.get(Count.PACKETS),
                counts.get(Count.POSITIONS),
                tags.known(),
                losses()));
    }

    /** Signal time over wall time, between the last two status lines. */
    double realTimeFactor() {
        return realTimeFactor;
    }

    /** CPU time needed for a second of signal, over what the cores or the busiest stage's threads can give in one. */
    double load() {
        return load;
    }

    SignalWatch signalWatch() {
        return signal;
    }

    /** The totals in a few words. */
    public String summary() {
        return counts.get(Count.PACKETS) + " packets, " + counts.get(Count.POSITIONS) + " positions, " + activeTags()
                + " active tags, " + counts.samplesLost() + " samples lost";
    }

    /** For the map. Any thread may ask. A transmitter counts as locked only while samples are {@code flowing}. */
    public ServiceStatus status(Optional<String> whyNotReady, boolean flowing) {
        Map<String, Long> losses = new LinkedHashMap<>();
        losses.put("samples", counts.samplesLost());
        losses.put("packets", counts.get(Count.PACKETS_DROPPED));
        losses.put("fixes", counts.get(Count.FIXES_SHED));
        losses.put(
                "reports",
                outputs.get().stream().mapToLong(OutputQueue::dropped).sum());
        return new ServiceStatus(
                whyNotReady,
                load > 0 ? OptionalDouble.of(load) : OptionalDouble.empty(),
                counts.get(Count.POSITIONS),
                losses,
                signal.transmitters().stream()
                        .map(each -> new ServiceStatus.Carrier(
                                each.id(),
                                flowing && each.locked(),
                                each.carrier().snrDb()))
                        .toList(),
                pipeline.signal().channels().stream()
                        .map(each -> new ServiceStatus.ChannelStatus(
                                each.number(), each.levelDbfs(), each.clippedShare() > 0, signal.dead(each)))
                        .toList());
    }

    long activeTags() {
        long position = counts.get(Count.SAMPLES_RECEIVED) + counts.get(Count.SAMPLES_LOST_AT_SOURCE);
        return tags.active(position / pipeline.plan().receiver().sampleRateHz());
    }

    /** A reload may add outputs and remove them. */
    private void followOutputs() {
        List<OutputQueue> now = outputs.get();
        slowOutputs.keySet().retainAll(now);
        for (OutputQueue output : now) {
            slowOutputs.computeIfAbsent(
                    output,
                    added -> new Alarm(
                            added::dropped, "Output '" + added.name() + "' is too slow. Reports dropped", LOG::warn));
        }
    }

    /** Each level of load shedding, and each kind of interference, is logged as it starts and as it ends. */
    private void watchEpisodes() {
        watch(
                () -> counts.get(Count.SAMPLES_HURRIED),
                LOAD_QUIET,
                "Processing is behind; skipping further cancellation, so some colliding packets will be missed",
                "Cancellation is back in full, after {} samples without");
        watch(
                () -> counts.get(Count.FIXES_SHED),
                LOAD_QUIET,
                "Processing is far behind; locating each tag only once a second",
                "Every packet is located again, after {} fixes were shed");
        watch(
                () -> counts.get(Count.SAMPLES_LOST_RING_FULL),
                LOAD_QUIET,
                "Processing cannot keep up with the signal, and is dropping samples; free some CPU",
                "Every sample is processed again, after {} were dropped");
        watch(
                pipeline.signal()::maskedBlocks,
                INTERFERENCE_QUIET,
                "Narrowband interference in the backscatter band; masking its tones",
                "The narrowband interference has gone, after {} blocks with masked tones");
        watch(
                () -> counts.get(Count.BURST_FRAMES),
                INTERFERENCE_QUIET,
                "Wideband bursts in the backscatter band; masking their frames",
                "The wideband bursts have gone, after {} masked frames");
    }

    private void watch(LongSupplier counter, Duration quiet, String start, String end) {
        episodes.add(new Episode(counter, quiet, () -> LOG.warn(start), total -> LOG.info(end, total)));
    }

    private void lookAtSignal(boolean last) {
        signal.look(last);
        clocks.look();
        decoding.look().ifPresent(undecoded::report);
        episodes.forEach(episode -> episode.look(System.nanoTime()));
    }

    private void logStatus(double wallSeconds) {
        double signalSeconds = pipeline.signalSeconds();
        long packets = counts.get(Count.PACKETS);
        realTimeFactor = (signalSeconds - statusSignalSeconds) / wallSeconds;
        measureLoad(signalSeconds - statusSignalSeconds);
        LOG.info(String.format(
                Locale.ROOT,
                "Status: %.2fx real time, %d packets (+%d), %d positions, %d active tags; %s",
                realTimeFactor,
                packets,
                packets - statusPackets,
                counts.get(Count.POSITIONS),
                activeTags(),
                losses()));
        statusSignalSeconds = signalSeconds;
        statusPackets = packets;
    }

    private void measureLoad(double signalSeconds) {
        Map<String, Double> cpuSeconds = pipeline.stageCpuSeconds();
        double total = 0;
        double busiest = 0;
        for (Map.Entry<String, Double> stage : cpuSeconds.entrySet()) {
            // A source that can wait is a simulator or a file, whose work a radio would not need.
            boolean standIn = pipeline.plan().lossless() && stage.getKey().equals("source");
            double used = standIn ? 0 : stage.getValue() - statusCpuSeconds.getOrDefault(stage.getKey(), 0.0);
            total += used;
            busiest = Math.max(busiest, used / pipeline.stageThreads(stage.getKey()));
        }
        statusCpuSeconds = cpuSeconds;
        double cores = Runtime.getRuntime().availableProcessors();
        // Threads that wait use a little CPU too, which over next to no signal would look like an overload.
        double cpuLoad = signalSeconds < 0.5 ? 0 : Math.max(total / cores, busiest) / signalSeconds;
        long received = counts.get(Count.SAMPLES_RECEIVED);
        long dropped = counts.get(Count.SAMPLES_LOST_RING_FULL);
        load = Math.max(cpuLoad, loadShownByDrops(received - statusReceived, dropped - statusDropped));
        statusReceived = received;
        statusDropped = dropped;
    }

    /**
     * CPU time cannot show that other programs, or a quota, have taken the cores. Dropped samples do: a pipeline that
     * keeps a share s of them has a load of at least 1 / s.
     */
    static double loadShownByDrops(long received, long dropped) {
        return dropped == 0 ? 0 : 1 / Math.max(LEAST_KEPT_SHARE, 1 - (double) dropped / received);
    }

    private String losses() {
        long reports = outputs.get().stream().mapToLong(OutputQueue::dropped).sum();
        return "shed " + counts.get(Count.SHED_RETRIES) + " cancellations, " + counts.get(Count.FIXES_SHED)
                + " fixes; lost " + counts.samplesLost() + " samples, " + counts.get(Count.PACKETS_DROPPED)
                + " packets, " + reports + " reports";
    }
}
