package io.scatterloc.tools.inspection.format;

import io.scatterloc.model.framing.Crc;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Common CRCs, under their catalogue names. */
public final class CrcCatalogue {
    private static final Map<Crc, String> NAMES = new LinkedHashMap<>();

    static {
        add("CRC-16/IBM-3740", 16, 0x1021, 0xffff, false, 0);
        add("CRC-16/XMODEM", 16, 0x1021, 0, false, 0);
        add("CRC-16/GENIBUS", 16, 0x1021, 0xffff, false, 0xffff);
        add("CRC-16/GSM", 16, 0x1021, 0, false, 0xffff);
        add("CRC-16/SPI-FUJITSU", 16, 0x1021, 0x1d0f, false, 0);
        add("CRC-16/KERMIT", 16, 0x1021, 0, true, 0);
        add("CRC-16/IBM-SDLC", 16, 0x1021, 0xffff, true, 0xffff);
        add("CRC-16/MCRF4XX", 16, 0x1021, 0xffff, true, 0);
        add("CRC-16/ARC", 16, 0x8005, 0, true, 0);
        add("CRC-16/MODBUS", 16, 0x8005, 0xffff, true, 0);
        add("CRC-16/USB", 16, 0x8005, 0xffff, true, 0xffff);
        add("CRC-16/UMTS", 16, 0x8005, 0, false, 0);
        add("CRC-16/CMS", 16, 0x8005, 0xffff, false, 0);
        add("CRC-16/DNP", 16, 0x3d65, 0, true, 0xffff);
        add("CRC-5/EPC-C1G2", 5, 0x09, 0x09, false, 0);
        add("CRC-8/SMBUS", 8, 0x07, 0, false, 0);
        add("CRC-8/MAXIM-DOW", 8, 0x31, 0, true, 0);
        add("CRC-8/NRSC-5", 8, 0x31, 0xff, false, 0);
        add("CRC-8/AUTOSAR", 8, 0x2f, 0xff, false, 0xff);
        add("CRC-8/SAE-J1850", 8, 0x1d, 0xff, false, 0xff);
        add("CRC-24/BLE", 24, 0x00065b, 0x555555, true, 0);
        add("CRC-24/OPENPGP", 24, 0x864cfb, 0xb704ce, false, 0);
        add("CRC-32/ISO-HDLC", 32, 0x04c11db7, 0xffffffffL, true, 0xffffffffL);
        add("CRC-32/BZIP2", 32, 0x04c11db7, 0xffffffffL, false, 0xffffffffL);
        add("CRC-32/MPEG-2", 32, 0x04c11db7, 0xffffffffL, false, 0);
        add("CRC-32/ISCSI", 32, 0x1edc6f41, 0xffffffffL, true, 0xffffffffL);
    }

    private CrcCatalogue() {}

    public static Optional<String> name(Crc crc) {
        return Optional.ofNullable(NAMES.get(crc));
    }

    static List<Crc> all() {
        return List.copyOf(NAMES.keySet());
    }

    private static void add(String name, int width, long polynomial, long start, boolean reflected, long finalXor) {
        NAMES.put(new Crc(width, polynomial, start, reflected, reflected, finalXor), name);
    }
}
