package io.scatterloc.receiver.service;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** A daemon on a site with a sixteenth of the testbed's sample rate, its log, and a clock that the test turns. */
final class Rig implements AutoCloseable {
    static final Receiver RECEIVER = new Receiver(
            "rx1",
            new Point(-9, 3),
            3.84e6,
            new AntennaArray(2, 0.159, 0, AntennaArray.Facing.BOTH),
            List.of(0, 1),
            List.of(2, 3));
    static final Site SITE = new Site(
            SmallSite.SITE.area(),
            new Waveform(897.5e6, 7, 480e3),
            SmallSite.SITE.tag(),
            SmallSite.SITE.clocks(),
            List.of(
                    new Transmitter("tx1", new Point(0, 0), -240e3, 1),
                    new Transmitter("tx2", new Point(-18, 6), 0, 2)),
            List.of(RECEIVER),
            SmallSite.SITE.processing());

    /** The rings lose nothing, so that no result depends on the test machine's speed. */
    static final PipelinePlan PLAN = PipelinePlan.lossless(SITE, RECEIVER);

    final AtomicLong nanos = new AtomicLong();
    final List<String> log = new CopyOnWriteArrayList<>();
    final Service service;

    private final Logger logger = (Logger) LoggerFactory.getLogger("io.scatterloc");
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            log.add(event.getFormattedMessage());
        }
    };

    Rig(Map<String, String> environment) {
        appender.start();
        logger.addAppender(appender);
        service = new Service(new InetSocketAddress("127.0.0.1", 0), HttpSettings.DEFAULT, environment, nanos::get);
    }

    void run(SampleSource source, Map<String, Output> outputs, BooleanSupplier stop)
            throws IOException, InterruptedException {
        run(outputs, Reception.of(PLAN, () -> source, List.of()), stop);
    }

    /** Without history, nothing is written to the data folder. */
    void run(Map<String, Output> outputs, Work.Factory<?> work, BooleanSupplier stop)
            throws IOException, InterruptedException {
        Services usual = Services.DEFAULT;
        Services services = new Services(
                usual.tagNames(),
                usual.zones(),
                usual.events(),
                usual.floorPlan(),
                new HistorySettings(
                        false, usual.history().maxAge(), usual.history().maxBytes()),
                usual.http(),
                usual.mqtt(),
                usual.fusion());
        Configuration configuration = Configuration.of(SITE).withServices(services);
        service.run(
                new Service.Publication(
                        configuration, Path.of("unused"), "rx1", outputs, Optional.empty(), Optional.empty()),
                work,
                null,
                stop);
    }

    /** @param series without the common prefix, with its labels */
    double metric(String series) {
        String start = "scatterloc_" + series + " ";
        return service.meters()
                .registry()
                .scrape()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
                .findFirst()
                .orElseThrow();
    }

    long lines(String part) {
        return log.stream().filter(line -> line.contains(part)).count();
    }

    @Override
    public void close() {
        service.close();
        logger.detachAppender(appender);
    }
}
