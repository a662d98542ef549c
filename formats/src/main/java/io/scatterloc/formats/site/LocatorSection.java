package io.scatterloc.formats.site;

import io.scatterloc.model.site.LocatorSettings;

final class LocatorSection {
    private LocatorSection() {}

    static LocatorSettings read(Section in) {
        LocatorSettings usual = LocatorSettings.DEFAULT;
        return new LocatorSettings(
                in.get("method").choice(usual.method()),
                in.get("irls_iterations").integer(1, 1000, usual.irlsIterations()),
                in.get("irls_epsilon").number(1e-15, 1, usual.irlsEpsilon()),
                new LocatorSettings.Ml(
                        in.get("ml_range_sigma_m").number(1e-3, 100, usual.ml().rangeSigmaM()),
                        in.get("ml_angle_sigma_rad")
                                .number(1e-3, 100, usual.ml().angleSigmaRadians()),
                        in.get("ml_iterations").integer(1, 10_000, usual.ml().iterations()),
                        in.get("ml_tolerance_m").number(1e-9, 1, usual.ml().toleranceM()),
                        in.get("ml_grid_m").number(1e-3, 10, usual.ml().gridM())));
    }

    static void write(LocatorSettings locator, YamlWriter out) {
        out.put("method", locator.method());
        out.put("irls_iterations", locator.irlsIterations());
        out.put("irls_epsilon", locator.irlsEpsilon());
        out.put("ml_range_sigma_m", locator.ml().rangeSigmaM());
        out.put("ml_angle_sigma_rad", locator.ml().angleSigmaRadians());
        out.put("ml_iterations", locator.ml().iterations());
        out.put("ml_tolerance_m", locator.ml().toleranceM());
        out.put("ml_grid_m", locator.ml().gridM());
    }
}
