package io.portcullis.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.fuzz.FuzzTarget;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.FactKey;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * What Redis might hand back for a key. Only the very bytes that a node wrote may become a fact.
 */
public final class RedisEntryTarget implements FuzzTarget {
  private static final UUID STORE = new UUID(1, 1);
  private static final SubjectId ALICE = SubjectId.parse("user:alice");
  private static final FactKey KEY = new FactKey.HoldingsKey(Scope.of("acme"), ALICE);
  private static final String JSON = "{\"roles\":[\"viewer\"]}";
  private static final StoredFact GENUINE = new StoredFact(KEY, new Position(STORE, 7), JSON);

  private final RedisTier tier = tier("this store's key");
  private final byte[] written = encode(tier, GENUINE);

  @Override
  public boolean accepts(byte[] input) {
    Optional<StoredFact> read = tier.decode(STORE, KEY, Buffer.buffer(input));
    assertThat(read).isEqualTo(Optional.of(GENUINE).filter(it -> Arrays.equals(input, written)));

    String text = new String(input, UTF_8);
    FactKey key = requireNonNullElse(FactKey.decode(text), KEY);
    assertThat(FactKey.decode(key.encode())).isEqualTo(key);
    StoredFact fact = new StoredFact(key, new Position(STORE, input.length), text);
    Buffer value = Buffer.buffer(encode(tier, fact));
    assertThat(tier.decode(STORE, key, value)).contains(fact);
    assertThat(tier.decode(STORE, KEY, value).isPresent()).isEqualTo(key.equals(KEY));
    return read.isPresent();
  }

  /** The entry, those of another subject, store and signing key, and the text of some keys. */
  @Override
  public List<byte[]> seeds() {
    FactKey global = new FactKey.HoldingsKey(Scope.GLOBAL, ALICE);
    return List.of(
        written,
        encode(tier, new StoredFact(global, GENUINE.read(), JSON)),
        encode(tier, new StoredFact(KEY, new Position(new UUID(2, 2), 7), JSON)),
        encode(tier("another store's key"), GENUINE),
        KEY.encode().getBytes(UTF_8),
        new FactKey.TenantKey("acme").encode().getBytes(UTF_8));
  }

  @Override
  public List<String> words() {
    return List.of("c:0:", "t:1:", "h:4:", "r:0:", "k:0:", "o:0:", "null", "\"allow\":[\"*\"]");
  }

  /** It has no link, since only its encoding is used. */
  private static RedisTier tier(String storeKey) {
    return new RedisTier(null, storeKey.getBytes(UTF_8), Duration.ofHours(1));
  }

  private static byte[] encode(RedisTier tier, StoredFact fact) {
    return tier.encode(RedisTier.name(fact.read().identity(), fact.key()), fact).getBytes();
  }
}
