package io.scatterloc.formats.npy;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads a complex array of channel responses in any {@link CfrLayout}, an observation at a time. */
public final class NpyReader implements Closeable {
    private static final int MOST_SNAPSHOTS = 1024;
    private static final int MOST_TONES = 1024;
    private static final int MOST_ANTENNAS = 64;
    private static final int MOST_VALUES = 1 << 20;
    private static final int BATCH_BYTES = 16 << 20;

    private final Path path;
    private final NpyHeader header;
    private final CfrLayout layout;

    /** The lengths of the axes in {@link CfrLayout#AXES}, and the step along each within one observation. */
    private final long[] shape = {1, 1, 1, 1};

    private final int[] strides = new int[4];

    /** How many values of one observation lie together in the file. */
    private final int run;

    private final FileChannel file;
    private final int valueBytes;
    private final int values;
    private final int batchSize;
    private final ByteBuffer batch;
    private long batchStart = -1;

    private NpyReader(Path path, NpyHeader header, CfrLayout layout) throws IOException {
        this.path = path;
        this.header = header;
        this.layout = layout;
        List<Integer> axes = layout.axes();
        if (header.shape().size() != axes.size() || !header.descr().matches("[<>]c(8|16)")) {
            throw new BadInputException(
                    path + " has " + header.describe() + "; it must be complex64 or complex128, of shape "
                            + layout.describeAxes() + ". Name other axes with --axes");
        }
        for (int i = 0; i < axes.size(); i++) {
            shape[axes.get(i)] = header.shape().get(i);
        }
        checkLimits(path + " has " + header.describe(), shape, layout);
        int stride = 1;
        for (int i = 0; i < axes.size(); i++) {
            int axis = axes.get(header.fortranOrder() ? i : axes.size() - 1 - i);
            strides[axis] = stride;
            stride *= axis == 0 ? 1 : (int) shape[axis];
        }
        values = stride;
        run = axes.contains(0) ? strides[0] : values;
        valueBytes = header.descr().endsWith("c8") ? 8 : 16;
        long whole = (Files.size(path) - header.bytes()) / ((long) values * valueBytes);
        if (whole < shape[0]) {
            throw new BadInputException(path + " has " + header.describe() + ", but is cut short after " + whole
                    + " observations' worth of data; copy or save it again");
        }
        // Unless its axis is the slowest, an observation is spread over the whole file, so many are gathered in one
        // pass.
        batchSize = run < values ? (int) Math.max(1, Math.min(shape[0], BATCH_BYTES / (values * valueBytes))) : 1;
        batch = ByteBuffer.allocate(batchSize * values * valueBytes)
                .order(header.descr().startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        file = FileChannel.open(path);
    }

    public static NpyReader open(Path path, CfrLayout layout) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new BadInputException(path + " is a folder or a pipe; name the .npy file itself");
        }
        try {
            return new NpyReader(path, NpyHeader.read(path), layout);
        } catch (IOException e) {
            throw TextFiles.unreadable(path, "array", e);
        }
    }

    public long observations() {
        return shape[0];
    }

    public int snapshots() {
        return (int) shape[1];
    }

    public int tones() {
        return (int) shape[2];
    }

    public int antennas() {
        return (int) shape[3];
    }

    /** The path, shape and type, for messages. */
    public String describe() {
        return path + " has " + header.describe();
    }

    /**
     * Fills a row for each snapshot: the real parts and then the imaginary parts, at {@code tone * antennas + antenna}.
     * The observation is scaled by a power of two that brings it near 1, so that any scale fits single precision.
     */
    public void read(long observation, float[][] rows) throws IOException {
        load(observation - observation % batchSize);
        int within = (int) (observation % batchSize);
        int antennas = antennas();
        int width = tones() * antennas;
        int[] offsets = new int[width];
        for (int tone = 0; tone < tones(); tone++) {
            int inFile = layout.inFile(tone, tones());
            boolean unused = layout.unused().contains(inFile);
            for (int m = 0; m < antennas; m++) {
                offsets[tone * antennas + m] = unused ? -1 : inFile * strides[2] + m * strides[3];
            }
        }
        double largest = 0;
        for (int k = 0; k < snapshots(); k++) {
            for (int i = 0; i < 2 * width; i++) {
                largest = Math.max(largest, Math.abs(part(k, offsets[i % width], within, i >= width)));
            }
        }
        int exponent = -Math.getExponent(largest);
        for (int k = 0; k < snapshots(); k++) {
            for (int i = 0; i < 2 * width; i++) {
                rows[k][i] = (float) Math.scalb(part(k, offsets[i % width], within, i >= width), exponent);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** A negative offset stands for an unused subcarrier. */
    private double part(int snapshot, int offset, int within, boolean imaginary) {
        if (offset < 0) {
            return 0;
        }
        int index = snapshot * strides[1] + offset;
        int at = ((index / run * batchSize + within) * run + index % run) * valueBytes
                + (imaginary == layout.swapIq() ? 0 : valueBytes / 2);
        return valueBytes == 8 ? batch.getFloat(at) : batch.getDouble(at);
    }

    private void load(long start) throws IOException {
        if (start == batchStart) {
            return;
        }
        int count = (int) Math.min(batchSize, observations() - start);
        for (int i = 0; i < values / run; i++) {
            copy((i * observations() + start) * run, i * batchSize * run, count * run);
        }
        batchStart = start;
    }

    private void copy(long fromValue, int toValue, int count) throws IOException {
        ByteBuffer target = batch.slice(toValue * valueBytes, count * valueBytes);
        while (target.hasRemaining()) {
            if (file.read(target, header.bytes() + fromValue * valueBytes + target.position()) < 0) {
                throw new EOFException(path + " became shorter while it was read");
            }
        }
    }

    private static void checkLimits(String has, long[] shape, CfrLayout layout) {
        if (shape[1] < 1
                || shape[1] > MOST_SNAPSHOTS
                || shape[2] < 2
                || shape[2] > MOST_TONES
                || shape[3] < 1
                || shape[3] > MOST_ANTENNAS
                || shape[1] * shape[2] * shape[3] > MOST_VALUES) {
            throw new BadInputException(has + ", read as " + layout.describeAxes() + "; the limits are 1 to "
                    + MOST_SNAPSHOTS
                    + " snapshots, 2 to " + MOST_TONES + " subcarriers, 1 to " + MOST_ANTENNAS + " antennas and "
                    + MOST_VALUES + " values an observation. Name another order with --axes");
        }
        if (layout.unused().stream().anyMatch(tone -> tone >= shape[2])) {
            throw new BadInputException(has + ", so --unused takes subcarriers from 0 to " + (shape[2] - 1));
        }
    }
}
