package io.scatterloc.receiver.service;

import io.scatterloc.formats.sigmf.CaptureFiles;
import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.receiver.monitor.Monitor;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the commands that read a capture have in common. */
public final class Captures {
    private static final Logger LOG = LoggerFactory.getLogger(Captures.class);

    private Captures() {}

    /** The site's only receiver, or else the one that the capture is named after. */
    public static Receiver receiver(Site site, CaptureFiles capture) {
        List<Receiver> receivers = site.receivers();
        if (receivers.size() == 1) {
            return receivers.get(0);
        }
        String name = capture.name();
        return receivers.stream()
                .filter(receiver -> receiver.id().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(capture + ": the site has no receiver '" + name
                        + "'; name the capture after one of "
                        + receivers.stream().map(Receiver::id).toList()));
    }

    /** Opens a capture, and refuses one whose samples are not stored as stated. */
    public static SigmfCapture open(CaptureFiles files, Receiver receiver) throws IOException {
        SigmfCapture capture = SigmfCapture.open(files, receiver);
        Optional<String> misfit = capture.misfit();
        if (misfit.isPresent()) {
            capture.close();
            throw new BadInputException(misfit.get());
        }
        return capture;
    }

    /** Logs what is odd about a capture: its form at once, and its samples as they are read. */
    public static void watch(SigmfCapture capture, Monitor monitor) {
        capture.warnings().forEach(LOG::warn);
        monitor.warnOf(capture::nonFiniteSamples, "The capture holds NaN or infinite values. Samples read as zero");
    }
}
