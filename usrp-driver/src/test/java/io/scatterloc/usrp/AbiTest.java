package io.scatterloc.usrp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the compiler hold every constant of {@link Abi} and every signature of {@link CApi} against UHD's headers. */
class AbiTest {
    private static final Map<Class<?>, String> C_TYPES = Map.of(
            long.class,
            "Word",
            double.class,
            "Real",
            byte.class,
            "Bool",
            String.class,
            "Text",
            byte[].class,
            "Text",
            long[].class,
            "WordOut",
            double[].class,
            "RealOut",
            com.sun.jna.Pointer.class,
            "Struct");

    @Test
    void matchesTheHeaders(@TempDir Path folder) throws Exception {
        FakeRadio.require();
        List<String> lines = new ArrayList<>(List.of("#include \"abi_probe.hpp\""));
        for (Field field : Abi.class.getDeclaredFields()) {
            lines.add("static_assert(" + expression(field.getName()) + " == " + field.getInt(null) + ");");
        }
        for (Method method : CApi.class.getDeclaredMethods()) {
            if (Modifier.isNative(method.getModifiers())) {
                String types = Arrays.stream(method.getParameterTypes())
                        .map(C_TYPES::get)
                        .collect(Collectors.joining(", "));
                lines.add("static_assert(takes<" + types + ">(" + method.getName() + "));");
            }
        }
        int checks = lines.size();
        // Wrong on purpose, to show that the probe can object.
        lines.add("static_assert(takes<Word, Word, Real>(uhd_usrp_set_rx_rate));");
        lines.add("static_assert(" + expression("STREAM_CMD_STREAM_NOW") + " == 12);");
        Path probe = Files.write(folder.resolve("probe.cpp"), lines);

        String compiler = System.getenv().getOrDefault("CXX", "g++");
        String prefix = System.getenv().getOrDefault("UHD_PREFIX", "/usr");
        Process compile = new ProcessBuilder(
                        compiler,
                        "-std=c++17",
                        "-fsyntax-only",
                        "-Isrc/test/cpp",
                        "-I" + prefix + "/include",
                        probe.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(compile.getInputStream().readAllBytes(), UTF_8);
        assertThat(checks).isGreaterThan(80);
        assertThat(output.lines().filter(line -> line.contains("error:")))
                .as(output)
                .satisfiesExactly(
                        line -> assertThat(line).contains("probe.cpp:" + (checks + 1) + ":"),
                        line -> assertThat(line).contains("probe.cpp:" + (checks + 2) + ":"));
    }

    private static String expression(String constant) {
        if (constant.startsWith("UHD_")) {
            return constant;
        }
        if (constant.startsWith("LINUX_")) {
            return constant.substring("LINUX_".length());
        }
        String name = constant.toLowerCase(Locale.ROOT);
        String struct = Stream.of(
                        "stream_args",
                        "stream_cmd",
                        "tune_request",
                        "tune_result",
                        "usrp_rx_info",
                        "ifreq",
                        "ethtool_ringparam")
                .filter(name::startsWith)
                .findFirst()
                .orElseThrow();
        String member = name.substring(struct.length() + 1);
        String type = List.of("ifreq", "ethtool_ringparam").contains(struct) ? struct : "uhd_" + struct + "_t";
        return member.equals("bytes") ? "sizeof(" + type + ")" : "offsetof(" + type + ", " + member + ")";
    }
}
