package io.scatterloc.receiver.control;

import io.scatterloc.formats.Disks;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;

/**
 * The Unix socket in a data folder. Its file's mode is the only access control: the daemon's user may connect, and the
 * folder's group if it may read the folder.
 */
final class ControlSocket implements Closeable {
    static final String FILE = ".scatterloc.sock";

    /** The kernel's address holds 108 bytes, of which Java keeps a few back. */
    private static final int MOST_ADDRESS_BYTES = 100;

    private final Path file;
    private final ServerSocketChannel channel;
    private final Optional<Object> identity;

    private interface Use {
        void of(UnixDomainSocketAddress address) throws IOException;
    }

    private ControlSocket(Path file, ServerSocketChannel channel) {
        this.file = file;
        this.channel = channel;
        identity = Disks.identity(file);
    }

    /** Replaces a socket that a killed daemon left. Empty if another daemon listens there, even a hung one. */
    static Optional<ControlSocket> bind(Path folder) throws IOException {
        if (listening(folder)) {
            return Optional.empty();
        }
        // It is made in a private folder and then moved, so that it is never open to more users than it should be.
        Path nursery = Files.createTempDirectory(folder, ".sock");
        Path fresh = nursery.resolve("s");
        ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            at(nursery, "s", channel::bind);
            restrict(fresh, Files.readAttributes(folder, PosixFileAttributes.class));
            Files.move(fresh, folder.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
            return Optional.of(new ControlSocket(folder.resolve(FILE), channel));
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        } finally {
            Files.deleteIfExists(fresh);
            Files.deleteIfExists(nursery);
        }
    }

    /** Never waits. Throws {@link ConnectException} if the socket is there and nobody listens. */
    static SocketChannel connect(Path folder) throws IOException {
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            // A blocking call would wait for ever at a stopped daemon whose backlog is full.
            channel.configureBlocking(false);
            at(folder, FILE, channel::connect);
            return channel;
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    SocketChannel accept() throws IOException {
        return channel.accept();
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    /** False once the file has been deleted or replaced. */
    boolean inPlace() {
        return identity.isPresent() && Disks.identity(file).equals(identity);
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (inPlace()) {
                Files.deleteIfExists(file);
            }
        }
    }

    private static boolean listening(Path folder) {
        try {
            connect(folder).close();
            return true;
        } catch (ConnectException stale) {
            return false;
        } catch (IOException e) {
            // One that this user cannot write to is another user's, and the folder's lock decides between the two.
            return Files.isWritable(folder.resolve(FILE));
        }
    }

    private static void restrict(Path socket, PosixFileAttributes folder) throws IOException {
        boolean shared = folder.permissions().contains(PosixFilePermission.GROUP_READ);
        try {
            if (shared && !folder.group().equals(Files.getAttribute(socket, "posix:group"))) {
                Files.setAttribute(socket, "posix:group", folder.group());
            }
        } catch (IOException notAMember) {
            shared = false;
        }
        Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString(shared ? "rw-rw----" : "rw-------"));
    }

    /** A folder whose path is too long for an address is reached through a short-lived link. */
    private static void at(Path folder, String name, Use use) throws IOException {
        if (fits(folder.resolve(name))) {
            use.of(UnixDomainSocketAddress.of(folder.resolve(name)));
            return;
        }
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        boolean usable = Files.isWritable(temporary) && fits(temporary.resolve("sl" + Long.MIN_VALUE + "/d/" + name));
        Path holder = Files.createTempDirectory(usable ? temporary : Path.of("/tmp"), "sl");
        Path link = holder.resolve("d");
        try {
            Files.createSymbolicLink(link, folder.toAbsolutePath());
            use.of(UnixDomainSocketAddress.of(link.resolve(name)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(holder);
        }
    }

    private static boolean fits(Path path) {
        return path.toString().getBytes(StandardCharsets.UTF_8).length <= MOST_ADDRESS_BYTES;
    }
}
