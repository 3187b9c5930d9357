# yaml-language-server: $schema=../schema.json
format: 1

resources:
  managed_device:
    doc: "The inventory: every server, chassis, switch, array and manager that the appliance knows."
    columns:
      # The guide shows only the end of the filter list.
      filter:
        [displayName, serviceTag, refId, health, refType, deviceType, ipAddress, state, model, statusMessage,
         createdDate, createdBy, updatedDate, updatedBy, healthMessage, compliant, infraTemplateDate,
         infraTemplateId, serverTemplateDate, serverTemplateId, inventoryDate, complianceCheckDate,
         discoveredDate, identityRef, vendor, credId, service]
      sort:
        [displayName, serviceTag, refId, health, refType, deviceType, ipAddress, state, model, statusMessage,
         createdDate, createdBy, updatedDate, updatedBy, healthMessage, compliant, infraTemplateDate,
         infraTemplateId, serverTemplateDate, serverTemplateId, inventoryDate, complianceCheckDate,
         discoveredDate, identityRef, vendor]
      properties: {compliant: compliance}
      evidence: successor

    operations:
      list:
        route: GET /ManagedDevice
        doc: Lists the devices.
        marks: [read-only, repeatable]
        listing: {filter: guide, sort: successor, paging: guide}
        returns: list<ManagedDevice>
        statuses: {successor: [200]}
        tables: [107, 108]
        evidence: {path: guide, method: successor, returns: successor}

      create:
        route: POST /ManagedDevice
        doc: Puts a device into the inventory without discovering it.
        body: ManagedDevice
        returns: list<ManagedDevice>
        statuses: {guide: [409], successor: [201, 400]}
        tables: [109, 110]
        evidence: {path: earlier-guide, method: successor, body: successor, returns: successor}
        note: PowerFlex Manager 4.x documents one device going in and a list coming out.

      create_many:
        route: POST /ManagedDevice
        variant_of: create
        doc: >-
          Puts several devices into the inventory without discovering them, as PowerFlex Manager 5.0 expects.
          After an error, some of them may have been added.
        body: list<ManagedDevice>
        returns: list<ManagedDevice>
        statuses: {successor: [201, 400], inferred: [409]}
        evidence: successor
        note: >-
          The statuses are those of `create`. The guide's text for 409 speaks of the first of several errors, which hints
          that 8.3 takes a list too.

      count:
        route: GET /ManagedDevice/count
        doc: Counts the devices that match the filters.
        marks: [read-only, repeatable]
        listing: {filter: successor}
        returns: integer
        statuses: {successor: [200]}
        tables: [111, 112]
        evidence: {path: guide, method: guide, returns: successor}
        errata:
          - printed: ManagedDevice
            reason: A count is an integer, as the guide itself says for servers.

      refresh_inventory:
        route: POST /ManagedDevice/update
        doc: Queues jobs that read the hardware details of some devices again.
        query:
          deviceId: list<string>
        statuses: {guide: [201, 400, 404]}
        meanings: {201: The jobs are queued.}
        evidence: successor
        note: >-
          Only the statuses are legible, and they match this route of the successor. Its sample request has all the
          ids in one comma-separated value.
        errata:
          - reason: The table of its statuses has no number.

      get:
        route: GET /ManagedDevice/{refId}
        doc: Fetches a device.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: ManagedDevice
        statuses: {successor: [200, 404]}
        tables: [113, 114]
        evidence: guide

      update:
        route: PUT /ManagedDevice/{refId}
        doc: Replaces a device's record.
        marks: [repeatable]
        path: {refId: string}
        body: ManagedDevice
        statuses: {successor: [201, 400, 404]}
        meanings: {201: The record was replaced.}
        tables: [115, 116]
        evidence: {path: earlier-guide, method: successor, body: guide, returns: successor}

      delete:
        route: DELETE /ManagedDevice/{refId}
        doc: Takes a device out of the inventory.
        marks: [repeatable, destructive]
        path: {refId: string}
        query:
          forceDelete: {type: boolean, evidence: successor}
        statuses: {successor: [204, 400]}
        tables: [117, 118]
        evidence: {path: earlier-guide, method: successor, returns: inferred}

      update_firmware:
        route: PUT /ManagedDevice/firmware
        doc: Starts or schedules the reflashing of devices.
        marks: [destructive]
        body: FirmwareUpdateRequest
        selects: [idList, deviceIdToUpdateList]
        statuses: {successor: [201, 400, 404]}
        meanings: {201: The update is under way or scheduled.}
        tables: [119, 120]
        evidence: guide

      export_csv:
        route: GET /ManagedDevice/export/csv
        doc: Downloads a CSV table of the devices.
        marks: [read-only, repeatable]
        returns: bytes
        media_type: text/csv
        statuses: {guide: [400, 401, 403, 500], successor: [200]}
        tables: [121]
        evidence: {path: earlier-guide, method: successor, returns: successor}
        errata:
          - reason: The guide lists no success status, and its text for 500 belongs to the user log.

      list_with_compliance:
        route: GET /ManagedDevice/withcompliance
        doc: Lists the devices with `compliance` filled in.
        marks: [read-only, repeatable]
        listing: {filter: guide, sort: successor, paging: successor}
        returns: list<ManagedDevice>
        statuses: {successor: [200]}
        tables: [122, 123]
        evidence: {path: guide, method: successor, returns: successor}

      get_compliance_report:
        route: GET /ManagedDevice/{refId}/firmware/compliancereport
        doc: Compares a device's firmware with its repository.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: FirmwareComplianceReport
        statuses: {successor: [200, 401, 403, 500]}
        tables: [124, 125]
        evidence: {path: successor, method: guide, returns: successor}
        note: Its tables may be those given for `list_firmware`, and the reverse.
        errata:
          - reason: The guide gives no response class.

      get_by_cert_name:
        route: GET /ManagedDevice/puppet/{certName}
        doc: Fetches the device that has a Puppet certificate.
        marks: [read-only, repeatable]
        path: {certName: string}
        returns: ManagedDevice
        statuses: {successor: [200, 404]}
        tables: [126, 127]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      update_by_cert_name:
        route: PUT /ManagedDevice/puppet/{certName}
        doc: Replaces the record of the device that has a Puppet certificate.
        marks: [repeatable]
        path: {certName: string}
        body: ManagedDevice
        statuses: {successor: [201, 400, 404]}
        meanings: {201: The record was replaced.}
        tables: [128, 129]
        evidence: guide

      get_with_compliance:
        route: GET /ManagedDevice/withcompliance/{refId}
        doc: Fetches a device with `compliance` filled in.
        marks: [read-only, repeatable]
        path: {refId: {type: string, id_of: managed_device}}
        returns: ManagedDevice
        tables: [130, 131]
        evidence: {path: earlier-guide, method: inferred, returns: inferred}
        note: >-
          Modelled on `list_with_compliance`, and placed by its position in the 8.2 guide. Tables 124 and 125
          would fit too.

      list_firmware:
        route: GET /ManagedDevice/{refId}/firmware
        doc: Lists the firmware versions that a device runs.
        marks: [read-only, repeatable]
        path: {refId: string}
        returns: list<FirmwareDeviceInventory>
        statuses: {successor: [200]}
        tables: [132, 133]
        evidence: successor
        note: These are the tables left over. The successor documents one item, as it often does for a list.

      cancel_scheduled_job:
        route: POST /ManagedDevice/cancelscheduledjob
        doc: Cancels a job that is scheduled for later, such as a firmware update.
        marks: [destructive]
        query:
          jobName: {type: string, required: true, doc: The job's name in the job history.}
        selects: [jobName]
        statuses: {successor: [200]}
        evidence: successor
