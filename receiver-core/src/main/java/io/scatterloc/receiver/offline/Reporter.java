package io.scatterloc.receiver.offline;

import io.scatterloc.localization.HeapTags;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.monitor.PositionWatch;
import io.scatterloc.receiver.pipeline.Counts;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the work of a pipeline's last two stages on the caller's thread, for observations that come from no pipeline. */
final class Reporter implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Reporter.class);

    private final Configuration configuration;
    private final Collection<Output> outputs;
    private final Counts counts = new Counts();
    private final Locator locator;
    private HeapTags tags;

    /** Takes over the outputs. */
    Reporter(Configuration configuration, Collection<Output> outputs) {
        this.configuration = configuration;
        this.outputs = outputs;
        tags = new HeapTags(configuration.site(), configuration.services());
        locator = tags.newLocator();
    }

    /** Starts pools and tracks afresh, as each run did live. */
    void restart() {
        tags = new HeapTags(configuration.site(), configuration.services());
    }

    /** Takes the views of the next packet in order of time. Silences are timed by the packets' own clock. */
    Report position(List<Observation> views) throws IOException {
        long nanos = Math.round(1e9 * views.get(0).startSeconds());
        List<TagEvent> silences = new ArrayList<>();
        tags.expire(nanos, silences::add);
        announce(silences);
        return tags.follow(views, locator.attempt(views), nanos);
    }

    void write(Report report) throws IOException {
        counts.add(report);
        for (Output output : outputs) {
            output.write(report);
        }
        announce(report.events());
    }

    Counts counts() {
        return counts;
    }

    @Override
    public void close() throws IOException {
        new PositionWatch(configuration.site(), counts, LOG::warn).end();
        Recordings.closeAll(outputs);
    }

    private void announce(List<TagEvent> events) throws IOException {
        for (TagEvent event : events) {
            for (Output output : outputs) {
                output.announce(event);
            }
        }
    }
}
