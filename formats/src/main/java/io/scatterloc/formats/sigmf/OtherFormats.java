package io.scatterloc.formats.sigmf;

import io.scatterloc.formats.TextFiles;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Knows the formats in which other tools keep samples, so that none is mistaken for bare samples. */
final class OtherFormats {
    private static final int HEAD_BYTES = 512;
    private static final String UNPACK = "unpack it first";
    private static final String CONVERT = "save its samples as SigMF, or as one raw file for each channel";

    /** Each signature is long enough that samples will not match it by chance. */
    private static final List<Format> KNOWN = List.of(
            new Format("compressed with gzip", "\\x1f\\x8b\\x08[\\x00-\\x1f]", "gz|tgz", UNPACK),
            new Format("compressed with xz", "\\xfd7zXZ", "xz", UNPACK),
            new Format("compressed with bzip2", "BZh\\d1AY", "bz2", UNPACK),
            new Format("compressed with Zstandard", "\\x28\\xb5\\x2f\\xfd", "zst", UNPACK),
            new Format("a NumPy .npz file", "(?!)", "npz", CONVERT),
            new Format("a zip archive", "PK\\x03\\x04", "zip", UNPACK),
            new Format("a 7-Zip archive", "7z\\xbc\\xaf", "7z", UNPACK),
            new Format("a MATLAB file", "MATLAB \\d", "mat", CONVERT),
            new Format("an HDF5 file", "\\x89HDF", "h5|hdf5", CONVERT),
            new Format("a NumPy .npy file", "\\x93NUMPY", "npy", CONVERT + "; 'estimate' takes channel responses"),
            new Format("a WAV file", "(RIFF|RF64)....WAVE", "wav", CONVERT),
            new Format("a MIDAS Blue file", "BLUE(EEEI|IEEE)", "blue", CONVERT),
            new Format("a TDMS file", "TDSm", "tdms", CONVERT),
            new Format("a packet capture (pcap)", "\\xd4\\xc3\\xb2\\xa1|\\n\\r\\r\\n", "pcap|pcapng", CONVERT),
            new Format(
                    "a GNU Radio metadata file",
                    "\\x09\\x07\\x02\\x00.(rx_rate|rx_time|strt|version|bytes)",
                    "hdr",
                    CONVERT),
            new Format("a tar archive", ".{257}ustar", "tar", "if it holds SigMF, end its name in .sigmf"),
            new Format("text", "[\\t\\r\\n -~]{" + HEAD_BYTES + "}(?<=\\n.{0,400})", "csv|txt", CONVERT));

    private record Format(String name, String signature, String extensions, String remedy) {}

    private OtherFormats() {}

    /** Throws {@link BadInputException} if the file's first bytes or its extension show one of these formats. */
    static void refuse(Path file) {
        refuse(file, KNOWN);
    }

    static void refuseInPlaceOfTar(Path file) {
        refuse(
                file,
                KNOWN.stream().filter(each -> !each.extensions.equals("tar")).toList());
    }

    private static void refuse(Path file, List<Format> formats) {
        if (!Files.isRegularFile(file)) {
            return;
        }
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, "capture", e);
        }
        String extension = file.toString().toLowerCase(Locale.ROOT).replaceFirst("(?s).*\\.", "");
        for (Format format : formats) {
            if (extension.matches(format.extensions)
                    || Pattern.compile(format.signature, Pattern.DOTALL)
                            .matcher(head)
                            .lookingAt()) {
                throw new BadInputException(
                        file + " is " + format.name + ", and cannot be read as a capture; " + format.remedy);
            }
        }
    }
}
