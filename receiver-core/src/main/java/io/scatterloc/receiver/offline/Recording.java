package io.scatterloc.receiver.offline;

import io.scatterloc.model.site.Receiver;
import io.scatterloc.outputs.Output;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import io.scatterloc.receiver.pipeline.Totals;
import io.scatterloc.receiver.service.StopSignal;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.function.UnaryOperator;

/** One receiver's capture or archive. It runs once, in order, and drops nothing. */
interface Recording extends Closeable {
    Receiver receiver();

    /** Returns the highest run in its packets' ids. */
    int lastRun();

    /**
     * Writes each packet's report to every output, and closes the outputs.
     *
     * @param task names the job in the log
     * @param extras adds a journal or a tap to the pipeline. An archive has no pipeline, and uses only the tap
     * @param lastStep says how far each packet is taken
     */
    Totals run(
            String task,
            UnaryOperator<PipelinePlan> extras,
            Step lastStep,
            Map<String, Output> outputs,
            StopSignal stop)
            throws IOException, InterruptedException;
}
