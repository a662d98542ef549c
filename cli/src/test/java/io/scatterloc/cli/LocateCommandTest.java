package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocateCommandTest {
    private static final String NODES = "id,x,y\na,0,0\nb,6,0\n";
    private static final String HEADER = "fix,tx,rx,range_m,azimuth_deg,elevation_deg\n";

    @TempDir
    Path folder;

    private record Result(int status, String out, String err) {}

    private Result locate(String nodes, String measurements) throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine(new StopSignal())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(
                        "locate",
                        "--nodes",
                        Files.writeString(folder.resolve("nodes.csv"), nodes).toString(),
                        Files.writeString(folder.resolve("links.csv"), measurements)
                                .toString());
        return new Result(status, out.toString(), err.toString());
    }

    @Test
    void oneRangeAndOneAngleGiveAFixAndOneRangeAReason() throws IOException {
        Result result = locate(NODES, HEADER + "\"p,1\",b,a,18,90,\nq,b,a,18,,\n");
        assertThat(result.status()).isZero();
        assertThat(result.out()).isEqualTo("fix,x,y\n\"p,1\",0.0000,8.0000\n");
        assertThat(result.err()).contains("no position (too_few_measurements) for 1 of 2 fixes: q");
    }

    @Test
    void aHeightColumnMeansThreeDimensionsWithElevationUpFromTheHorizontal() throws IOException {
        assertThat(locate("id,x,y,z\na,1,1,1\n", HEADER + "0,a,a,8,,\n0,,a,,180,30\n")
                        .out())
                .isEqualTo("fix,x,y,z\n0,-2.4641,1.0000,3.0000\n");
    }

    @Test
    void badInputIsNamedAndPrintsNoPositions() throws IOException {
        for (String[] each : new String[][] {
            {HEADER + "0,b,c,18,90,\n", "line 2: rx is 'c'"},
            {HEADER + "0,,a,18,90,\n", "tx is blank"},
            {HEADER + "0,b,a,-1,90,\n", "range_m is '-1'"},
            {HEADER, "no measurements"},
            {"fix,tx,rx,range_m,azimuth_rad\n0,b,a,18,1.57\n", "name it azimuth_deg"}
        }) {
            Result result = locate(NODES, each[0]);
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err()).contains(each[1]);
        }
    }
}
