package io.scatterloc.localization.direct;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.List;

/** One receiver's links for the packet at hand, and its geometry toward the cells of the first grid. */
final class ReceiverView {
    final Receiver receiver;
    private final List<Transmitter> transmitters;
    private final int elements;
    private final int terms;
    private final double phasePerSine;
    private final double axisX;
    private final double axisY;
    private final float[][] gridRangeM;
    private final float[] gridHarmonics;
    private final float[] harmonics;
    private final LinkLikelihood[] likelihoods;
    private final int[] sources;
    private int links;
    private double trust = 1;

    ReceiverView(Site site, Receiver receiver, List<Point> grid) {
        this.receiver = receiver;
        transmitters = site.transmitters();
        elements = receiver.array().elements();
        terms = 2 * elements - 1;
        phasePerSine = 2
                * Math.PI
                * receiver.array().spacingM()
                * (site.waveform().centerHz() + site.tag().shiftHz())
                / SPEED_OF_LIGHT_M_PER_S;
        axisX = Math.cos(receiver.array().axisRadians());
        axisY = Math.sin(receiver.array().axisRadians());
        gridRangeM = new float[transmitters.size()][grid.size()];
        gridHarmonics = new float[grid.size() * terms];
        for (int cell = 0; cell < grid.size(); cell++) {
            Point at = grid.get(cell);
            LinkLikelihood.harmonics(phasePerSine * receiver.sineToward(at), elements, gridHarmonics, cell * terms);
            for (int tx = 0; tx < gridRangeM.length; tx++) {
                gridRangeM[tx][cell] =
                        (float) (at.distanceTo(transmitters.get(tx).position()) + at.distanceTo(receiver.position()));
            }
        }
        harmonics = new float[terms];
        likelihoods = new LinkLikelihood[transmitters.size()];
        sources = new int[likelihoods.length];
    }

    void load(List<Observation> views) {
        links = 0;
        for (Observation view : views) {
            if (view.receiver().equals(receiver.id())) {
                view.links().forEach(this::add);
            }
        }
    }

    private void add(Link link) {
        for (int tx = 0; tx < likelihoods.length && links < likelihoods.length; tx++) {
            if (transmitters.get(tx).id().equals(link.transmitter())
                    && link.likelihood().isPresent()) {
                likelihoods[links] = link.likelihood().get();
                sources[links++] = tx;
            }
        }
    }

    int links() {
        return links;
    }

    /**
     * The links share the echoes on the tag's way to this receiver, so they are worth fewer independent ones: n / (1 + (n − 1) ρ).
     * The correlation ρ is empirical, set so that the radius covers 95% in simulated rooms from bare to metal-walled.
     */
    double independentLinks() {
        return links == 0 ? 0 : links / (1 + (links - 1) * 0.5 * Math.pow(likelihoods[0].echoShare(), 0.25));
    }

    /** The power of the echoes that this receiver's carriers show, over that of their direct paths; 0 with no link. */
    double echoPower() {
        return links == 0 ? 0 : likelihoods[0].echoShare() / (1 - likelihoods[0].echoShare());
    }

    /** Scales the links' log-likelihoods, before they are given their tails. */
    void trust(double factor) {
        trust = factor;
    }

    boolean measuresAngle() {
        return links > 0 && elements > 1;
    }

    /** Multiplies each cell's misfit by this receiver's. */
    void weighGrid(double[] misfit) {
        for (int i = 0; i < links; i++) {
            float[] rangeM = gridRangeM[sources[i]];
            for (int cell = 0; cell < rangeM.length; cell++) {
                misfit[cell] *= LinkLikelihood.misfit(
                        trust * likelihoods[i].roughlyAt(rangeM[cell], gridHarmonics, cell * terms));
            }
        }
    }

    double misfit(Point at) {
        double product = 1;
        double onwardM = at.distanceTo(receiver.position());
        double along = (at.x() - receiver.position().x()) * axisX
                + (at.y() - receiver.position().y()) * axisY;
        LinkLikelihood.harmonics(onwardM > 0 ? phasePerSine * along / onwardM : 0, elements, harmonics, 0);
        for (int i = 0; i < links; i++) {
            product *= LinkLikelihood.misfit(trust
                    * likelihoods[i].at(
                            onwardM + at.distanceTo(transmitters.get(sources[i]).position()), harmonics, 0));
        }
        return product;
    }

    /** How far a point lies to the left of the array's axis. */
    double leftOf(double x, double y) {
        return (y - receiver.position().y()) * axisX - (x - receiver.position().x()) * axisY;
    }

    /** Whether a point is more than {@code slackM} onto the side that the array does not face. */
    boolean hides(double x, double y, double slackM) {
        return switch (receiver.array().facing()) {
            case BOTH -> false;
            case LEFT -> leftOf(x, y) < -slackM;
            case RIGHT -> leftOf(x, y) > slackM;
        };
    }
}
