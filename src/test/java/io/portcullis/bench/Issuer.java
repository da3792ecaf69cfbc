package io.portcullis.bench;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;

/** Signs the benchmark's tokens. The peers, which have no policy, go by their scope and tenant. */
final class Issuer {
  private final RSAKey key = new RSAKeyGenerator(2048).generate();
  private final JWSSigner signer = new RSASSASigner(key);
  private final Date expiry = Date.from(Instant.now().plus(Duration.ofDays(1)));

  Issuer() throws JOSEException {}

  String publicKeyPem() throws JOSEException {
    byte[] encoded = key.toRSAPublicKey().getEncoded();
    String text = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(encoded);
    return "-----BEGIN PUBLIC KEY-----\n" + text + "\n-----END PUBLIC KEY-----\n";
  }

  String publicKeySet() {
    return new JWKSet(key.toPublicJWK()).toString();
  }

  String token(String subject, String tenant, int serial) {
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .issuer("bench")
            .audience("app")
            .subject(subject)
            .jwtID(Integer.toString(serial))
            .claim("scope", "view")
            .claim("tenant", tenant)
            .expirationTime(expiry)
            .build();
    SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.RS256), claims);
    try {
      token.sign(signer);
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return token.serialize();
  }
}
