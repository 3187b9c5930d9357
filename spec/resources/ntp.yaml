# yaml-language-server: $schema=../schema.json
format: 1

resources:
  ntp:
    doc: The servers that set the appliance's clock.
    site_section: ntp

    operations:
      get:
        route: GET /NTP
        doc: Fetches the time servers.
        marks: [read-only, repeatable]
        returns: NtpSettings
        statuses: {guide: [200, 500]}
        tables: [134]
        evidence: {path: earlier-guide, method: guide, returns: guide}

      update:
        route: PUT /NTP
        doc: Replaces the time servers.
        marks: [repeatable]
        body: NtpSettings
        statuses: {successor: [204, 500]}
        tables: [135, 136]
        evidence: {path: guide, method: guide, body: successor, returns: guide}

      delete:
        route: DELETE /NTP
        doc: Stops the appliance from using time servers.
        marks: [repeatable, destructive]
        statuses: {guide: [204, 500]}
        tables: [137]
        evidence: guide
