package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.CarrierHistory;
import io.scatterloc.dsp.calibration.CarrierHistory.Span;
import io.scatterloc.dsp.calibration.MoveCheck;
import io.scatterloc.dsp.calibration.Moved.Radio;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Checks a recording's carriers against the calibration file that is applied to it. One thread uses it at a time. */
public final class RecordedCarriers {
    private final CarrierHistory history;
    private final MoveCheck check;
    private final Set<Radio> moved = new LinkedHashSet<>();

    public RecordedCarriers(Site site, Receiver receiver, Calibration calibration) {
        history = new CarrierHistory(site, receiver);
        check = new MoveCheck(site, receiver, calibration);
    }

    /** Takes a packet that no calibration has touched. */
    public void add(PacketCfr raw) {
        if (check.canJudge() && history.add(raw)) {
            moved.addAll(check.judge(history.spans()).radios());
        }
    }

    /** Ends a stretch of signal from one open of the radio. One that is too short for two spans is judged as a whole. */
    public void endStretch() {
        List<Span> spans = history.spans();
        moved.addAll(
                check.judge(spans.isEmpty() ? List.of(history.whole()) : spans).radios());
        history.clear();
    }

    /** Ends the last stretch, and returns a warning for each radio that was out of place in any. */
    public List<String> warnings() {
        endStretch();
        return moved.stream()
                .map(radio -> "The calibration file does not fit the recording. " + MoveWatch.advice(radio))
                .toList();
    }
}
