# yaml-language-server: $schema=../schema.json
format: 1

resources:
  timezone:
    doc: The appliance's time zone.
    site_section: timezone

    operations:
      get:
        route: GET /Timezone
        doc: Fetches the current time zone.
        marks: [read-only, repeatable]
        returns: TimeZone
        statuses: {guide: [200, 500]}
        tables: [222]
        evidence: successor

      update:
        route: PUT /Timezone
        doc: Sets the time zone. Send an edited reply of `get`, or an item of `list`.
        marks: [repeatable]
        body: TimeZone
        returns: any
        statuses: {successor: [200, 500]}
        tables: [223, 224]
        evidence: {path: guide, method: guide, body: successor, returns: guide}
        errata:
          - printed: Response
            reason: This class is the Java wrapper around any reply, and tells nothing about the body.

      list:
        route: GET /Timezone/all
        doc: Lists the time zones to choose from.
        marks: [read-only, repeatable]
        listing: {paging: guide}
        returns: AvailableTimeZones
        items: availableTimeZones
        statuses: {guide: [200], successor: [500]}
        tables: [225, 226]
        evidence: {path: successor, method: successor, returns: guide}
