# Dynamic configuration for the file provider of Traefik 3. See docs/forward-auth.md.
# The gateway listens on 8080 and the application on 9000. Do not name this file traefik.yaml:
# Traefik would take it for its static configuration.
http:
  routers:
    app:
      rule: PathPrefix(`/`)
      middlewares: [portcullis]
      service: app
    # The application has no use for one of the gateway's API keys. The longer rule wins.
    app-with-key:
      rule: PathPrefix(`/`) && HeaderRegexp(`Authorization`, `^(\S+\s)?pck_`)
      middlewares: [portcullis, drop-authorization]
      service: app

  middlewares:
    portcullis:
      forwardAuth:
        address: http://127.0.0.1:8080/.portcullis/auth
        # With true, an X-Forwarded-Uri that came with the request would be checked for its own.
        trustForwardHeader: false
        # Each is removed from the request, and then set from the answer if that has it.
        authResponseHeaders:
          - X-Portcullis-Subject
          - X-Portcullis-Guard
          - X-Portcullis-Roles
          - X-Portcullis-Actor
          - X-Portcullis-Identity
          - X-Portcullis-Impersonate
          - X-Tenant-ID
          - X-Request-ID
          - X-API-Key
          - Forwarded
    drop-authorization:
      headers:
        customRequestHeaders: { Authorization: "" }

  services:
    app:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:9000
