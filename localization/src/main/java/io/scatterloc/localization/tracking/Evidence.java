package io.scatterloc.localization.tracking;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one packet's links say about places near a track. A fix is one point, forced out of links that disagree; with a
 * track to start from, the links themselves say more.
 */
final class Evidence {
    private final Area area;
    private final Map<String, Array> arrays = new HashMap<>();
    private final Map<String, Point> transmitters = new HashMap<>();
    private final List<View> views = new ArrayList<>();
    private final float[] harmonics;
    private Gaussian fix = Gaussian.round(0, 0, 1);
    private double heightM;

    /** A receiver, the period of its sin θ, c / bandwidth, and what has been learnt of its links, by transmitter. */
    record Array(
            Receiver receiver, double sinePeriod, double resolutionM, Fading fading, Map<String, LinkErrors> errors) {
        double sineError(double sine, double from) {
            double error = sine - from;
            return 2 * Math.abs(error) < sinePeriod ? error : error - sinePeriod * Math.rint(error / sinePeriod);
        }
    }

    /** One array's links, and the excess level that they share. */
    private static final class View {
        final Array array;
        final List<LinkModel> links = new ArrayList<>();
        final double axisX;
        final double axisY;
        double commonDb;

        View(Array array) {
            this.array = array;
            axisX = Math.cos(array.receiver().array().axisRadians());
            axisY = Math.sin(array.receiver().array().axisRadians());
        }
    }

    Evidence(Site site) {
        area = site.area();
        double wavelengthM = SPEED_OF_LIGHT_M_PER_S / site.backscatterHz();
        double resolutionM =
                site.waveform().unambiguousRangeM() / site.waveform().subcarriers();
        int elements = 1;
        for (Receiver receiver : site.receivers()) {
            double period = wavelengthM / receiver.array().spacingM();
            arrays.put(receiver.id(), new Array(receiver, period, resolutionM, new Fading(), new HashMap<>()));
            elements = Math.max(elements, receiver.array().elements());
        }
        for (Transmitter transmitter : site.transmitters()) {
            transmitters.put(transmitter.id(), transmitter.position());
        }
        harmonics = new float[2 * elements - 1];
    }

    void load(List<Observation> observations, Fix located) {
        double sigmaM = Math.max(1e-3, located.radius95M() / Track.SIGMAS_95);
        fix = Gaussian.round(located.position().x(), located.position().y(), sigmaM * sigmaM);
        heightM = located.position().z();
        views.clear();
        for (Observation seen : observations) {
            Array array = arrays.get(seen.receiver());
            if (array == null || seen.links().isEmpty()) {
                continue;
            }
            View view = new View(array);
            for (Link link : seen.links()) {
                Point transmitter = transmitters.get(link.transmitter());
                if (transmitter != null) {
                    view.links.add(new LinkModel(array, transmitter, link, sigmaM));
                }
            }
            views.add(view);
        }
    }

    /** The packet's own fix, as a round Gaussian. */
    Gaussian fix() {
        return fix;
    }

    /**
     * Sets each link's range shift for a tag near (x, y). Only links with a likelihood get one: their range is
     * the leading edge, which moves as {@link Fading} describes. The bias that they have in common is taken out, since
     * it looks like tags that are all farther away and learning it would feed on itself.
     */
    void centreOn(double x, double y) {
        Point at = new Point(x, y, heightM);
        for (View view : views) {
            double commonM = 0;
            view.commonDb = 0;
            for (LinkModel model : view.links) {
                model.ownDb = model.likelihood == null ? 0 : model.errors.excessDb(model.levelDb(at));
                view.commonDb += model.ownDb / view.links.size();
                commonM += model.errors.biasM(0) / view.links.size();
            }
            for (LinkModel model : view.links) {
                model.ownDb -= view.commonDb;
                model.shiftM =
                        model.likelihood == null ? 0 : view.array.fading().shiftM(model.ownDb, view.commonDb) - commonM;
            }
        }
    }

    /** The likelihood that the tag is at (x, y), up to a factor. With no links it is the fix's Gaussian. */
    double likelihood(double x, double y) {
        if (x < area.min().x()
                || x > area.max().x()
                || y < area.min().y()
                || y > area.max().y()) {
            return 0;
        }
        double product = views.isEmpty() ? Math.exp(-fix.squaredMahalanobis(x, y) / 2) : 1;
        Point at = new Point(x, y, heightM);
        for (View view : views) {
            product *= likelihood(view, at);
        }
        return product;
    }

    private double likelihood(View view, Point at) {
        Receiver receiver = view.array.receiver();
        double onwardM = at.distanceTo(receiver.position());
        double alongM = (at.x() - receiver.position().x()) * view.axisX
                + (at.y() - receiver.position().y()) * view.axisY;
        double sine = onwardM > 0 ? alongM / onwardM : 0;
        double ranges = 1;
        double angles = 1;
        double misfits = 1;
        boolean aimed = false;
        for (LinkModel model : view.links) {
            double lengthM = model.inwardM(at) + onwardM;
            if (model.likelihood == null) {
                ranges *= model.rangeMisfit(lengthM);
                angles *= model.angleMisfit(sine);
            } else {
                if (!aimed) {
                    double phase = 2 * Math.PI * sine / view.array.sinePeriod();
                    LinkLikelihood.harmonics(phase, receiver.array().elements(), harmonics, 0);
                    aimed = true;
                }
                misfits *= LinkLikelihood.misfit(model.likelihood.at(model.expectedM(lengthM), harmonics, 0));
            }
        }
        // One array's angles share their echoes, so each counts half.
        return LinkModel.density(ranges * Math.sqrt(angles)) * (aimed ? Math.pow(misfits, -LinkLikelihood.TAILS) : 1);
    }

    /** Learns the links' errors from where a track now puts the tag. */
    void learn(Gaussian track) {
        Point tag = new Point(track.x(), track.y(), heightM);
        for (View view : views) {
            for (LinkModel model : view.links) {
                model.learn(tag, track, view.commonDb);
            }
        }
    }
}
