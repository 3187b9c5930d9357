# yaml-language-server: $schema=../schema.json
format: 1

resources:
  compatibility:
    doc: The compatibility file, which says which upgrades are supported.

    operations:
      get:
        route: GET /Compatibility
        doc: Fetches the source and the version of the compatibility file.
        marks: [read-only, repeatable]
        returns: Compatibility
        statuses: {successor: [200]}
        evidence: successor

      update:
        route: POST /Compatibility
        doc: Replaces the compatibility file, or where it comes from.
        body: Compatibility
        returns: Compatibility
        evidence: successor
