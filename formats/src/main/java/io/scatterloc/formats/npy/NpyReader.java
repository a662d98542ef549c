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

/** Reads a complex array of shape (observations, snapshots, subcarriers, antennas), an observation at a time. */
public final class NpyReader implements Closeable {
    private static final int MOST_SNAPSHOTS = 1024;
    private static final int MOST_TONES = 1024;
    private static final int MOST_ANTENNAS = 64;
    private static final int MOST_VALUES = 1 << 20;
    private static final int BATCH_BYTES = 16 << 20;
    private static final String AXES = "(observations, snapshots, subcarriers, antennas)";

    private final Path path;
    private final NpyHeader header;
    private final FileChannel file;
    private final int valueBytes;
    private final int values;
    private final int batchSize;
    private final ByteBuffer batch;
    private long batchStart = -1;

    private NpyReader(Path path, NpyHeader header) throws IOException {
        this.path = path;
        this.header = header;
        check(path, header);
        List<Long> shape = header.shape();
        valueBytes = header.descr().endsWith("c8") ? 8 : 16;
        values = (int) (shape.get(1) * shape.get(2) * shape.get(3));
        long whole = (Files.size(path) - header.bytes()) / ((long) values * valueBytes);
        if (whole < shape.get(0)) {
            throw new BadInputException(path + " has " + header.describe() + ", but is cut short after " + whole
                    + " observations' worth of data; copy or save it again");
        }
        // In Fortran order an observation is spread over the whole file, so many are gathered in one pass.
        batchSize = header.fortranOrder()
                ? (int) Math.max(1, Math.min(shape.get(0), BATCH_BYTES / (values * valueBytes)))
                : 1;
        batch = ByteBuffer.allocate(batchSize * values * valueBytes)
                .order(header.descr().startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        file = FileChannel.open(path);
    }

    public static NpyReader open(Path path) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new BadInputException(path + " is a folder or a pipe; name the .npy file itself");
        }
        try {
            return new NpyReader(path, NpyHeader.read(path));
        } catch (IOException e) {
            throw TextFiles.unreadable(path, "array", e);
        }
    }

    public long observations() {
        return header.shape().get(0);
    }

    public int snapshots() {
        return header.shape().get(1).intValue();
    }

    public int tones() {
        return header.shape().get(2).intValue();
    }

    public int antennas() {
        return header.shape().get(3).intValue();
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
        double largest = 0;
        for (int i = 0; i < values; i++) {
            largest = Math.max(largest, Math.max(Math.abs(part(i, within, 0)), Math.abs(part(i, within, 1))));
        }
        int exponent = -Math.getExponent(largest);
        int snapshots = snapshots();
        int tones = tones();
        int antennas = antennas();
        int width = tones * antennas;
        for (int k = 0; k < snapshots; k++) {
            for (int i = 0; i < width; i++) {
                int index =
                        header.fortranOrder() ? k + snapshots * (i / antennas + tones * (i % antennas)) : k * width + i;
                rows[k][i] = (float) Math.scalb(part(index, within, 0), exponent);
                rows[k][width + i] = (float) Math.scalb(part(index, within, 1), exponent);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private double part(int index, int within, int imaginary) {
        int at = (index * batchSize + within) * valueBytes + imaginary * valueBytes / 2;
        return valueBytes == 8 ? batch.getFloat(at) : batch.getDouble(at);
    }

    private void load(long start) throws IOException {
        if (start == batchStart) {
            return;
        }
        if (header.fortranOrder()) {
            int count = (int) Math.min(batchSize, observations() - start);
            for (int i = 0; i < values; i++) {
                copy(i * observations() + start, i * batchSize, count);
            }
        } else {
            copy(start * values, 0, values);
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

    private static void check(Path path, NpyHeader header) {
        String has = path + " has " + header.describe();
        List<Long> shape = header.shape();
        if (shape.size() != 4 || !header.descr().matches("[<>]c(8|16)")) {
            throw new BadInputException(has + "; it must be complex64 or complex128, of shape " + AXES);
        }
        if (shape.get(1) < 1
                || shape.get(1) > MOST_SNAPSHOTS
                || shape.get(2) < 2
                || shape.get(2) > MOST_TONES
                || shape.get(3) < 1
                || shape.get(3) > MOST_ANTENNAS
                || shape.get(1) * shape.get(2) * shape.get(3) > MOST_VALUES) {
            throw new BadInputException(has + ", read as " + AXES + "; the limits are 1 to " + MOST_SNAPSHOTS
                    + " snapshots, 2 to " + MOST_TONES + " subcarriers, 1 to " + MOST_ANTENNAS + " antennas and "
                    + MOST_VALUES + " values an observation");
        }
    }
}
