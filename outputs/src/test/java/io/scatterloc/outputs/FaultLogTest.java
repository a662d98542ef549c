package io.scatterloc.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FaultLogTest {
    @Test
    void logsOnceAndThenSummarisesEveryMinute() {
        List<String> lines = new ArrayList<>();
        AtomicLong nanos = new AtomicLong();
        FaultLog log = new FaultLog(lines::add, null, nanos::get);
        for (int second = 0; second <= 60; second++) {
            nanos.set(second * 1_000_000_000L);
            log.report("disk full");
        }
        assertThat(lines).containsExactly("disk full", "disk full (and 59 like it since the last such line)");
    }

    @Test
    void retriesThatHaveEndedGiveNoLaterWarning() {
        List<String> warnings = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        AtomicLong nanos = new AtomicLong();
        FaultLog log = new FaultLog(warnings::add, notes::add, nanos::get);
        for (int second = 0; second < 600; second++) {
            nanos.set(second * 1_000_000_000L);
            if (second < 59) {
                log.report("disk full");
            }
            log.look();
        }
        assertThat(warnings).containsExactly("disk full");
        assertThat(notes).containsExactly("Last seen 60 s ago: disk full (and 57 like it since the last such line)");
    }

    @Test
    void faultThatHasEndedIsStillSummedUpOnce() {
        List<String> lines = new ArrayList<>();
        AtomicLong nanos = new AtomicLong();
        FaultLog log = new FaultLog(lines::add, null, nanos::get);
        for (int fault = 1; fault <= 24_000; fault++) {
            log.report("fault " + fault);
        }
        for (int second = 0; second < 600; second++) {
            nanos.set(second * 1_000_000_000L);
            log.look();
        }
        assertThat(lines)
                .containsExactly("fault 1", "60 s ago: fault 24000 (and 23998 like it since the last such line)");
    }
}
