package io.scatterloc.usrp;

import static io.scatterloc.usrp.FakeRadio.testbed;
import static io.scatterloc.usrp.FakeRadio.withStreamers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks made before a radio is opened. None of this needs UHD, and the addresses are only compared. */
class HostRulesTest {
    private static final String TWO_LINKS = "type=x4xx,addr=192.0.2.2,second_addr=198.51.100.2";

    private static List<Finding> findings(String args, String version, long rmemMax, int mtu, String governor) {
        return HostRules.findings(
                testbed(args, 245.76e6), host(version, rmemMax, mtu, governor, 6, new ReceiveRing(4096, 8192)));
    }

    private static Host host(String version, long rmemMax, int mtu, String governor, int cores, ReceiveRing second) {
        List<Host.Port> ports =
                List.of(new Host.Port("sfp0", 0xc0000201, 24, 9000), new Host.Port("sfp1", 0xc6336401, 24, mtu));
        return new Host(
                Optional.of(version),
                Optional.empty(),
                Optional.of(rmemMax),
                Optional.of(governor),
                ports,
                cores,
                name -> Optional.of(second).filter(ring -> name.equals("sfp1")));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 4096, 4096, 6 cores or more",
        "8, 8, 4096, 4096, 10 cores or more",
        "6, 4, 512, 8192, ethtool -G sfp1 rx 4096",
        "6, 4, 512, 2047, ethtool -G sfp1 rx 2047",
    })
    void warnsOfTooFewCoresAndOfASmallRing(int cores, int streamers, int ring, int mostRing, String remedy) {
        Host host = host("4.11.0.0", 25_000_000, 9000, "performance", cores, new ReceiveRing(ring, mostRing));
        assertThat(HostRules.findings(withStreamers(testbed(TWO_LINKS, 245.76e6), streamers), host))
                .singleElement()
                .satisfies(finding -> assertThat(finding.remedy()).contains(remedy));
    }

    @Test
    void theLoopbackInterfaceHasNoRing() {
        assertThat(ReceiveRing.of("lo")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "8, 61.44e6, 1, 1",
        "8, 61.44e6, 2, 1",
        "8, 61.44e6, 4, 2",
        "8, 61.44e6, 5, 3",
        "8, 61.44e6, 6, 4",
        "8, 61.44e6, 9, 4",
        "8, 61.44e6, 10, 8",
        "8, 61.44e6, 24, 8",
        "4, 61.44e6, 24, 4",
        "4, 1.92e6, 24, 1"
    })
    void theDefaultStreamersLeaveTwoCoresForDecoding(int channels, double rateHz, int cores, int streamers) {
        assertThat(Cores.defaultStreamers(channels, rateHz, cores)).isEqualTo(streamers);
    }

    @ParameterizedTest
    @ValueSource(strings = {",product=x410", ",type=n3xx"})
    void onlyAnX440NeedsANewUhd(String radio) {
        assertThat(findings(
                        "addr=192.0.2.2,second_addr=198.51.100.2" + radio, "4.3.0.0", 25_000_000, 9000, "performance"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.6.0.0", "4.10.0.0-release", "5.0.0"})
    void aFitHostHasNoFindings(String version) {
        assertThat(findings(TWO_LINKS, version, 25_000_000, 9000, "performance"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "4.5.0.0, 25000000, 9000, performance, UHD 4.6 or later",
        "3.15.0.0, 25000000, 9000, performance, UHD 4.6 or later",
        "4.11.0.0, 212992, 9000, performance, sysctl -w net.core.rmem_max=25000000",
        "4.11.0.0, 25000000, 1500, performance, ip link set sfp1 mtu 9000",
        "4.11.0.0, 25000000, 9000, powersave, cpupower",
    })
    void eachShortcomingHasItsRemedy(String version, long rmemMax, int mtu, String governor, String remedy) {
        assertThat(findings(TWO_LINKS, version, rmemMax, mtu, governor))
                .singleElement()
                .satisfies(finding -> assertThat(finding.remedy()).contains(remedy));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "addr=192.0.2.2 | 15.7 Gbit/s",
                "addr=192.0.2.2,second_addr=203.0.113.2 | same subnet",
                TWO_LINKS + ",recv_buff_size=50e6 | asks for 50000000",
            })
    void judgesTheDeviceArguments(String args, String problem) {
        assertThat(findings(args, "4.11.0.0", 25_000_000, 9000, "performance"))
                .singleElement()
                .satisfies(finding -> assertThat(finding.problem()).contains(problem));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "type=x4xx", "type=x4xx,addr=", "serial=1234", "type0=private"})
    void refusesArgumentsThatWouldSearchTheNetwork(String args) {
        assertThatThrownBy(() -> testbed(args, 245.76e6)).hasMessageContaining("would search the network");
    }

    @Test
    void refusesClocksThatContradictTheSettings() {
        assertThat(testbed("type=private,master_clock_rate=245.76e6", 245.76e6).channels())
                .hasSize(8);
        assertThatThrownBy(() -> testbed("type=private,master_clock_rate=1e8", 245.76e6))
                .hasMessageContaining("master_clock_rate=1e8");
    }

    @Test
    void aMissingLibrarySaysHowToInstallIt() {
        assertThatThrownBy(() -> Library.bind("scatterloc-no-such-library"))
                .hasMessageContainingAll("apt install", "scatterloc.uhd.library")
                .isInstanceOfSatisfying(
                        UhdException.class, e -> assertThat(e.permanent()).isTrue());
    }
}
