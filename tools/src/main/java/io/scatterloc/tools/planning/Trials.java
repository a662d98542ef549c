package io.scatterloc.tools.planning;

import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.LocatorSettings.Method;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.Simulation;
import io.scatterloc.tools.evaluation.Progress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Tries a site in simulated rooms, with one tag in each cell of its floor, through the receiver's own estimators and
 * locators. A room's seed fixes its tags, so layouts of one area meet the same cases, on any number of cores.
 */
final class Trials {
    /** Each worker builds its own locators' tables, which costs memory and time. */
    private static final int MOST_WORKERS = 4;

    private final Conditions conditions;
    private final Site site;
    private final Floor floor;
    private final List<Long> roomSeeds;
    private final Progress progress;
    private final AtomicInteger nextRoom = new AtomicInteger();
    private int done;

    /** A locator, and the estimator before it for each receiver. */
    private record Chain(Method method, List<Estimator> estimators, Locator locator) {
        static Chain of(Site site, Method method) {
            Site set = site.withProcessing(site.processing().with(method));
            return new Chain(
                    method,
                    set.receivers().stream()
                            .map(each -> Estimator.of(set, each))
                            .toList(),
                    Locator.of(set));
        }
    }

    private Trials(Conditions conditions, Site site, int cells, List<Long> roomSeeds, Progress progress) {
        this.conditions = conditions;
        this.site = conditions.stage(site);
        this.floor = Floor.of(this.site.area(), cells);
        this.roomSeeds = roomSeeds;
        this.progress = progress;
    }

    /** Returns each method's forecast from the same packets, in the order given. */
    static Map<Method, Forecast> run(
            Conditions conditions,
            Site site,
            List<Method> methods,
            int cells,
            List<Long> roomSeeds,
            Progress progress) {
        Trials trials = new Trials(conditions, site, cells, roomSeeds, progress);
        List<Map<Method, List<Trial>>> parts = IntStream.range(
                        0, Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors()))
                .parallel()
                .mapToObj(worker -> trials.work(methods))
                .toList();
        Map<Method, Forecast> forecasts = new LinkedHashMap<>();
        for (Method method : methods) {
            List<Trial> all = parts.stream()
                    .flatMap(part -> part.getOrDefault(method, List.of()).stream())
                    .sorted(Comparator.comparingInt(Trial::room))
                    .toList();
            forecasts.put(method, new Forecast(trials.floor, all));
        }
        return forecasts;
    }

    private Map<Method, List<Trial>> work(List<Method> methods) {
        List<Chain> chains =
                methods.stream().map(method -> Chain.of(site, method)).toList();
        Map<Method, List<Trial>> found = new LinkedHashMap<>();
        for (int room = nextRoom.getAndIncrement(); room < roomSeeds.size(); room = nextRoom.getAndIncrement()) {
            Simulation simulation = conditions.simulate(site, roomSeeds.get(room));
            List<Listener> listeners = site.receivers().stream()
                    .map(each -> new Listener(simulation, each))
                    .toList();
            SplittableRandom places = new SplittableRandom(roomSeeds.get(room));
            SplittableRandom noise = places.split();
            for (int cell = 0; cell < floor.cells(); cell++) {
                Point tag = floor.draw(cell, places);
                boolean[] on = transmittersOn(places.nextDouble());
                listeners.forEach(listener -> listener.listen(tag, on, noise));
                double snrDb = listeners.stream()
                        .mapToDouble(listener -> listener.packet().snrDb())
                        .max()
                        .orElseThrow();
                boolean heard = listeners.stream().anyMatch(Listener::heard);
                for (Chain chain : chains) {
                    found.computeIfAbsent(chain.method(), first -> new ArrayList<>())
                            .add(new Trial(room, cell, tag, snrDb, heard, locate(chain, listeners)));
                }
                advance();
            }
        }
        return found;
    }

    private Optional<Fix> locate(Chain chain, List<Listener> listeners) {
        List<Observation> views = new ArrayList<>();
        for (int rx = 0; rx < listeners.size(); rx++) {
            Listener listener = listeners.get(rx);
            if (listener.heard()) {
                String id = site.receivers().get(rx).id();
                views.add(new Observation(
                                id,
                                0,
                                Instant.EPOCH,
                                "0",
                                "0",
                                listener.packet().snrDb(),
                                List.of(),
                                true)
                        .measured(chain.estimators().get(rx).estimate(listener.packet())));
            }
        }
        return views.isEmpty() ? Optional.empty() : chain.locator().locate(views);
    }

    /** Of the transmitters that share a comb, only the one whose turn covers this share of their cycle is on. */
    private boolean[] transmittersOn(double shareOfCycle) {
        List<Transmitter> all = site.transmitters();
        boolean[] on = new boolean[all.size()];
        for (int tx = 0; tx < on.length; tx++) {
            Transmitter one = all.get(tx);
            double intoTurnSeconds = shareOfCycle * site.cycleSeconds(one)
                    - all.subList(0, tx).stream()
                            .filter(one::takesTurnsWith)
                            .mapToDouble(Transmitter::turnSeconds)
                            .sum();
            on[tx] = one.turnSeconds() == 0 || (intoTurnSeconds >= 0 && intoTurnSeconds < one.turnSeconds());
        }
        return on;
    }

    private synchronized void advance() {
        done++;
        progress.at((double) done / (roomSeeds.size() * floor.cells()), "");
    }
}
