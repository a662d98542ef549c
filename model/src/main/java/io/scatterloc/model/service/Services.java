package io.scatterloc.model.service;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a daemon offers beside its line files.
 *
 * @param tagNames by tag id, spelt as the outputs spell it
 */
public record Services(
        Map<String, String> tagNames,
        List<Zone> zones,
        EventSettings events,
        Optional<FloorPlan> floorPlan,
        HistorySettings history,
        HttpSettings http,
        Optional<MqttSettings> mqtt,
        FusionSettings fusion,
        PayloadFormat payload,
        InventorySettings inventory,
        LogLevel logLevel) {
    public static final Services DEFAULT = new Services(
            Map.of(),
            List.of(),
            EventSettings.DEFAULT,
            Optional.empty(),
            HistorySettings.DEFAULT,
            HttpSettings.DEFAULT,
            Optional.empty(),
            FusionSettings.DEFAULT);

    public Services {
        tagNames = Collections.unmodifiableMap(new LinkedHashMap<>(tagNames));
        zones = List.copyOf(zones);
    }

    /** Describes services with no payload fields, and the usual inventory. */
    public Services(
            Map<String, String> tagNames,
            List<Zone> zones,
            EventSettings events,
            Optional<FloorPlan> floorPlan,
            HistorySettings history,
            HttpSettings http,
            Optional<MqttSettings> mqtt,
            FusionSettings fusion) {
        this(
                tagNames,
                zones,
                events,
                floorPlan,
                history,
                http,
                mqtt,
                fusion,
                PayloadFormat.NONE,
                InventorySettings.DEFAULT,
                LogLevel.INFO);
    }

    public Services withPayload(PayloadFormat other) {
        return new Services(
                tagNames, zones, events, floorPlan, history, http, mqtt, fusion, other, inventory, logLevel);
    }

    public Services withInventory(InventorySettings other) {
        return new Services(tagNames, zones, events, floorPlan, history, http, mqtt, fusion, payload, other, logLevel);
    }

    public Services with(Map<String, String> otherNames, List<Zone> otherZones) {
        return new Services(
                otherNames, otherZones, events, floorPlan, history, http, mqtt, fusion, payload, inventory, logLevel);
    }

    public Services withoutMqtt() {
        return new Services(
                tagNames,
                zones,
                events,
                floorPlan,
                history,
                http,
                Optional.empty(),
                fusion,
                payload,
                inventory,
                logLevel);
    }

    public Services withHttp(HttpSettings other) {
        return new Services(
                tagNames, zones, events, floorPlan, history, other, mqtt, fusion, payload, inventory, logLevel);
    }

    public Services withFusion(FusionSettings other) {
        return new Services(
                tagNames, zones, events, floorPlan, history, http, mqtt, other, payload, inventory, logLevel);
    }

    public Services withHistory(HistorySettings other) {
        return new Services(
                tagNames, zones, events, floorPlan, other, http, mqtt, fusion, payload, inventory, logLevel);
    }
}
