package io.scatterloc.receiver.monitor;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.RingGauge;
import io.scatterloc.receiver.pipeline.Shedding;
import io.scatterloc.receiver.pipeline.SignalGauges;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** The daemon's metrics. All but the latency are read from the pipeline's own counters when they are scraped. */
public final class Meters implements Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Timer latency;
    private final Map<Key, Series> series = new ConcurrentHashMap<>();
    private final Map<String, Set<Key>> parts = new HashMap<>();

    private record Key(String name, List<String> labels) {}

    private record Series(Meter meter, AtomicReference<DoubleSupplier> source) {}

    public Meters() {
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public Meter.Id map(Meter.Id id) {
                return id.withName("scatterloc." + id.getName());
            }
        });
        latency = Timer.builder("position.latency")
                .description("From a packet's last sample to its position")
                .serviceLevelObjectives(IntStream.of(5, 10, 15, 20, 30, 40, 50, 75, 100, 250, 500, 1000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        ProcessMeters.bind(this);
        counter("log.lines.dropped", "Log lines that a destination was too slow for", LogQueue::droppedLines);
    }

    public PrometheusMeterRegistry registry() {
        return registry;
    }

    public void recordLatency(Duration duration) {
        latency.record(duration.isNegative() ? Duration.ZERO : duration);
    }

    /** Registers a pipeline, and the samples that its source has lost, by cause. */
    public void bind(Pipeline pipeline, Monitor monitor, Map<String, LongSupplier> sourceLosses) {
        bindCounts(pipeline.counts(), sourceLosses);
        bindSignal(pipeline.signal(), monitor.signalWatch());
        bindRing("samples", pipeline.sampleRing());
        bindRing("packets", pipeline.packetRing());
        Shedding shedding = pipeline.shedding();
        String shed = "1 while this work is shed";
        gauge("shedding", shed, () -> shedding.cancellation() ? 1 : 0, "work", "cancellation");
        gauge("shedding", shed, () -> shedding.fixes() ? 1 : 0, "work", "fixes");
        for (String stage : pipeline.stageCpuSeconds().keySet()) {
            DoubleSupplier seconds = () -> pipeline.stageCpuSeconds().getOrDefault(stage, 0.0);
            counter("stage.cpu.seconds", "CPU time of a stage's threads", seconds, "stage", stage);
        }

        gauge("realtime.factor", "Signal time over wall time in the last status interval", monitor::realTimeFactor);
        gauge("tags.active", "Tags heard in the last 10 s of signal", monitor::activeTags);
        gauge("realtime.load.ratio", "CPU needed at the full sample rate over CPU to be had", monitor::load);
    }

    @Override
    public void counter(String name, String help, DoubleSupplier value, String... labels) {
        // Micrometer holds the first argument weakly, and the function strongly.
        register(
                name,
                labels,
                value,
                latest -> FunctionCounter.builder(name, registry, unused -> latest.getAsDouble())
                        .description(help)
                        .tags(labels)
                        .register(registry));
    }

    @Override
    public void gauge(String name, String help, DoubleSupplier value, String... labels) {
        register(
                name,
                labels,
                value,
                latest -> Gauge.builder(name, latest::getAsDouble)
                        .description(help)
                        .tags(labels)
                        .register(registry));
    }

    /** Registers the metrics of a part that a reload may replace, in place of all that it had. One thread calls it. */
    public void rebind(String part, Consumer<Metrics> binder) {
        Set<Key> own = ConcurrentHashMap.newKeySet();
        binder.accept(new Metrics() {
            @Override
            public void counter(String name, String help, DoubleSupplier value, String... labels) {
                Meters.this.counter(name, help, value, labels);
                own.add(new Key(name, List.of(labels)));
            }

            @Override
            public void gauge(String name, String help, DoubleSupplier value, String... labels) {
                Meters.this.gauge(name, help, value, labels);
                own.add(new Key(name, List.of(labels)));
            }
        });
        for (Key earlier : Objects.requireNonNullElse(parts.put(part, own), Set.<Key>of())) {
            Series gone = own.contains(earlier) ? null : series.remove(earlier);
            if (gone != null) {
                registry.remove(gone.meter());
            }
        }
    }

    /** A series that is registered again only changes its source. A scrape would fail if it met both an old meter and a new one. */
    private void register(String name, String[] labels, DoubleSupplier value, Function<DoubleSupplier, Meter> maker) {
        series.computeIfAbsent(new Key(name, List.of(labels)), first -> {
                    AtomicReference<DoubleSupplier> source = new AtomicReference<>(value);
                    return new Series(
                            maker.apply(
                                    () -> Objects.requireNonNull(source.get()).getAsDouble()),
                            source);
                })
                .source()
                .set(value);
    }

    private void bindCounts(Counts counts, Map<String, LongSupplier> sourceLosses) {
        for (MissReason reason : MissReason.values()) {
            counter(
                    "positions.missed",
                    "Packets that gave no position",
                    () -> counts.missed(reason),
                    "reason",
                    reason.label());
        }
        for (Count count : Count.values()) {
            DoubleSupplier value = () -> counts.get(count);
            String lost = "Samples of one channel that were never processed";
            String outside = "Decoded packets whose clock lay outside this tolerance";
            switch (count) {
                case SAMPLES_RECEIVED -> counter("samples.received", "Samples of one channel from the source", value);
                case SAMPLES_PROCESSED -> counter("samples.processed", "Samples of one channel decoded", value);
                case SAMPLES_LOST_RING_FULL -> counter("samples.lost", lost, value, "cause", "ring_full");
                case SAMPLES_LOST_AT_SOURCE ->
                    sourceLosses.forEach(
                            (cause, samples) -> counter("samples.lost", lost, samples::getAsLong, "cause", cause));
                case GAPS -> counter("gaps", "Breaks in the stream", value);
                case BURSTS -> counter("decoder.bursts", "Bursts seen by their power, decoded or not", value);
                case CANDIDATES -> counter("decoder.candidates", "Signals examined for a packet", value);
                case PREAMBLE_MATCHES -> counter("decoder.preambles", "Preambles matched", value);
                case CRC_FAILURES -> counter("decoder.crc.failures", "Decoding attempts with a wrong CRC", value);
                case DECODED -> {} // the difference of the two above
                case BURST_FRAMES -> counter("decoder.burst.frames", "Frames masked for wideband bursts", value);
                case OUTSIDE_TAG_PPM -> counter("packets.outside.clocks", outside, value, "setting", "tag_ppm");
                case OUTSIDE_BIT_PPM -> counter("packets.outside.clocks", outside, value, "setting", "bit_ppm");
                case LARGEST_TAG_PPM, LARGEST_BIT_PPM -> {} // The log gives these, with the value to set.
                case SHED_RETRIES -> counter("decoder.retries.shed", "Cancellations skipped under load", value);
                case SAMPLES_HURRIED -> counter("samples.hurried", "Samples decoded with less cancellation", value);
                case FIXES_SHED -> counter("fixes.shed", "Packets left without a position under load", value);
                case PACKETS_DROPPED -> counter("packets.dropped", "Packets the packet ring had no room for", value);
                case PACKETS_COLLIDED -> counter("packets.collided", "Decoded packets that overlap another", value);
                case PACKETS -> counter("packets.decoded", "Packets decoded and reported", value);
                case POSITIONS -> counter("positions", "Packets that gave a position", value);
            }
        }
    }

    private void bindSignal(SignalGauges signal, SignalWatch watch) {
        for (TransmitterWatch transmitter : watch.transmitters()) {
            SignalGauges.Carrier carrier = transmitter.carrier();
            String[] label = {"tx", transmitter.id()};
            counter("transmitter.outages", "Times the lock was lost for over 0.25 s", transmitter::outages, label);
            gauge("transmitter.locked", "1 while the clock is tracked", () -> transmitter.locked() ? 1 : 0, label);
            gauge("transmitter.snr.db", "The carrier's SNR when last locked", carrier::snrDb, label);
            gauge("transmitter.clock.ppm", "Clock offset when last locked", carrier::clockPpm, label);
        }
        for (SignalGauges.ChannelGauges channel : signal.channels()) {
            String[] label = {"channel", Integer.toString(channel.number())};
            gauge("channel.level.dbfs", "Signal level; -200 if all zero", channel::levelDbfs, label);
            gauge("channel.clipped.ratio", "Share of samples at full scale", channel::clippedShare, label);
            counter("channel.clipped.blocks", "Blocks with a sample at full scale", channel::clippedBlocks, label);
            counter("channel.zero.blocks", "Blocks that were all zero", channel::allZeroBlocks, label);
            gauge("channel.dead", "1 if all zero or far below its band", () -> watch.dead(channel) ? 1 : 0, label);
        }
        gauge("tones.masked", "Tones left out for narrowband interference", signal::maskedTones);
        counter("tones.masked.blocks", "Blocks in which any tone was left out", signal::maskedBlocks);
    }

    private void bindRing(String name, RingGauge ring) {
        double size = ring.size();
        gauge("ring.fill.ratio", "Share of slots in use", () -> ring.used() / size, "ring", name);
        gauge("ring.high.water.ratio", "Largest share since the start", () -> ring.highWater() / size, "ring", name);
    }
}
