package io.portcullis.console;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/**
 * Serves the console's files. They need no credential: they hold no data, and the page gets all of
 * its own from the admin API.
 */
public final class ConsoleRoutes {
  private static final String ROOT = "/console/";

  /** Nothing inline, nothing from elsewhere, no text parsed as markup, and no framing. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final String NO_LIBRARY =
      "The console needs org.webjars.npm:preact:%s on the class path.\n"
          .formatted(ConsoleFiles.PREACT_VERSION);

  private final ConsoleFiles files;

  private ConsoleRoutes(ConsoleFiles files) {
    this.files = files;
  }

  public static void mount(Router router, Vertx vertx) {
    mount(router, new ConsoleFiles(vertx, requireNonNull(ConsoleRoutes.class.getClassLoader())));
  }

  static void mount(Router router, ConsoleFiles files) {
    ConsoleRoutes routes = new ConsoleRoutes(files);
    readsOf(router, "/|/console").handler(ConsoleRoutes::redirect);
    readsOf(router, ROOT).handler(routes::page);
    readsOf(router, ROOT + ".+")
        .handler(
            context -> routes.file(context, context.request().path().substring(ROOT.length())));
  }

  private static io.vertx.ext.web.Route readsOf(Router router, String pattern) {
    return router
        .routeWithRegex(pattern)
        .method(HttpMethod.GET)
        .method(HttpMethod.HEAD)
        .useNormalizedPath(false);
  }

  /** Relative, so that it holds behind a proxy that puts a prefix before the path. */
  private static void redirect(RoutingContext context) {
    context.response().setStatusCode(302).putHeader(HttpHeaders.LOCATION, "console/").end();
  }

  private void page(RoutingContext context) {
    files
        .hasLibrary()
        .onFailure(context::fail)
        .onSuccess(
            present -> {
              if (present) {
                file(context, ConsoleFiles.PAGE);
              } else {
                context
                    .response()
                    .setStatusCode(501)
                    .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; charset=utf-8")
                    .end(NO_LIBRARY);
              }
            });
  }

  private void file(RoutingContext context, String name) {
    files
        .find(name)
        .onFailure(context::fail)
        .onSuccess(
            found -> found.ifPresentOrElse(it -> send(context, it), () -> context.fail(404)));
  }

  /** A browser asks again each time, so it never mixes the files of two releases from its cache. */
  private static void send(RoutingContext context, ConsoleFiles.File file) {
    HttpServerResponse response =
        context
            .response()
            .putHeader(HttpHeaders.CONTENT_TYPE, file.type())
            .putHeader(HttpHeaders.CACHE_CONTROL, "no-cache")
            .putHeader(HttpHeaders.ETAG, file.etag())
            .putHeader("Content-Security-Policy", POLICY)
            .putHeader("Referrer-Policy", "no-referrer")
            .putHeader("Cross-Origin-Resource-Policy", "same-origin");
    String cached = context.request().getHeader(HttpHeaders.IF_NONE_MATCH);
    if (cached != null && cached.contains(file.etag())) {
      response.setStatusCode(304).end();
    } else if (context.request().method().equals(HttpMethod.HEAD)) {
      response.putHeader(HttpHeaders.CONTENT_LENGTH, String.valueOf(file.content().length())).end();
    } else {
      response.end(file.content());
    }
  }
}
