# yaml-language-server: $schema=../schema.json
format: 1

resources:
  proxy:
    doc: The HTTP proxy through which the appliance reaches the internet.
    site_section: proxy

    operations:
      get:
        route: GET /Proxy
        doc: Fetches the proxy settings.
        marks: [read-only, repeatable]
        returns: ProxySettings
        statuses: {successor: [200, 500]}
        tables: [170]
        evidence: guide

      update:
        route: PUT /Proxy
        doc: Replaces the proxy settings.
        marks: [repeatable]
        body: ProxySettings
        returns: ProxySettings
        statuses: {successor: [200, 500]}
        tables: [171, 172]
        evidence: {path: successor, method: successor, body: guide, returns: successor}

      test:
        route: POST /Proxy/test
        doc: Has the appliance try a proxy.
        marks: [repeatable]
        body: ProxySettings
        returns: TestProxyResponse
        statuses: {successor: [200, 500]}
        tables: [173, 174]
        evidence: successor
