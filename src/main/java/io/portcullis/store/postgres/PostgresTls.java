package io.portcullis.store.postgres;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.failure.StartupException;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.ChannelBinding;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.ssl.DefaultJavaSSLFactory;

/**
 * The TLS options of a connection URL, with libpq's meaning.
 *
 * @param rootCert null to trust the JVM's authorities, in the modes that verify
 */
record PostgresTls(
    SslMode mode,
    ChannelBinding binding,
    @Nullable String rootCert,
    @Nullable String cert,
    @Nullable String key) {
  private static final List<String> MODES =
      List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");
  private static final List<String> BINDINGS = List.of("disable", "prefer", "require");

  PostgresTls {
    if ((cert == null) != (key == null)) {
      throw PostgresUrl.refused("needs both sslcert and sslkey, or neither");
    }
    if (rootCert == null && mode == SslMode.VERIFY_CA) {
      throw PostgresUrl.refused("needs a file as sslrootcert for sslmode=verify-ca");
    }
    if (rootCert == null && mode == SslMode.VERIFY_FULL && cert != null) {
      throw PostgresUrl.refused("needs a file as sslrootcert to use sslcert with verify-full");
    }
  }

  static PostgresTls of(Map<String, String> options) {
    boolean system = "system".equals(options.get("sslrootcert"));
    String rootCert = system ? null : file(options, "sslrootcert");
    SslMode mode = SslMode.of(choice(options, "sslmode", MODES, system ? "verify-full" : "prefer"));
    if (system && mode != SslMode.VERIFY_FULL) {
      throw PostgresUrl.refused("needs sslmode=verify-full for sslrootcert=system");
    }
    String binding = choice(options, "channel_binding", BINDINGS, "prefer");
    return new PostgresTls(
        mode == SslMode.REQUIRE && rootCert != null ? SslMode.VERIFY_CA : mode,
        ChannelBinding.valueOf(binding.toUpperCase(Locale.ROOT)),
        rootCert,
        file(options, "sslcert"),
        file(options, "sslkey"));
  }

  void applyTo(PgConnectOptions options) {
    ClientSSLOptions ssl = new ClientSSLOptions();
    ssl.setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : "");
    if (mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_FULL) {
      ssl.setTrustOptions(
          rootCert == null ? jvmTrust() : new PemTrustOptions().addCertPath(rootCert));
    } else {
      ssl.setTrustAll(true);
    }
    if (cert != null) {
      ssl.setKeyCertOptions(new PemKeyCertOptions().setCertPath(cert).setKeyPath(key));
    }
    options.setSslMode(mode).setChannelBinding(binding).setSslOptions(ssl);
  }

  void applyTo(PGSimpleDataSource source) {
    source.setSslMode(mode.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    source.setChannelBinding(binding.name().toLowerCase(Locale.ROOT));
    source.setGssEncMode("disable");
    source.setSslRootCert(rootCert);
    // Empty, or the driver would look in the home folder, which the Vert.x client does not.
    source.setSslCert(requireNonNullElse(cert, ""));
    source.setSslKey(requireNonNullElse(key, ""));
    if (cert != null) {
      source.setPemKeyAlgorithm(keyAlgorithm(cert));
    }
    if (mode == SslMode.VERIFY_FULL && rootCert == null) {
      source.setSslfactory(DefaultJavaSSLFactory.class.getName());
    }
  }

  /** The JDBC driver takes every key for RSA unless it is told otherwise. */
  private static String keyAlgorithm(String cert) {
    try (InputStream in = Files.newInputStream(Path.of(cert))) {
      return CertificateFactory.getInstance("X.509")
          .generateCertificate(in)
          .getPublicKey()
          .getAlgorithm();
    } catch (IOException | GeneralSecurityException e) {
      throw PostgresUrl.refused("has the sslcert " + quote(cert) + ", which is not a certificate");
    }
  }

  private static TrustOptions jvmTrust() {
    try {
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init((KeyStore) null);
      return TrustOptions.wrap(factory);
    } catch (GeneralSecurityException e) {
      throw new StartupException("cannot read the JVM's trust store: " + e.getMessage(), e);
    }
  }

  private static String choice(
      Map<String, String> options, String name, List<String> choices, String fallback) {
    String value = options.getOrDefault(name, fallback);
    if (!choices.contains(value)) {
      throw PostgresUrl.refused(
          "has the %s %s; use one of %s".formatted(name, quote(value), String.join(", ", choices)));
    }
    return value;
  }

  private static @Nullable String file(Map<String, String> options, String name) {
    String path = options.get(name);
    if (path == null) {
      return null;
    }
    File file = new File(path);
    if (!file.isFile() || !file.canRead()) {
      throw PostgresUrl.refused("has the " + name + " " + quote(path) + ", which cannot be read");
    }
    return file.getAbsolutePath();
  }
}
