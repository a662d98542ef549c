package io.scatterloc.tools.planning;

import io.scatterloc.model.site.LocatorSettings.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A layout's forecast with each locator, its own first, and what a reader must know to trust them. */
record Outlook(Layout layout, Map<Method, Forecast> forecasts, List<String> caveats) {
    Method locator() {
        return layout.site().processing().locator().method();
    }

    Forecast forecast() {
        return Objects.requireNonNull(forecasts.get(locator()));
    }
}
