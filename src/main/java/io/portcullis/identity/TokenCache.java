package io.portcullis.identity;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.jspecify.annotations.Nullable;

/** Verified tokens, bounded by memory. A token that was refused never gets in. */
final class TokenCache {
  private static final long MOST_BYTES = 32 << 20;
  private static final int ENTRY_BYTES = 512;
  private static final int CLAIM_BYTES = 128;

  /**
   * Each request brings a new string, and hashing all of it would cost more than the rest of a hit.
   * The end of a token is its signature, or random. Equality still compares every character.
   */
  private record Key(Chain chain, String token) {
    private static final int HASHED_CHARS = 32;

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && chain.equals(key.chain) && token.equals(key.token);
    }

    @Override
    public int hashCode() {
      int hash = chain.hashCode();
      for (int i = Math.max(0, token.length() - HASHED_CHARS); i < token.length(); i++) {
        hash = 31 * hash + token.charAt(i);
      }
      return hash;
    }
  }

  private final Cache<Key, Proof> proofs;

  TokenCache() {
    this(MOST_BYTES);
  }

  TokenCache(long mostBytes) {
    proofs =
        Caffeine.newBuilder()
            .maximumWeight(mostBytes)
            .weigher(
                (Key key, Proof proof) ->
                    ENTRY_BYTES + 2 * key.token().length() + CLAIM_BYTES * proof.claimCount())
            .executor(Runnable::run)
            .build();
  }

  /** The token's proof, if there is one and it still holds. */
  @Nullable Proof get(Chain chain, String token, long nowMillis) {
    Key key = new Key(chain, token);
    Proof proof = proofs.getIfPresent(key);
    if (proof == null || proof.holdsAt(nowMillis)) {
      return proof;
    }
    proofs.invalidate(key);
    return null;
  }

  void put(Chain chain, String token, Proof proof) {
    proofs.put(new Key(chain, token), proof);
  }
}
