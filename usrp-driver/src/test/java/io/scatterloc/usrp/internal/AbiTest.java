package io.scatterloc.usrp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.usrp.Fake;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbiTest {
    private static final List<String> STRUCTS =
            List.of("stream_args", "stream_cmd", "tune_request", "tune_result", "usrp_rx_info");

    @Test
    void everyConstantMatchesTheCHeaders(@TempDir Path folder) throws Exception {
        Fake.require();
        StringBuilder source = new StringBuilder("#include <stddef.h>\n#include <uhd.h>\n");
        for (Field field : Abi.class.getDeclaredFields()) {
            source.append("static_assert(%s == %d, \"%s\");\n"
                    .formatted(expression(field.getName()), field.getInt(null), field.getName()));
        }
        Path probe = Files.writeString(folder.resolve("probe.cpp"), source);
        String prefix = System.getenv().getOrDefault("UHD_PREFIX", "/usr");
        Process compiler = new ProcessBuilder("g++", "-fsyntax-only", "-I" + prefix + "/include", probe.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(compiler.waitFor()).as(said).isZero();
        assertThat(source).contains("offsetof(uhd_stream_cmd_t, stream_now) == 16");
    }

    private static String expression(String constant) {
        String name = constant.toLowerCase(Locale.ROOT);
        for (String struct : STRUCTS) {
            if (name.startsWith(struct)) {
                String member = name.substring(struct.length() + 1);
                return member.equals("bytes")
                        ? "sizeof(uhd_" + struct + "_t)"
                        : "offsetof(uhd_" + struct + "_t, " + member + ")";
            }
        }
        return constant;
    }
}
