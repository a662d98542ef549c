package io.scatterloc.formats.site;

import io.scatterloc.model.site.FileSettings;
import io.scatterloc.model.site.OutputSettings;
import java.util.HashMap;
import java.util.Map;

final class OutputsSection {
    private OutputsSection() {}

    static OutputSettings read(Section in) {
        Map<String, FileSettings> files = new HashMap<>();
        OutputSettings.NAMES.forEach(name -> files.put(name, file(in.optionalSection(name))));
        return new OutputSettings(files);
    }

    static void write(OutputSettings outputs, YamlWriter out) {
        for (String name : OutputSettings.NAMES) {
            FileSettings file = outputs.file(name);
            YamlWriter section = out.section(name);
            section.put("enabled", file.enabled());
            section.put("every", file.every());
            section.put("compress", file.compress());
            section.putMegabytes("max_mb", file.maxBytes());
        }
    }

    private static FileSettings file(Section in) {
        FileSettings usual = FileSettings.DEFAULT;
        return new FileSettings(
                in.get("enabled").flag(usual.enabled()),
                in.get("every").integer(1, 1_000_000, usual.every()),
                in.get("compress").flag(usual.compress()),
                in.get("max_mb").megabytes(1, 1e8, usual.maxBytes()));
    }
}
