package io.portcullis.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.store.FactKey;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Facts shared between nodes. A value is the revision (8 bytes), a signature (32 bytes) and the
 * JSON. The signature covers the Redis key too, so whoever can write to Redis can neither invent a
 * grant nor move one to another subject or a later revision. Confined to {@link Home}.
 */
final class RedisTier {
  /** Changes with the layout of keys or values, so that releases do not read each other's. */
  private static final int FORMAT = 1;

  private static final int JSON_START = Long.BYTES + Signer.SIGNATURE_BYTES;

  /** Larger facts are not shared: they would hold up the one connection. */
  private static final int MOST_JSON_CHARS = 1 << 20;

  private final RedisLink link;
  private final Signer signer;
  private final Duration ttl;

  RedisTier(RedisLink link, byte[] storeKey, Duration ttl) {
    this.link = link;
    this.signer = new Signer(storeKey, "redis");
    this.ttl = ttl;
  }

  /** The facts that Redis has and that are genuine. They may be of any age. Never fails. */
  Future<List<StoredFact>> read(UUID identity, List<FactKey> keys) {
    Map<String, FactKey> byName = new LinkedHashMap<>();
    keys.forEach(key -> byName.put(name(identity, key), key));
    return link.get(List.copyOf(byName.keySet()))
        .map(
            values ->
                byName.entrySet().stream()
                    .map(key -> decode(identity, key.getValue(), values.get(key.getKey())))
                    .flatMap(Optional::stream)
                    .toList());
  }

  /** Never fails. */
  Future<Void> write(List<StoredFact> facts) {
    Map<String, Buffer> values = new LinkedHashMap<>();
    for (StoredFact fact : facts) {
      if (link.isUp() && fact.json().length() <= MOST_JSON_CHARS) {
        String name = name(fact.read().identity(), fact.key());
        values.put(name, encode(name, fact));
      }
    }
    return link.set(values, ttl);
  }

  static String name(UUID identity, FactKey key) {
    return "portcullis:" + FORMAT + ":" + identity + ":" + key.encode();
  }

  Buffer encode(String name, StoredFact fact) {
    byte[] revision = ByteBuffer.allocate(Long.BYTES).putLong(fact.read().revision()).array();
    byte[] json = fact.json().getBytes(UTF_8);
    return Buffer.buffer(JSON_START + json.length)
        .appendBytes(revision)
        .appendBytes(signer.sign(name.getBytes(UTF_8), revision, json))
        .appendBytes(json);
  }

  Optional<StoredFact> decode(UUID identity, FactKey key, @Nullable Buffer value) {
    if (value == null || value.length() < JSON_START) {
      return Optional.empty();
    }
    byte[] revision = value.getBytes(0, Long.BYTES);
    byte[] signature = value.getBytes(Long.BYTES, JSON_START);
    byte[] json = value.getBytes(JSON_START, value.length());
    if (!signer.verifies(signature, name(identity, key).getBytes(UTF_8), revision, json)) {
      return Optional.empty();
    }
    Position read = new Position(identity, value.getLong(0));
    return Optional.of(new StoredFact(key, read, new String(json, UTF_8)));
  }
}
