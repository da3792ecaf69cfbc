package io.portcullis.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA256 under the key that is kept in PostgreSQL. Thread-safe. */
public final class Signer {
  public static final int SIGNATURE_BYTES = 32;

  private static final String ALGORITHM = "HmacSHA256";

  /** Kept, since making one costs more than a signature does. Two threads at most use it. */
  private final Mac mac;

  /** Derives a key for one purpose, so that a signature made for one is worthless for another. */
  public Signer(byte[] storeKey, String purpose) {
    this.mac = macOf(sign(macOf(storeKey), purpose.getBytes(UTF_8)));
  }

  public synchronized byte[] sign(byte[]... parts) {
    return sign(mac, parts);
  }

  public boolean verifies(byte[] signature, byte[]... parts) {
    return MessageDigest.isEqual(signature, sign(parts));
  }

  private static byte[] sign(Mac mac, byte[]... parts) {
    mac.reset();
    for (byte[] part : parts) {
      mac.update(ByteBuffer.allocate(Integer.BYTES).putInt(part.length).array());
      mac.update(part);
    }
    return mac.doFinal();
  }

  private static Mac macOf(byte[] key) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has " + ALGORITHM, e);
    }
  }
}
