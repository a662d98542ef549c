package io.scatterloc.dsp.estimate;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Steering;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Finds the direct path of one link by any of the five methods. It needs no site. One thread uses an instance, and the
 * accessors describe the last measurement that succeeded.
 */
public final class PathEstimator {
    /** How the snapshots of a band are combined. */
    public enum Mode {
        /** By their mean: they differ by noise alone, as the decoder's do. */
        COHERENT,
        /** By power: each may have any phase. */
        INCOHERENT,
        /** By the paper's printed formulas. */
        AS_PUBLISHED
    }

    private final int gridSize;
    private final int antennas;
    private final int marginSteps;
    private final int carrierLeadSteps;
    private final double stepM;
    private final boolean measuresAngle;
    private final AngleGrid carrierAngles;
    private final AngleGrid tagAngles;
    private final BandStatistics channel;
    private final WindowSearch search;
    private final @Nullable PrintedSearch printed;
    private final MeanResponse printedSnr;
    private final @Nullable LobeFinder lobes;
    private final SourceDistance farAway = new SourceDistance();
    private final Arrival arrival = new Arrival();
    private int origin;
    private int delaySteps;
    private double snrDb;

    /** @param mostExcessM the most that any call will pass as {@code excessM}; infinite if a band is measured alone */
    public PathEstimator(Aperture aperture, EstimatorSettings settings, Mode mode, double mostExcessM) {
        this(aperture, settings, mode, mostExcessM, Point.ORIGIN);
    }

    /** @param likely a vector in the array's frame. Of two directions that look alike, that on its side is reported */
    PathEstimator(Aperture aperture, EstimatorSettings settings, Mode mode, double mostExcessM, Point likely) {
        if (mode == Mode.AS_PUBLISHED && !aperture.array().isEvenLine()) {
            throw new BadInputException("--as-published takes only an evenly spaced line of antennas, since the printed"
                    + " algorithms cannot choose between the lobes of another array; leave it out");
        }
        int tones = aperture.tones();
        gridSize = settings.delayGrid();
        antennas = aperture.antennas();
        stepM = SPEED_OF_LIGHT_M_PER_S / aperture.spacingHz() / gridSize;
        // Echoes and noise move an arrival by up to a resolution cell either way.
        marginSteps = Math.max(1, Math.min(gridSize / tones, gridSize / 8));
        int lead = Math.max(gridSize / 8, lagSteps(mostExcessM));
        carrierLeadSteps = Math.min(lead, gridSize / 2);

        AntennaArray array =
                settings.method() == EstimatorSettings.Method.IR_FIRST ? Aperture.line(1, 1) : aperture.array();
        measuresAngle = array.elements() > 1;
        Steering steering = Aperture.steering(array, aperture.tagHz());
        Steering carrierSteering = Aperture.steering(array, aperture.carrierHz());
        if (array.isEvenLine()) {
            carrierAngles = new AngleGrid(settings.angleGrid(), carrierSteering);
            tagAngles = new AngleGrid(settings.angleGrid(), steering);
        } else {
            // One search serves both bands, so their grids must be of one size: that which the higher band needs.
            Lattice lattice = new Lattice(
                    settings.angleGrid(), aperture.tagHz() > aperture.carrierHz() ? steering : carrierSteering);
            carrierAngles = new AngleGrid(lattice, carrierSteering);
            tagAngles = new AngleGrid(lattice, steering);
        }
        lobes = array.isEvenLine() ? null : new LobeFinder(tagAngles, steering, likely);
        DelayGrid grid = new DelayGrid(gridSize, tones);
        channel = mode == Mode.COHERENT
                ? new CoherentStatistics(grid, tones, antennas, aperture.leastEigenvalueShare())
                : new IncoherentStatistics(gridSize, tones, antennas, aperture.leastEigenvalueShare());
        search = search(aperture, settings, grid, tagAngles, lead + marginSteps);
        printed = mode == Mode.AS_PUBLISHED ? new PrintedSearch(settings, tones, antennas) : null;
        printedSnr = new MeanResponse(tones, antennas);
    }

    /**
     * Measures the delay from the carrier's first arrival to the tag's, and says whether both bands show a path.
     *
     * @param excessM the most by which the tag's path can be longer than the carrier's; may be infinite
     */
    public boolean measure(Snapshots carrier, Snapshots tag, double excessM) {
        if (printed != null) {
            return measureAsPrinted(printed, carrier, tag);
        }
        if (!channel.load(carrier) || !findBeforeMean(carrierAngles)) {
            return false;
        }
        origin = arrival.delay;
        return channel.load(tag)
                && search.find(channel, origin - marginSteps, origin + lagSteps(excessM), tagAngles, arrival)
                && keep(Math.max(0, arrival.delay - origin), channel.snrDb());
    }

    /** Measures the plain delay of one band's first arrival, and says whether there is one. */
    public boolean measure(Snapshots band) {
        if (printed != null) {
            List<double[]> rows = Responses.of(band);
            return !rows.isEmpty() && printed.find(rows, 0, 0, tagAngles, arrival) && keep(arrival.delay, snrOf(band));
        }
        if (!channel.load(band)) {
            return false;
        }
        // Noise can put a delay of zero just before it, which is the far end of the circle.
        int first = -Math.max(1, marginSteps / 4);
        if (search.find(channel, first, first + gridSize - 1, tagAngles, arrival)) {
            return keep(Math.max(0, arrival.delay), channel.snrDb());
        }
        // A path that straddles the cut is seen whole from its own neighbourhood.
        return findBeforeMean(tagAngles) && keep(Math.floorMod(arrival.delay, gridSize), channel.snrDb());
    }

    /** The delay as a length. Only the printed JRAC can make it negative. */
    public double delayM() {
        return delaySteps * stepM;
    }

    /** The carrier's first arrival, as a fraction of the unambiguous delay. */
    double originTurns() {
        return (double) origin / gridSize;
    }

    /**
     * Returns the directions that fit the path, best first, for a plane wave. There are none for an even line, and for
     * IR-first.
     */
    public List<Lobe> lobes() {
        Pick pick = newPick();
        remember(pick);
        return lobes(pick, farAway);
    }

    /** θ off broadside; empty with one antenna, and for IR-first. */
    public OptionalDouble angleRadians() {
        return lobes != null
                ? angleRadians(lobes())
                : measuresAngle ? OptionalDouble.of(Math.asin(tagAngles.sine(arrival.angle))) : OptionalDouble.empty();
    }

    /** Returns θ of the best of these lobes. */
    static OptionalDouble angleRadians(List<Lobe> lobes) {
        return OptionalDouble.of(
                Math.asin(Math.max(-1, Math.min(1, lobes.get(0).direction().along()))));
    }

    /** What is needed to find a path's lobes later, once all links have told the tag's distance. It is used again. */
    static final class Pick {
        private final Lags covariance;
        private int angle;

        private Pick(Lags covariance) {
            this.covariance = covariance;
        }
    }

    boolean findsLobes() {
        return lobes != null;
    }

    Pick newPick() {
        return new Pick(new Lags(tagAngles.baselines().size()));
    }

    void remember(Pick pick) {
        if (lobes != null) {
            search.covarianceAt(channel, arrival.delay, tagAngles.baselines(), pick.covariance);
            pick.angle = arrival.angle;
        }
    }

    List<Lobe> lobes(Pick pick, SourceDistance distance) {
        return lobes == null ? List.of() : lobes.find(pick.covariance, pick.angle, distance);
    }

    /** The SNR for one tone, antenna and snapshot. As published, it means something only for coherent snapshots. */
    double snrDb() {
        return snrDb;
    }

    /**
     * Searches the window that ends just after the mean delay. Delay is a circle with an arbitrary origin, but echoes
     * only come later, so the direct path precedes the mean.
     */
    private boolean findBeforeMean(AngleGrid angles) {
        int mean = channel.meanDelay();
        return search.find(channel, mean - carrierLeadSteps, mean + marginSteps, angles, arrival);
    }

    /** "Earliest" needs an origin, so the grid starts a quarter of the circle before the carrier's mean delay. */
    private boolean measureAsPrinted(PrintedSearch paper, Snapshots carrier, Snapshots tag) {
        List<double[]> carrierRows = Responses.of(carrier);
        List<double[]> tagRows = Responses.of(tag);
        int start = (int) Math.round((Responses.meanDelayTurns(carrierRows, antennas) - 0.25) * gridSize);
        if (carrierRows.isEmpty()
                || tagRows.isEmpty()
                || !paper.find(carrierRows, start, start, carrierAngles, arrival)) {
            return false;
        }
        origin = arrival.delay;
        return paper.find(tagRows, start, origin + 1, tagAngles, arrival) && keep(arrival.delay - origin, snrOf(tag));
    }

    private double snrOf(Snapshots band) {
        return printedSnr.load(band) ? printedSnr.snrDb() : 0;
    }

    private boolean keep(int steps, double bandSnrDb) {
        delaySteps = steps;
        snrDb = bandSnrDb;
        return true;
    }

    /**
     * Converts an excess path to grid steps with a margin, limited so that no window spans more than the circle of
     * delays.
     */
    private int lagSteps(double excessM) {
        return (int) Math.min(gridSize - 1 - marginSteps, Math.ceil(excessM / stepM) + marginSteps);
    }

    private static WindowSearch search(
            Aperture aperture, EstimatorSettings settings, DelayGrid grid, AngleGrid angles, int widestWindow) {
        int gridSize = grid.size();
        int tones = aperture.tones();
        return switch (settings.method()) {
            case FFT2D -> new Fft2d(settings.fftThreshold(), gridSize, tones, angles, 0);
            case IR_FIRST -> new Fft2d(settings.irThreshold(), gridSize, tones, angles, aperture.middleAntenna());
            case MUSIC2D ->
                new Music2d(
                        settings.musicThreshold(),
                        aperture.leastEigenvalueShare(),
                        gridSize,
                        tones,
                        angles,
                        aperture.array().isEvenLine());
            case SRAE ->
                afterMusic(new DelaySpectrum(grid, tones, widestWindow), new Srae(settings.sraeThreshold(), angles));
            case JRAC ->
                afterMusic(
                        new DelaySpectrum(grid, tones, widestWindow),
                        new Jrac(
                                settings.jracDelayThreshold(),
                                settings.jracClipThreshold(),
                                angles,
                                gridSize / tones,
                                widestWindow));
        };
    }

    private static WindowSearch afterMusic(DelaySpectrum spectrum, ArrivalFinder finder) {
        return (channel, first, last, angles, arrival) -> {
            spectrum.evaluate(channel.signalProjector(), first, last);
            return finder.find(channel, spectrum, angles, arrival);
        };
    }
}
