package io.scatterloc.outputs.lines;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** The one call that needs free space, behind an interface so that tests can run out of it. */
interface Disk {
    Disk REAL = FileChannel::write;

    /** May write only some of the bytes. */
    void write(FileChannel channel, ByteBuffer bytes) throws IOException;
}
