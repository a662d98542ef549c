package io.scatterloc.outputs.mqtt;

import io.scatterloc.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/** Reads certificates and keys in the form that brokers' own tools use. No message quotes a key. */
final class PemFiles {
    private static final int MOST_BYTES = 4 << 20;
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    private PemFiles() {}

    static TrustManagerFactory trust(Path caFile) {
        try {
            KeyStore store = emptyStore();
            for (Certificate certificate : certificates("mqtt.ca_file", caFile)) {
                store.setCertificateEntry("ca" + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            return trust;
        } catch (GeneralSecurityException | IOException e) {
            throw new BadInputException("mqtt.ca_file: cannot use " + caFile + ": " + e.getMessage(), e);
        }
    }

    static KeyManagerFactory identity(Path certFile, Path keyFile) {
        Certificate[] chain = certificates("mqtt.cert_file", certFile);
        PublicKey publicKey = chain[0].getPublicKey();
        PKCS8EncodedKeySpec encoded = encodedKey(keyFile);
        String mismatch = "mqtt.key_file: " + keyFile + " is not the key of the first certificate in " + certFile;
        try {
            PrivateKey key = KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(encoded);
            if (!pair(key, publicKey)) {
                throw new BadInputException(mismatch);
            }
            // The store never leaves memory, so its password guards nothing.
            char[] password = "unused".toCharArray();
            KeyStore store = emptyStore();
            store.setKeyEntry("client", key, password, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password);
            return keys;
        } catch (InvalidKeySpecException | SignatureException e) {
            throw new BadInputException(mismatch, e);
        } catch (GeneralSecurityException | IOException e) {
            throw new BadInputException("mqtt.cert_file: cannot use " + certFile + ": " + e.getMessage(), e);
        }
    }

    /** A wrong key would otherwise show only as a handshake that the broker breaks off. */
    private static boolean pair(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(publicKey.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update(publicKey.getEncoded());
        return signature.verify(signed);
    }

    private static PKCS8EncodedKeySpec encodedKey(Path file) {
        Matcher key = KEY.matcher(new String(read("mqtt.key_file", file), StandardCharsets.US_ASCII));
        String problem = "mqtt.key_file: " + file + " holds no unencrypted PKCS #8 key; convert one with"
                + " 'openssl pkcs8 -topk8 -nocrypt'";
        if (!key.find()) {
            throw new BadInputException(problem);
        }
        try {
            return new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(key.group(1)));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(problem, e);
        }
    }

    private static Certificate[] certificates(String setting, Path file) {
        String problem = setting + ": " + file + " must hold PEM certificates and nothing else";
        try {
            Certificate[] found = CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(read(setting, file)))
                    .toArray(new Certificate[0]);
            if (found.length == 0) {
                throw new BadInputException(problem);
            }
            return found;
        } catch (CertificateException e) {
            throw new BadInputException(problem, e);
        }
    }

    private static byte[] read(String setting, Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(MOST_BYTES);
        } catch (IOException e) {
            throw new BadInputException(setting + ": cannot read " + file + "; check its path and permissions", e);
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }
}
