# yaml-language-server: $schema=../schema.json
format: 1

resources:
  device_group:
    doc: Pools of devices, and the users who may deploy to them.
    site_section: deviceGroups
    columns:
      filter: [name, description, users, devices, createdBy, updatedBy, createdDate, updatedDate]
      sort: [name, description, createdBy, createdDate, updatedBy, updatedDate]
      properties: {name: groupName, description: groupDescription}
      evidence: successor

    operations:
      list:
        route: GET /DeviceGroup
        doc: Lists the groups.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: successor, paging: successor}
        returns: list<DeviceGroup>
        statuses: {successor: [200]}
        tables: [71, 72]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      create:
        route: POST /DeviceGroup
        doc: Adds a group.
        body: DeviceGroup
        returns: DeviceGroup
        statuses: {inferred: [201, 400, 409]}
        tables: [73, 74]
        evidence: guide
        note: The table of its statuses is lost. These are the usual ones for adding an item.

      get:
        route: GET /DeviceGroup/{refId}
        doc: Fetches a group.
        marks: [read-only, repeatable]
        path:
          refId: {type: string, evidence: guide}
        returns: DeviceGroup
        statuses: {guide: [200, 404]}
        tables: [75, 76]
        evidence: inferred
        note: The route is lost. The parameter and the statuses are those of fetching a group.

      update:
        route: PUT /DeviceGroup/{refId}
        doc: Replaces a group.
        marks: [repeatable]
        path: {refId: string}
        body: DeviceGroup
        returns: DeviceGroup
        statuses: {successor: [201, 400, 404]}
        tables: [77, 78]
        evidence: {path: guide, method: guide, body: successor, returns: guide}

      delete:
        route: DELETE /DeviceGroup/{refId}
        doc: Deletes a group.
        marks: [repeatable, destructive]
        path: {refId: string}
        statuses: {successor: [204, 400]}
        tables: [79, 80]
        evidence: {path: guide, method: guide, returns: inferred}
        errata:
          - printed: Response
            reason: >-
              This class is the Java wrapper around any reply, and tells nothing about the body. A delete is
              expected to return none.
