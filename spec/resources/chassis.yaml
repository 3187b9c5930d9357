# yaml-language-server: $schema=../schema.json
format: 1

resources:
  chassis:
    doc: Enclosures for blade servers and I/O modules.
    columns:
      filter: [health, managementIP, serviceTag, credentialRefId]
      sort: [health, managementIP, serviceTag, credentialRefId]
      evidence: guide

    operations:
      list:
        route: GET /Chassis
        doc: Lists the chassis.
        marks: [read-only, repeatable]
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<Chassis>
        tables: [9, 10]
        evidence: {path: guide, method: inferred, returns: inferred}
        note: A call that filters, sorts and pages is taken to be a GET of a list.

      get:
        route: GET /Chassis/{refId}
        doc: Fetches a chassis.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: Chassis
        statuses: {guide: [200, 400, 404]}
        tables: [11, 12]
        evidence: {path: guide, method: inferred, returns: inferred}
        note: Its statuses describe a read.

      update:
        route: PUT /Chassis/{refId}
        doc: Replaces a chassis's configuration.
        marks: [repeatable, destructive]
        path: {refId: string}
        body: Chassis
        returns: Chassis
        tables: [13, 14]
        evidence: {path: guide, method: guide, body: inferred, returns: guide}
        note: The body is taken to be of the same type as the reply.

      delete:
        route: DELETE /Chassis/{refId}
        doc: Deletes a chassis.
        marks: [repeatable, destructive]
        path: {refId: string}
        statuses: {guide: [204, 400]}
        tables: [15, 16]
        evidence: {path: earlier-guide, method: guide, returns: guide}

      find_by_iom_ip:
        route: GET /Chassis/iom/ip/{ip}
        doc: Looks up an I/O module's address.
        marks: [read-only, repeatable]
        path: {ip: string}
        returns: any
        statuses: {guide: [200, 400, 404]}
        tables: [17, 18]
        evidence: {path: earlier-guide, method: inferred, returns: inferred}
        note: The type of the reply is lost. It may be the module or the chassis that holds it.

      list_sensor_log:
        route: GET /Chassis/{refId}/sensorlog
        doc: Lists the events that a chassis's sensors recorded.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: list<ChassisLogEntry>
        tables: [19, 20]
        evidence: guide

      clear_sensor_log:
        route: DELETE /Chassis/{refId}/sensorlog
        doc: Erases the events that a chassis's sensors recorded.
        marks: [repeatable, destructive]
        path: {refId: string}
        tables: [21, 22]
        evidence: {path: earlier-guide, method: inferred, returns: guide}
        note: The log's second call neither sends nor returns anything, which suggests DELETE.

      find_device:
        route: GET /Chassis/{serviceTag}/{type}
        doc: Looks up a device of a given type by its service tag.
        marks: [read-only, repeatable]
        path: {serviceTag: string, type: string}
        returns: any
        statuses: {guide: [200, 400, 404]}
        tables: [23, 24]
        evidence: {path: earlier-guide, method: inferred, returns: inferred}
        note: The type of the reply and the words that `type` accepts are lost.

      delete_device:
        route: DELETE /Chassis/{serviceTag}/{type}
        doc: Takes a server or an I/O aggregator out of its chassis.
        marks: [repeatable, destructive]
        path: {serviceTag: string, type: string}
        tables: [25, 26]
        evidence: guide
