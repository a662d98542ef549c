package io.scatterloc.receiver.service;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue;
import io.scatterloc.outputs.api.Api;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.inventory.Inventory;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.outputs.mqtt.MqttOutput;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.monitor.SlowTags;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that a site file's services decide: the inventory, history, MQTT and the map with its API, as they change with each reload. */
final class Publisher {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);
    private static final String MQTT = "mqtt";
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final Service.Publication publication;
    private final FanOut outputs;
    private final Map<String, String> environment;
    private final Meters meters;
    private final Inventory inventory;
    private final LiveView live;
    private final Api api;
    private Services services;

    Publisher(
            Service.Publication publication,
            FanOut outputs,
            Map<String, String> environment,
            Meters meters,
            Supplier<ServiceStatus> status) {
        this.publication = publication;
        this.outputs = outputs;
        this.environment = environment;
        this.meters = meters;
        Configuration configuration = publication.configuration();
        services = configuration.services();
        Optional<History> history = openHistory(services);
        inventory = Inventory.open(publication.dataDir(), services);
        history.ifPresent(inventory::reconcile);
        outputs.add(Inventory.NAME, inventory);
        history.ifPresent(output -> outputs.add(History.NAME, output));
        openMqtt(configuration).ifPresent(output -> outputs.add(MQTT, output));
        live = new LiveView(
                services,
                configuration.site().area().solvesHeight(),
                inventory,
                history,
                outputs::working,
                publication.truth().orElse(seen -> Optional.empty()));
        outputs.add("live", live);
        outputs.add("slow_tags", new SlowTags(services.events(), LOG::warn));
        api = new Api(
                configuration.site(),
                services,
                live,
                status,
                publication.truth().isPresent());
        api.bind(meters);
    }

    LiveView live() {
        return live;
    }

    Api api() {
        return api;
    }

    void bind(OutputQueue queue) {
        meters.rebind("output " + queue.name(), queue::bind);
    }

    /**
     * Opens the outputs that the settings add, and changes all outputs at the work's switch. An output that stays is told,
     * and keeps what it holds.
     */
    Change prepare(Configuration next, Change work) {
        Services wanted = next.services();
        Runnable documents = api.prepare(next.site(), wanted);
        wanted.mqtt().ifPresent(broker -> MqttOutput.check(broker, environment));
        Optional<History> history = services.history().enabled() ? Optional.empty() : openHistory(wanted);
        Map<String, Output> added = new LinkedHashMap<>();
        history.ifPresent(output -> added.put(History.NAME, output));
        try {
            if (services.mqtt().isEmpty()) {
                openMqtt(next).ifPresent(output -> added.put(MQTT, output));
            }
        } catch (RuntimeException e) {
            try {
                if (history.isPresent()) {
                    history.get().close();
                }
            } catch (IOException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
        List<OutputQueue> removed = new CopyOnWriteArrayList<>();
        return new Change() {
            @Override
            public void begin(Runnable atSwitch) {
                services = wanted;
                work.begin(() -> {
                    if (!wanted.history().enabled()) {
                        live.use(Optional.empty());
                        outputs.remove(History.NAME).ifPresent(removed::add);
                    } else if (history.isPresent()) {
                        live.use(history);
                    }
                    if (wanted.mqtt().isEmpty()) {
                        outputs.remove(MQTT).ifPresent(removed::add);
                    }
                    outputs.reconfigure(next);
                    added.forEach(outputs::add);
                    atSwitch.run();
                });
            }

            @Override
            public void end() {
                documents.run();
                work.end();
                outputs.queues().stream()
                        .filter(queue -> added.containsKey(queue.name()))
                        .forEach(Publisher.this::bind);
                removed.forEach(Publisher.this::retire);
            }
        };
    }

    /** Waits for the output to close, so that the next reload can open its database or use its client id again. */
    private void retire(OutputQueue queue) {
        meters.rebind("output " + queue.name(), metrics -> {});
        try {
            if (!queue.drain(CLOSING)) {
                LOG.warn("Output '{}' was turned off, and is still writing what it had queued", queue.name());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Optional<History> openHistory(Services from) {
        return from.history().enabled() ? Optional.of(History.open(publication.dataDir(), from)) : Optional.empty();
    }

    private Optional<MqttOutput> openMqtt(Configuration from) {
        return from.services()
                .mqtt()
                .map(broker -> MqttOutput.open(
                        broker,
                        from.services(),
                        from.site().area().solvesHeight(),
                        publication.name(),
                        environment,
                        inventory));
    }
}
