package io.scatterloc.receiver.service;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.control.Control;
import io.scatterloc.receiver.monitor.Meters;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** What a {@link Service} runs: one receiver's pipeline, or one instance of {@code fuse}. */
public interface Work extends Health {
    /**
     * What the service provides.
     *
     * @param outputs the work offers its notices here, and ends if one of them dies
     * @param stop whether the service has been asked to stop
     * @param nanoClock times hangs
     */
    record Context(
            Configuration configuration,
            FanOut outputs,
            LiveView live,
            Meters meters,
            Control control,
            BooleanSupplier stop,
            LongSupplier nanoClock) {}

    /** Prepares the work, which may take long. The service already answers, and says that it is starting. */
    interface Factory<W extends Work> {
        W build(Context context) throws IOException, InterruptedException;
    }

    /** Works until the input ends or {@code stop}, which it asks several times a second, is true. Throws if a part dies. */
    void run(BooleanSupplier stop) throws InterruptedException;

    /**
     * Readies a change to the settings of a reload. It is called from within {@code stop}, and never while another is under way.
     *
     * @throws io.scatterloc.model.BadInputException if the work cannot go on with them
     */
    Change prepare(Configuration configuration);

    /** A count that rises for as long as the work is getting on. It feeds systemd's watchdog. */
    long progress();

    /** Whether the input is away and is being tried again, which a restart would not improve on. */
    boolean retrying();

    /** One line for {@code systemctl status}. */
    String statusLine();

    /** For the map. Any thread may ask. */
    ServiceStatus status(Optional<String> whyNotReady);
}
