package io.scatterloc.outputs.http;

import io.scatterloc.formats.Secrets;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.HttpSettings;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may use the map and the API. No message of this class holds the token. */
public final class Access {
    public static final String TOKEN_VARIABLE = "SCATTERLOC_TOKEN";

    private static final Pattern TOKEN = Pattern.compile("[!-~]{8,1024}");
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1]", Pattern.CASE_INSENSITIVE);

    private final InetSocketAddress address;
    private final HttpSettings settings;
    private final Optional<String> token;

    /** Reads the token, so that a missing or weak one is found at the start. */
    public Access(InetSocketAddress address, HttpSettings settings, Map<String, String> environment) {
        this.address = address;
        this.settings = settings;
        token = Secrets.read(settings.tokenFile(), TOKEN_VARIABLE, environment);
        if (token.isPresent() && !TOKEN.matcher(token.get()).matches()) {
            throw new BadInputException(
                    "the token in " + settings.tokenFile().map(String::valueOf).orElse(TOKEN_VARIABLE)
                            + " must be 8 to 1024 ASCII characters without spaces; make one with: openssl rand -hex 24");
        }
    }

    /** Why nobody can use the map and the API, if so. */
    public Optional<String> whyClosed() {
        return token.isPresent() || onLoopback() || settings.allowUnauthenticated()
                ? Optional.empty()
                : Optional.of("beyond loopback the map and the API need a token, and none is set; set " + TOKEN_VARIABLE
                        + " or http.token_file, or write http.allow_unauthenticated: true in the site file");
    }

    InetSocketAddress address() {
        return address;
    }

    int maxStreams() {
        return settings.maxStreams();
    }

    /** Stops DNS rebinding, in which a web page points its own name at loopback. The Host header still has that name. */
    void checkHost(List<String> headers) {
        for (String header : onLoopback() ? headers : List.<String>of()) {
            String host = header.replaceFirst(":\\d{1,5}$", "");
            if (!LOOPBACK.matcher(host).matches()
                    && !host.equalsIgnoreCase(address.getHostString())
                    && settings.hosts().stream().noneMatch(host::equalsIgnoreCase)) {
                throw new Refusal(403, "this Host is not served; use localhost, or list the name in http.hosts");
            }
        }
    }

    /** The token comes as a bearer token, or as the password that a browser prompts for. */
    void checkToken(@Nullable String authorization, Request request) {
        whyClosed().ifPresent(why -> {
            throw new Refusal(401, why);
        });
        if (token.isPresent()
                && !MessageDigest.isEqual(
                        offered(authorization).getBytes(StandardCharsets.UTF_8),
                        token.get().getBytes(StandardCharsets.UTF_8))) {
            request.header("WWW-Authenticate", "Basic realm=\"scatterloc: the token is the password\", Bearer");
            throw new Refusal(401, "send the token as \"Authorization: Bearer TOKEN\", or as the password of any user");
        }
    }

    private boolean onLoopback() {
        return address.getAddress() != null && address.getAddress().isLoopbackAddress();
    }

    private static String offered(@Nullable String authorization) {
        String[] parts =
                authorization == null ? new String[0] : authorization.strip().split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
            try {
                String pair = new String(Base64.getDecoder().decode(parts[1]), StandardCharsets.UTF_8);
                return pair.substring(pair.indexOf(':') + 1);
            } catch (IllegalArgumentException notBase64) {
                return "";
            }
        }
        return parts.length == 2 && parts[0].equalsIgnoreCase("Bearer") ? parts[1] : "";
    }
}
