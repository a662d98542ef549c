package io.scatterloc.formats.npy;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Streams observations into a new complex64 array for {@link NpyReader}. The file is valid after each of them. */
public final class NpyWriter implements Closeable {
    private final FileChannel file;
    private final int snapshots;
    private final int tones;
    private final int antennas;
    private final ByteBuffer values;
    private long observations;

    public NpyWriter(Path path, int snapshots, int tones, int antennas) throws IOException {
        this.snapshots = snapshots;
        this.tones = tones;
        this.antennas = antennas;
        values = ByteBuffer.allocate(snapshots * tones * antennas * 2 * Float.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        write(NpyHeader.complex64(0, snapshots, tones, antennas), 0);
    }

    /** Adds the first {@code count} rows, laid out as {@link NpyReader#read} gives them, and zeros for the rest. */
    public void append(float[][] rows, int count) throws IOException {
        int width = tones * antennas;
        values.clear();
        for (int k = 0; k < snapshots; k++) {
            for (int i = 0; i < width; i++) {
                values.putFloat(k < count ? rows[k][i] : 0).putFloat(k < count ? rows[k][width + i] : 0);
            }
        }
        write(values.flip(), NpyHeader.WRITTEN_BYTES + observations * values.capacity());
        write(NpyHeader.complex64(++observations, snapshots, tones, antennas), 0);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void write(ByteBuffer bytes, long offset) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes, offset + bytes.position());
        }
    }
}
