package io.scatterloc.model.site.file;

import io.scatterloc.model.site.LocatorSettings;

final class LocatorSection {
    private LocatorSection() {}

    static LocatorSettings read(Section in) {
        LocatorSettings usual = LocatorSettings.DEFAULT;
        return new LocatorSettings(
                in.get("method").choice(usual.method()),
                in.get("irls_iterations").integer(1, 1000, usual.irlsIterations()),
                in.get("irls_epsilon").number(1e-15, 1, usual.irlsEpsilon()));
    }

    static void write(LocatorSettings locator, YamlWriter out) {
        out.put("method", locator.method());
        out.put("irls_iterations", locator.irlsIterations());
        out.put("irls_epsilon", locator.irlsEpsilon());
    }
}
