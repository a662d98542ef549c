package io.scatterloc.receiver.calibration;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.Monitor;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import org.jspecify.annotations.Nullable;

/** A daemon's {@link CalibrationLoop}, which holds for one site, and is handed on to another when a reload changes that. */
public final class Recalibration implements Watch {
    private final CalibrationFiles files;
    private CalibrationLoop loop;
    private @Nullable Meters meters;

    /** @param files those that the loop began with */
    public Recalibration(CalibrationLoop loop, CalibrationFiles files) {
        this.loop = loop;
        this.files = files;
    }

    @Override
    public void bind(Meters meters, Monitor monitor) {
        this.meters = meters;
        meters.rebind("calibration", loop::bind);
    }

    @Override
    public void look() {
        loop.look();
    }

    @Override
    public PipelinePlan reload(Configuration configuration, PipelinePlan plan) {
        CalibrationLoop before = loop;
        loop = before.next(configuration, plan.receiver());
        if (loop.equals(before)) {
            return plan;
        }
        if (loop.givenUp()) {
            files.giveUp(plan.receiver());
        }
        if (meters != null) {
            meters.rebind("calibration", loop::bind);
        }
        return plan.withCorrection(loop.correction());
    }

    @Override
    public void end() {
        loop.end();
    }
}
