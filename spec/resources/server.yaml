# yaml-language-server: $schema=../schema.json
format: 1

resources:
  server:
    doc: Servers, with more hardware detail than the inventory has.
    columns:
      # The guide shows the filter list, under `count`.
      filter: [health, managementIP, serviceTag, powerState, credentialId]
      sort: [health, managementIP, serviceTag, powerState, credentialId]
      evidence: successor

    operations:
      list:
        route: GET /Server
        doc: Lists the servers.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: successor, paging: successor}
        returns: list<Server>
        statuses: {successor: [200, 400, 401, 403, 500]}
        tables: [175, 176]
        evidence: guide

      count:
        route: GET /Server/count
        doc: Counts the servers that match the filters.
        marks: [read-only, repeatable]
        listing: {filter: guide}
        returns: integer
        statuses: {successor: [200, 400, 401, 403, 500]}
        tables: [177, 178]
        evidence: {path: successor, method: guide, returns: guide}

      get:
        route: GET /Server/{refId}
        doc: Fetches a server.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: Server
        statuses: {successor: [200, 400, 401, 403, 404, 500]}
        tables: [179, 180]
        evidence: {path: guide, method: successor, returns: successor}

      delete:
        route: DELETE /Server/{refId}
        doc: Deletes a server.
        marks: [repeatable, destructive]
        path: {refId: string}
        statuses: {successor: [204, 400, 401, 403, 500]}
        tables: [181, 182]
        evidence: {path: guide, method: successor, returns: successor}

      get_by_service_tag:
        route: GET /Server/serviceTag/{serviceTag}
        doc: Fetches the server that has a service tag.
        marks: [read-only, repeatable]
        path: {serviceTag: string}
        returns: Server
        statuses: {successor: [200, 400, 401, 403, 404, 500]}
        tables: [183, 184]
        evidence: {path: guide, method: successor, returns: successor}
