# yaml-language-server: $schema=../schema.json
format: 1

resources:
  authenticate:
    doc: The login that yields the key for signing all other calls.

    operations:
      login:
        route: POST /Authenticate
        doc: Trades a user name and password for a signing key and secret. The client does this by itself.
        marks: [repeatable, unsigned]
        body: AuthenticateRequest
        returns: AuthenticateResponse
        tables: [7, 8]
        evidence: guide
