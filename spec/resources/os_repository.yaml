# yaml-language-server: $schema=../schema.json
format: 1

resources:
  os_repository:
    doc: Operating system images to install on servers.

    operations:
      list:
        route: GET /OSRepository
        doc: Lists the operating system images.
        marks: [read-only, repeatable]
        returns: list<OsRepository>
        statuses: {successor: [200]}
        tables: [157]
        evidence: {path: guide, method: guide, returns: successor}
        errata:
          - printed: OSRepository
            reason: The reply is a list, as the guide's own description and the successor's clients have it.

      create:
        route: POST /OSRepository
        doc: Starts to copy an image from `sourcePath`.
        body: OsRepository
        returns: OsRepository
        statuses: {guide: [201, 400]}
        tables: [158, 159]
        evidence: successor

      get:
        route: GET /OSRepository/{id}
        doc: Fetches the record of an image.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: OsRepository
        statuses: {successor: [200]}
        tables: [160, 161]
        evidence: guide

      update:
        route: PUT /OSRepository/{id}
        doc: Replaces the record of an image, and may start a new copy of it.
        path: {id: string}
        query:
          sync: {type: boolean, default: false, evidence: guide, doc: Copies the ISO file again.}
        body: OsRepository
        returns: OsRepository
        statuses: {successor: [204, 400, 404], inferred: [200]}
        tables: [162, 163]
        evidence: {path: successor, method: successor, body: guide, returns: successor}
        note: A 204 cannot carry the documented reply, so 200 is expected too.

      delete:
        route: DELETE /OSRepository/{id}
        doc: Deletes an image.
        marks: [repeatable, destructive]
        path: {id: string}
        statuses: {successor: [200, 400, 404]}
        tables: [164, 165]
        evidence: successor

      sync:
        route: PUT /OSRepository/sync/{id}
        doc: Starts to copy an image from its source again.
        path: {id: {type: string, id_of: os_repository}}
        body: OsRepository
        returns: OsRepository
        statuses: {successor: [200]}
        tables: [166, 167]
        evidence: guide

      test_connection:
        route: POST /OSRepository/connection
        doc: Has the appliance try `sourcePath` with `username` and `password`.
        marks: [repeatable]
        body: OsRepository
        returns: OsRepository
        statuses: {guide: [201]}
        meanings: {201: The source answered.}
        tables: [168, 169]
        evidence: successor

    waiters:
      wait_until_available:
        doc: Waits for an image to be copied.
        poll: get
        after: [create, sync]
        status: state
        success: [available]
        failure: [errors, error]
        settle_seconds: 30
        deadline_minutes: 60
        evidence: inferred
        note: The states are taken to be those of a firmware repository.
