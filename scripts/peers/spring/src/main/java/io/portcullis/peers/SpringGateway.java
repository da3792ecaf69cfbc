package io.portcullis.peers;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authorization.AuthorizationContext;
import org.springframework.security.web.server.context.NoOpServerSecurityContextRepository;
import reactor.core.publisher.Mono;

/** Checks a token's scope and tenant, with every filter that an API does not need turned off. */
@SpringBootApplication(proxyBeanMethods = false)
public class SpringGateway {
  public static void main(String[] args) {
    SpringApplication.run(SpringGateway.class, args);
  }

  @Bean
  SecurityWebFilterChain security(ServerHttpSecurity http) {
    return http.csrf(ServerHttpSecurity.CsrfSpec::disable)
        .headers(ServerHttpSecurity.HeaderSpec::disable)
        .logout(ServerHttpSecurity.LogoutSpec::disable)
        .requestCache(ServerHttpSecurity.RequestCacheSpec::disable)
        .securityContextRepository(NoOpServerSecurityContextRepository.getInstance())
        .authorizeExchange(rules -> rules.anyExchange().access(SpringGateway::decide))
        .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
        .build();
  }

  private static Mono<AuthorizationResult> decide(
      Mono<Authentication> caller, AuthorizationContext context) {
    String tenant = context.getExchange().getRequest().getHeaders().getFirst("X-Tenant-ID");
    return caller.map(known -> new AuthorizationDecision(mayView(known, tenant)));
  }

  private static boolean mayView(Authentication caller, String tenant) {
    return caller.getPrincipal() instanceof Jwt token
        && "view".equals(token.getClaimAsString("scope"))
        && tenant != null
        && tenant.equals(token.getClaimAsString("tenant"));
  }
}
