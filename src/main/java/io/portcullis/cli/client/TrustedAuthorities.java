package io.portcullis.cli.client;

import static io.portcullis.policy.Text.quote;

import io.portcullis.json.Document;
import io.portcullis.policy.InvalidValueException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** TLS that trusts the certificates of one PEM file, and no others. */
final class TrustedAuthorities {
  private TrustedAuthorities() {}

  static SSLContext in(Path file) {
    try {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      InputStream pem = new ByteArrayInputStream(Document.bytesOf(file));
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
        store.setCertificateEntry("authority-" + store.size(), certificate);
      }
      if (store.size() == 0) {
        throw notCertificates(file);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw notCertificates(file);
    }
  }

  private static InvalidValueException notCertificates(Path file) {
    return new InvalidValueException(quote(file) + " holds no PEM certificate");
  }
}
