# yaml-language-server: $schema=../schema.json
format: 1

resources:
  network:
    doc: VLANs and their pools of addresses.
    site_section: networks
    columns:
      # The guide shows one of the two lists, probably that for filters.
      filter: [name, description, type, vlanId, createdBy, updatedBy, createdDate, updatedDate]
      sort: [name, description, type, vlanId, createdBy, createdDate, updatedBy, updatedDate]
      evidence: successor

    operations:
      list:
        route: GET /Network
        doc: Lists the networks.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: successor, paging: guide}
        returns: list<Network>
        statuses: {successor: [200, 400, 404]}
        tables: [138, 139]
        evidence: guide

      create:
        route: POST /Network
        doc: Adds a network.
        body: Network
        returns: Network
        statuses: {guide: [409], successor: [201, 400]}
        tables: [140, 141]
        evidence: {path: earlier-guide, method: successor, body: successor, returns: successor}

      export_csv:
        route: GET /Network/export/csv
        doc: Downloads a CSV table of the networks.
        marks: [read-only, repeatable]
        returns: bytes
        media_type: text/csv
        statuses: {successor: [200, 400, 401, 403, 500]}
        tables: [142]
        evidence: {path: guide, method: guide, returns: successor}
        errata:
          - printed: void
            reason: The call returns a file.

      get:
        route: GET /Network/{networkId}
        doc: Fetches a network.
        marks: [read-only, repeatable]
        path: {networkId: string}
        returns: Network
        statuses: {guide: [200, 404]}
        tables: [143, 144]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      update:
        route: PUT /Network/{networkId}
        doc: Replaces a network.
        marks: [repeatable]
        path: {networkId: string}
        body: Network
        statuses: {successor: [204, 400, 404, 409]}
        tables: [145, 146]
        evidence: {path: guide, method: guide, body: successor, returns: guide}

      delete:
        route: DELETE /Network/{networkId}
        doc: Deletes a network.
        marks: [repeatable, destructive]
        path: {networkId: string}
        statuses: {successor: [204, 400]}
        tables: [147, 148]
        evidence: {path: successor, method: guide, returns: guide}

      assign_ip_addresses:
        route: PUT /Network/ipAddress/assign
        doc: Reserves some of a network's addresses. Each call reserves more.
        query:
          usageGUID: {type: string, required: true, evidence: guide, doc: The id to hold the addresses under.}
          networkId: {type: string, required: true}
          numberToReserve: {type: integer, required: true}
        statuses: {guide: [204, 400], successor: [200]}
        tables: [149, 150]
        evidence: {path: successor, method: successor, returns: inferred}
        note: >-
          Only the last parameter is legible in the guide. It mentions an `ipAddress`, which the successor
          does not take.

      release_ip_addresses:
        route: PUT /Network/ipAddress/release
        doc: Gives back every address that is held under a usage id.
        marks: [repeatable, destructive]
        query:
          usageGUID: {type: string, required: true, evidence: successor}
        selects: [usageGUID]
        statuses: {successor: [204, 400, 404]}
        tables: [151, 152]
        evidence: guide

      list_usage_ids:
        route: GET /Network/{networkId}/usageids
        doc: Lists the ids under which a network's addresses are held.
        marks: [read-only, repeatable]
        path: {networkId: string}
        returns: UsageIdList
        statuses: {successor: [200, 404]}
        tables: [153, 154]
        evidence: {path: successor, method: guide, returns: guide}

      list_ip_addresses:
        route: GET /Network/{networkId}/ipaddresses
        doc: Lists a network's addresses and who holds them.
        marks: [read-only, repeatable]
        path: {networkId: string}
        returns: list<IpAddress>
        statuses: {guide: [200, 404]}
        tables: [155, 156]
        evidence: successor

      get_by_name:
        route: GET /Network/name/{networkName}
        doc: Fetches the network that has a name.
        marks: [read-only, repeatable]
        path: {networkName: string}
        returns: Network
        statuses: {successor: [200, 404]}
        evidence: successor
