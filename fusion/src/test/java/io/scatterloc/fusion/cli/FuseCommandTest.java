package io.scatterloc.fusion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.LocatorSettings;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;

class FuseCommandTest {
    @Test
    void helpNamesEveryLocator() {
        CommandSpec fuse = CommandSpec.forAnnotatedObject(new FuseCommand());
        assertThat(String.join(" ", fuse.findOption("--locator").description()))
                .contains(Stream.of(LocatorSettings.Method.values())
                        .map(Object::toString)
                        .toList());
    }
}
