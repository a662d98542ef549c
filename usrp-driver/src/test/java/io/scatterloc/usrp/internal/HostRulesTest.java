package io.scatterloc.usrp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.usrp.Finding;
import io.scatterloc.usrp.RadioConfig;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here loads UHD or opens a socket: the addresses are only text. */
class HostRulesTest {
    private static RadioConfig config(String args) {
        return new RadioConfig(
                args,
                61.44e6,
                OptionalDouble.empty(),
                "",
                "",
                "",
                IntStream.range(0, 8)
                        .mapToObj(i -> new RadioConfig.Channel(i, "", 9e8))
                        .toList(),
                40e6);
    }

    private static List<String> problems(String links, String version, long rmemBytes, int mtuBytes) {
        Host host = new Host(
                Optional.of(version),
                Optional.empty(),
                Optional.of(rmemBytes),
                Optional.of("performance"),
                List.of(new Host.Port("lo", 0x7F000001, 8, mtuBytes)));
        return HostRules.findings(config("type=scatterloc_fake," + links), host).stream()
                .map(Finding::problem)
                .toList();
    }

    @Test
    void aSoundHostHasNoFindings() {
        assertThat(problems("addr=127.0.0.2,second_addr=127.0.0.3", "4.10.0.0", 25_000_000, 9000))
                .isEmpty();
    }

    @Test
    void eachShortcomingIsNamed() {
        assertThat(problems("addr=127.0.0.2", "4.3.0.0", 212_992, 1500))
                .hasSize(4)
                .satisfies(found -> assertThat(String.join("\n", found))
                        .contains("UHD 4.3", "rmem_max", "MTU of 1500", "15.7 Gbit/s"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "type=x4xx", "type0=scatterloc_fake", "serial=1234"})
    void argumentsThatWouldSearchTheNetworkAreRefused(String args) {
        assertThatThrownBy(() -> config(args)).isInstanceOf(IllegalArgumentException.class);
    }
}
