# yaml-language-server: $schema=../schema.json
format: 1

resources:
  appliance:
    doc: The health and the version of the appliance itself.

    operations:
      get_status:
        route: GET /Appliance/status
        doc: Fetches the status of the appliance, as text.
        marks: [read-only, repeatable]
        returns: string
        statuses: {successor: [200]}
        evidence: successor
        note: Its values are unknown.

      get_health:
        route: GET /Appliance/health
        doc: Fetches the health of the appliance and how full its disk is.
        marks: [read-only, repeatable]
        returns: ApplianceHealth
        statuses: {successor: [200]}
        evidence: successor

      get_lcm_status:
        route: GET /corelcm/status
        doc: Fetches the version of the appliance, and whether it is being upgraded or restored.
        marks: [read-only, repeatable]
        returns: LcmStatus
        statuses: {successor: [200]}
        evidence: successor
