package io.scatterloc.receiver.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class NicenessTest {
    private static final Path THREAD = Path.of("/proc/thread-self");
    private static final Path PROCESS = Path.of("/proc/self");

    @Test
    void aThreadIsPutBelowTheProcessOnceHoweverOftenItAsks() throws Exception {
        int nice = niceAfter("asker", () -> {
            Niceness.lowerThisThread(3);
            Niceness.lowerThisThread(3);
        });
        assertThat(nice).isEqualTo(below(3));
        assertThat(niceAfter("asker", () -> Niceness.lowerThisThread(Niceness.UTMOST)))
                .isEqualTo(19);
    }

    @Test
    void onlyTheThreadsNamedAreLowered() throws Exception {
        Runnable lower = () -> Niceness.lowerThreads(2, "an (odd) name"::equals);
        assertThat(niceAfter("an (odd) name", lower)).isEqualTo(below(2));
        assertThat(niceAfter("another", lower)).isEqualTo(below(0));
    }

    private static int below(int steps) throws IOException {
        return Math.min(19, Niceness.of(PROCESS) + steps);
    }

    private static int niceAfter(String name, Runnable action) throws ExecutionException, InterruptedException {
        FutureTask<Integer> task = new FutureTask<>(() -> {
            action.run();
            return Niceness.of(THREAD);
        });
        new Thread(task, name).start();
        return task.get();
    }
}
