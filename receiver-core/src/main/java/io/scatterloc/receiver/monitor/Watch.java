package io.scatterloc.receiver.monitor;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.pipeline.PipelinePlan;

/** Something beside a service's pipeline that has metrics and log lines. The supervising thread calls it. */
public interface Watch {
    default void bind(Meters meters, Monitor monitor) {}

    /** Called about ten times a second, and must not block. */
    default void look() {}

    /** Takes the settings of a reload, which have been checked, and returns the plan with its own part renewed. */
    default PipelinePlan reload(Configuration configuration, PipelinePlan plan) {
        return plan;
    }

    /** Called once no packet of the plan before the reload is left. */
    default void reloaded() {}

    /** Logs what has been held back. */
    default void end() {}
}
