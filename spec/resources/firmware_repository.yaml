# yaml-language-server: $schema=../schema.json
format: 1

resources:
  firmware_repository:
    doc: Catalogues of firmware that devices are compared with and updated from.

    operations:
      list:
        route: GET /FirmwareRepository
        doc: Lists the firmware repositories.
        marks: [read-only, repeatable]
        query:
          related: {type: boolean, evidence: successor, doc: Includes the objects that it refers to.}
          bundles: {type: boolean, evidence: guide, doc: Includes its software bundles.}
          components: {type: boolean, evidence: successor, doc: Includes its software components.}
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<FirmwareRepository>
        statuses: {guide: [200]}
        tables: [93, 94]
        evidence: {path: earlier-guide, method: successor, returns: successor}
        note: The guide's table ends with `bundles`, so 8.3 may lack `components`.

      create:
        route: POST /FirmwareRepository
        doc: >-
          Starts to copy a firmware catalogue from `sourceLocation`, logging in with `username` and
          `password`.
        body: FirmwareRepository
        returns: FirmwareRepository
        statuses: {successor: [201, 400]}
        tables: [95, 96]
        evidence: {path: guide, method: guide, body: successor, returns: inferred}
        errata:
          - printed: FirmwareInventory
            reason: >-
              That model is a single installed firmware item. Clients of the successor read a repository here.

      get:
        route: GET /FirmwareRepository/{id}
        doc: Fetches a firmware repository.
        marks: [read-only, repeatable, empty-if-missing]
        path: {id: string}
        query:
          related: {type: boolean, doc: Includes the objects that it refers to.}
          bundles: {type: boolean, doc: Includes its software bundles.}
          components: {type: boolean, doc: Includes its software components.}
        returns: FirmwareRepository
        statuses: {successor: [200, 400, 404]}
        tables: [97, 98]
        evidence: {path: guide, method: successor, returns: guide}

      update:
        route: PUT /FirmwareRepository/{id}
        doc: Replaces the settings of a firmware repository.
        marks: [repeatable]
        path: {id: string}
        body: FirmwareRepository
        returns: FirmwareRepository
        statuses: {guide: [200, 400, 404]}
        tables: [99, 100]
        evidence: {path: guide, method: successor, body: guide, returns: successor}
        errata:
          - printed: credential
            reason: The texts for 400 and 404 use this word where they mean a repository.

      test_connection:
        route: POST /FirmwareRepository/connection
        doc: Has the appliance try `sourceLocation` with `username` and `password`.
        marks: [repeatable]
        body: FirmwareRepository
        statuses: {successor: [201]}
        meanings: {201: The source answered.}
        tables: [101, 102]
        evidence: {path: guide, method: successor, body: successor, returns: successor}

      list_software_components:
        route: GET /FirmwareRepository/softwarecomponent
        doc: >-
          Lists the firmware and driver packages that match some hardware.
          It may return only the first page; `list_software_components_paged` reads them all.
        marks: [read-only, repeatable]
        query: &hardware
          operatingSystem: {type: string, evidence: successor}
          vendorId: {type: string, evidence: successor}
          deviceId: {type: string, evidence: successor}
          subDeviceId: {type: string, evidence: successor}
          componentId: {type: string, evidence: successor}
          subVendorId: {type: string, evidence: successor}
          systemId: {type: string, evidence: successor}
          type: {type: string, evidence: successor}
        listing: {filter: guide, sort: guide}
        returns: list<SoftwareComponent>
        statuses: {successor: [200]}
        tables: [103, 104]
        evidence: {path: guide, method: guide, returns: inferred}
        errata:
          - printed: "[ FirmwareRepository ]"
            reason: The entry repeats that of the repository list. The path points to SoftwareComponent.

      list_software_components_paged:
        route: GET /FirmwareRepository/softwarecomponent
        variant_of: list_software_components
        doc: Lists the firmware and driver packages that match some hardware, page by page.
        marks: [read-only, repeatable]
        query: *hardware
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<SoftwareComponent>
        statuses: {successor: [200]}
        evidence: {path: guide, method: guide, returns: inferred}

      get_software_bundle:
        route: GET /FirmwareRepository/softwarebundle/{id}
        doc: Fetches a bundle of firmware packages.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: SoftwareBundle
        statuses: {guide: [200, 400, 404]}
        tables: [105, 106]
        evidence: {path: earlier-guide, method: successor, returns: inferred}
        note: >-
          The type of the reply follows from the path. The successor documents a list of repositories, which
          looks like a copying slip.

      check_compliance:
        route: POST /FirmwareRepository/compliance
        doc: Checks the firmware of a device, and returns the device with `compliance` filled in.
        marks: [repeatable]
        body: ManagedDevice
        returns: ManagedDevice
        evidence: {path: earlier-guide, method: guide, body: guide, returns: guide}
        note: >-
          Not in Appendix A. The guide's firmware example makes this call but its path is lost; the contents
          of the 8.2 guide have this one.

      delete:
        route: DELETE /FirmwareRepository/{id}
        doc: Deletes a firmware repository.
        marks: [repeatable, destructive]
        path: {id: string}
        evidence: successor
        note: Not in Appendix A. Clients of the successor call it.

      allow_unsigned_file:
        route: PUT /FirmwareRepository/{id}/allowunsignedfile
        doc: >-
          Approves a catalogue that is not signed, which ends the state `needsApproval`.
          Approve only one whose source you trust, because devices are reflashed from it.
        path: {id: string}
        statuses: {successor: [200, 204]}
        evidence: successor

    waiters:
      wait_until_available:
        doc: Waits for a catalogue to be copied.
        poll: get
        after: [create, allow_unsigned_file]
        status: state
        success: [available]
        failure: [errors]
        needs_action:
          needsApproval: >-
            the catalogue is not signed; if you trust its source, approve it with `allow_unsigned_file`
            (`asm firmware-repository allow-unsigned-file`)
        settle_seconds: 30
        deadline_minutes: 120
        evidence: guide
