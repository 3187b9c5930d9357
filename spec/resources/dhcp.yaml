# yaml-language-server: $schema=../schema.json
format: 1

resources:
  dhcp:
    doc: The appliance's own DHCP server.
    site_section: dhcp

    operations:
      get:
        route: GET /DHCP
        doc: Fetches the DHCP settings.
        marks: [read-only, repeatable]
        returns: DhcpSettings
        statuses: {successor: [200, 500]}
        tables: [37]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      update:
        route: PUT /DHCP
        doc: Replaces the DHCP settings.
        marks: [repeatable]
        body: DhcpSettings
        statuses: {guide: [204, 500], successor: [200]}
        tables: [38, 39]
        evidence: {path: earlier-guide, method: successor, body: guide, returns: successor}
