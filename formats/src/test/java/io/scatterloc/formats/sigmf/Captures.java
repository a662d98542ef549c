package io.scatterloc.formats.sigmf;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Small two-channel captures at 1 kS/s, so that a sample is a millisecond. */
final class Captures {
    static final Receiver RECEIVER = new Receiver(
            "rx", new Point(0, 0), 1000, new AntennaArray(1, 0.1, 0, AntennaArray.Facing.BOTH), List.of(0), List.of(1));
    static final String GLOBAL = "'core:datatype':'ci16_le','core:num_channels':2,'core:sample_rate':1000";
    static final String DATED = "{'core:datetime':'1970-01-01T00:00:01Z'}";

    private Captures() {}

    /** @param words sample by sample, whatever the layout */
    record Block(long first, boolean gap, long nanos, List<Integer> words) {}

    static Path write(Path base, String global, String captures, byte[] data) throws IOException {
        String json = "{'global':{" + global + "},'annotations':[{'x:y':NaN}],'captures':[" + captures + "]}";
        Files.writeString(SigmfPaths.with(base, SigmfPaths.META), json.replace('\'', '"'));
        Files.write(SigmfPaths.with(base, SigmfPaths.DATA), data);
        return base;
    }

    static byte[] words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        return bytes.array();
    }

    static Block block(long first, boolean gap, long nanos, Integer... words) {
        return new Block(first, gap, nanos, List.of(words));
    }

    static List<Block> readAll(SigmfCapture capture, int capacity) throws IOException {
        SampleBuffer buffer = new SampleBuffer(capture.channels(), capacity, capture.layout());
        SampleBlock block = new SampleBlock(buffer);
        List<Block> blocks = new ArrayList<>();
        while (capture.read(block)) {
            List<Integer> words = IntStream.range(0, block.samples() * buffer.channels())
                    .mapToObj(i -> buffer.words().get(buffer.index(i % buffer.channels(), i / buffer.channels())))
                    .toList();
            blocks.add(new Block(block.firstSample(), block.gapBefore(), block.epochNanos(), words));
        }
        return blocks;
    }
}
