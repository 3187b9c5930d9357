# yaml-language-server: $schema=../schema.json
format: 1

resources:
  discovery_request:
    doc: Jobs that search the network for devices and add them to the inventory.
    columns:
      filter: [id, status, statusMessage]
      sort: [id, status, statusMessage]
      evidence: guide

    operations:
      list:
        route: GET /DiscoveryRequest
        doc: Lists the discoveries.
        marks: [read-only, repeatable]
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<DiscoveryRequest>
        statuses: {successor: [200, 400]}
        tables: [81, 82]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      create:
        route: POST /DiscoveryRequest
        doc: Starts a search for devices in the address ranges of `discoveryRequestList`.
        body: DiscoveryRequest
        returns: DiscoveryRequest
        statuses: {successor: [201, 400]}
        tables: [83, 84]
        evidence: {path: guide, method: successor, body: successor, returns: successor}

      get:
        route: GET /DiscoveryRequest/{id}
        doc: Fetches a discovery with its status and the devices found so far.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: DiscoveryRequest
        statuses: {successor: [200, 404]}
        tables: [85, 86]
        evidence: guide
        errata:
          - reason: >-
              The guide describes this as fetching a device, yet its id and its reply belong to a discovery.

      delete:
        route: DELETE /DiscoveryRequest/{id}
        doc: Deletes the record of a discovery.
        marks: [repeatable, destructive]
        path: {id: string}
        statuses: {guide: [204]}
        tables: [87, 88]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      discover_chassis:
        route: POST /DiscoveryRequest/chassislist
        doc: Searches address ranges, presumably for chassis alone.
        body: DiscoveryRequest
        returns: DiscoveryRequest
        tables: [89, 90]
        evidence: {path: guide, method: guide, body: inferred, returns: guide}
        note: The parameter table is lost. The same call of the successor sends a DiscoveryRequest.

      list_results:
        route: GET /DiscoveryRequest/discoveryresult/{id}
        doc: Lists what discovery recorded under a reference id.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: list<DiscoveryResult>
        statuses: {successor: [200]}
        tables: [91, 92]
        evidence: {path: earlier-guide, method: guide, returns: guide}

    waiters:
      wait_until_finished:
        doc: Waits for a discovery to end.
        poll: get
        after: [create, discover_chassis]
        status: status
        success: [SUCCESS]
        failure: [FAILED, ERROR, UNSUPPORTED]
        reason: {text: statusMessage}
        parts:
          list: devices
          status: status
          failure: [FAILED, ERROR, UNSUPPORTED]
          names: [ipAddress, serviceTag]
          reason: statusMessage
        accepted: {header: Link, prefix: Job-, resource: job_history, waiter: wait_until_finished}
        settle_seconds: 30
        deadline_minutes: 60
        evidence: inferred
        note: No status was seen on the wire. These follow the successor's labels.
