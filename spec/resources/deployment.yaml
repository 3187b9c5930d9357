# yaml-language-server: $schema=../schema.json
format: 1

resources:
  deployment:
    doc: Templates that were put onto hardware. The guide also calls them services.
    columns:
      filter:
        [name, createdBy, createdDate, updatedBy, updatedDate, expirationDate, deploymentDesc,
         marshalledTemplateData, health]
      sort:
        [name, createdBy, createdDate, updatedBy, updatedDate, expirationDate, deploymentDesc,
         marshalledTemplateData, health]
      properties:
        name: deploymentName
        deploymentDesc: deploymentDescription
        health: deploymentHealthStatusType
      evidence: successor

    operations:
      list:
        route: GET /Deployment
        doc: Lists the deployments.
        marks: [read-only, repeatable]
        query:
          full:
            type: boolean
            default: false
            evidence: guide
            doc: Includes each deployment's whole template, down to its settings.
          includeDevices: {type: boolean, evidence: successor}
          includeTemplate: {type: boolean, evidence: successor}
        listing: {filter: successor, sort: successor, paging: guide}
        returns: list<Deployment>
        statuses: {successor: [200]}
        tables: [40, 41]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      create:
        route: POST /Deployment
        doc: Starts to deploy a filled template onto hardware.
        marks: [destructive]
        body: Deployment
        returns: Deployment
        statuses: {successor: [201, 400, 409]}
        tables: [42, 43]
        evidence: {path: earlier-guide, method: successor, body: successor, returns: successor}

      get:
        route: GET /Deployment/{id}
        doc: Fetches a deployment with its current status.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: Deployment
        statuses: {successor: [200, 404]}
        tables: [44, 45]
        evidence: guide

      update:
        route: PUT /Deployment/{id}
        doc: Starts to apply a change to a deployment, such as a retry, a scale-up or a teardown.
        marks: [destructive]
        effects:
          - when: {teardown: true, individualTeardown: true}
            doc: >-
              That this takes down only the marked components is deduced from the names of the flags. An appliance
              that ignores `individualTeardown` may tear down the whole deployment.
            evidence: inferred
          - kinds: [asm-8.3]
            when: {teardown: true}
            doc: That this is a teardown is deduced from the guide's models. The guide's own steps are not known.
            evidence: inferred
          - kinds: [powerflex-4, powerflex-5]
            when: {teardown: true}
            doc: >-
              That this is a teardown is only deduced: Dell's documents list `teardown` and do not describe it.
              Check afterwards that the cluster has stopped.
            evidence: inferred
          - when: {teardown: true}
            doc: >-
              That this is a teardown is only deduced, from the models of ASM 8.3. Check afterwards that the devices
              were freed.
            evidence: inferred
          - when: {retry: true, scaleUp: false}
            doc: That this runs the deployment again is deduced from the name of `retry`. Which servers it reinstalls is unknown.
            evidence: inferred
        path: {id: string}
        body: Deployment
        returns: Deployment
        statuses: {successor: [200, 204, 400, 404]}
        tables: [46, 47]
        evidence: {path: earlier-guide, method: successor, body: guide, returns: successor}

      delete:
        route: DELETE /Deployment/{id}
        doc: >-
          Deletes the appliance's record of a deployment. This is not a teardown.
          To take down what was deployed, send an update with `teardown` set.
        marks: [repeatable, destructive]
        effects:
          - kinds: [powerflex-4]
            doc: The cluster stays running on its servers, and the appliance no longer manages it as a deployment.
            keeps: [managed_device]
            evidence: successor
          - kinds: [powerflex-5]
            doc: The cluster is taken to stay running on its servers, as it does on version 4.
            keeps: [managed_device]
            evidence: inferred
          - doc: >-
              The servers and what was deployed on them may stay running. They do on PowerFlex Manager 4, and for
              earlier products this is unknown.
            evidence: inferred
        path: {id: string}
        query:
          serversInInventory: {type: string, evidence: successor, doc: "`keep` or `remove`."}
          serversManagedState: {type: string, evidence: successor, doc: "`managed` or `unmanaged`."}
        statuses: {successor: [204, 500]}
        tables: [48, 49]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      remove_users:
        route: DELETE /Deployment/users
        doc: Ends some users' access to every deployment.
        marks: [repeatable, destructive]
        query:
          userId: list<string>
        selects: [userId]
        statuses: {guide: [204, 500]}
        tables: [50, 51]
        evidence: guide

      export_csv:
        route: GET /Deployment/export/csv
        doc: Downloads a CSV table of the deployments.
        marks: [read-only, repeatable]
        returns: bytes
        media_type: text/csv
        statuses: {guide: [401, 403, 500], successor: [200]}
        tables: [52]
        evidence: {path: earlier-guide, method: successor, returns: successor}
        errata:
          - reason: The guide lists no success status, and its text for 500 belongs to the user log.

      define_service:
        route: POST /Deployment/defineService
        doc: Proposes a deployment for infrastructure that was set up outside ASM (brownfield).
        body: Deployment
        returns: Deployment
        tables: [53, 54]
        evidence: {path: guide, method: guide, body: inferred, returns: guide}
        note: The parameter table is lost. Related calls of the successor send a Deployment.

      define_service_diff:
        route: POST /Deployment/defineServiceDiff
        doc: Compares a brownfield deployment with the infrastructure as it is now.
        query:
          serviceId: {type: string, evidence: guide}
        returns: Deployment
        statuses: {guide: [201, 400]}
        meanings: {400: No brownfield deployment has this id.}
        tables: [55, 56]
        evidence: {path: earlier-guide, method: guide, returns: guide}
        errata:
          - printed: ServiceTemplate
            reason: The text for 201 names this model, but the response class is Deployment.

      list_by_network:
        route: GET /Deployment/network/{networkId}
        doc: Lists the deployments attached to a network.
        marks: [read-only, repeatable]
        path: {networkId: {type: string, id_of: network}}
        returns: list<Deployment>
        statuses: {guide: [200, 404]}
        tables: [57, 58]
        evidence: successor
        note: Matched to the guide's tables by statuses that the successor has too.

      list_by_device:
        route: GET /Deployment/device/{deviceId}
        doc: Lists the deployments that a device is part of.
        marks: [read-only, repeatable]
        path: {deviceId: {type: string, id_of: managed_device}}
        returns: list<Deployment>
        statuses: {successor: [200, 404]}
        tables: [59, 60]
        evidence: guide

      match_servers:
        route: POST /Deployment/filter/{numOfDeployments}
        doc: Works out which servers would suit a template, and why the others would not.
        marks: [read-only, repeatable]
        path:
          numOfDeployments: {type: integer, doc: How many copies of the template to find servers for.}
        query:
          unique:
            type: boolean
            default: true
            evidence: guide
            doc: Whether a server may fill only one component of a deployment.
        body: ServiceTemplate
        returns: DeploymentFilterResponse
        statuses: {successor: [200, 400, 500]}
        tables: [61, 62]
        evidence: {path: earlier-guide, method: successor, body: guide, returns: successor}
        errata:
          - reason: The guide shows `numOfDeployments` as optional, but it is part of the path.

      migrate:
        route: PUT /Deployment/migrate/{serviceId}/{serverId}
        doc: Moves one of a deployment's servers onto other hardware.
        marks: [destructive]
        path:
          serviceId: {type: string, id_of: deployment}
          serverId:
            type: string
            doc: The id of the server's component in the template, not that of a device.
        returns: Deployment
        statuses: {guide: [200, 404]}
        tables: [63, 64]
        evidence: {path: earlier-guide, method: inferred, returns: inferred}
        note: The guide does not show the method, which could also be POST.

      get_compliance_report:
        route: GET /Deployment/{id}/firmware/compliancereport
        doc: Compares the firmware of every device in a deployment with its repository.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: list<FirmwareComplianceReport>
        statuses: {successor: [200, 401, 403, 500]}
        tables: [65, 66]
        evidence: {path: guide, method: successor, returns: successor}

      migrate_server:
        route: PUT /Deployment/migrateServer/{serviceId}/{componentId}
        doc: Moves a server component onto other hardware. How it differs from `migrate` is unknown.
        marks: [destructive]
        path: {serviceId: {type: string, id_of: deployment}, componentId: string}
        returns: Deployment
        tables: [67, 68]
        evidence: {path: earlier-guide, method: inferred, returns: guide}
        note: The guide does not show the method, which could also be POST.

      get_server_networking:
        route: GET /Deployment/serverNetworking/{serviceId}/{serverId}
        doc: Fetches a deployed server's ports and the switches that they lead to.
        marks: [read-only, repeatable]
        path: {serviceId: string, serverId: string}
        returns: ServerNetworkObjects
        statuses: {successor: [200, 401, 403, 500]}
        tables: [69, 70]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      validate:
        route: POST /Deployment/validate
        doc: >-
          Checks a deployment as `create` would, and deploys nothing.
          Read the reply even if the call succeeds, since it may report a problem.
        marks: [read-only, repeatable]
        body: Deployment
        returns: any
        statuses: {successor: [200], inferred: [400]}
        meanings: {200: The reply is a summary of the check.}
        evidence: successor
        note: >-
          The shape of the summary is unknown, and so is whether it can report a problem. A deployment that is not
          valid is expected to be refused with 400.

      cancel:
        route: POST /Deployment/{id}/cancel
        doc: Starts to cancel a deployment's running job, which may leave its devices partly configured.
        marks: [destructive]
        path: {id: string}
        body: Deployment
        statuses: {successor: [204, 400, 404]}
        evidence: successor

      list_summaries:
        route: GET /Deployment/summaries
        doc: Lists a summary of each deployment.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: successor, paging: successor}
        returns: list<any>
        statuses: {successor: [200]}
        evidence: successor
        note: The shape of a summary is unknown. The columns are taken to be those of `list`.

    waiters:
      wait_until_deployed:
        doc: Waits for a deployment, or a change to it, to finish.
        poll: get
        after: [create, update, migrate, migrate_server]
        id_from: {migrate: serviceId, migrate_server: serviceId}
        status: status
        success: [complete]
        running: [pending, IN_PROGRESS, firmware_updating, post_deployment_software_updating, cancelling]
        failure: [error, cancelled, incomplete]
        reason: {text: message, list: jobDetails, where: {level: error}}
        parts:
          list: deploymentDevice
          status: status
          failure: [error]
          names: [serviceTag, ipAddress]
          reason: statusMessage
        settle_seconds: 60
        deadline_minutes: 240
        evidence: successor

      wait_until_removed:
        doc: Waits for a deleted or torn-down deployment to disappear.
        poll: get
        after: [delete]
        after_if:
          # With `individualTeardown` only some components go, and the deployment stays.
          update: {teardown: true, individualTeardown: false}
        status: status
        gone: true
        running: [pending, IN_PROGRESS, firmware_updating, post_deployment_software_updating, cancelling]
        failure: [error]
        reason: {text: message, list: jobDetails, where: {level: error}}
        parts:
          list: deploymentDevice
          status: status
          failure: [error]
          names: [serviceTag, ipAddress]
          reason: statusMessage
        settle_seconds: 60
        deadline_minutes: 120
        evidence: inferred
        note: The 8.2 integration for vRO waits like this. A failed removal is taken to end in `error`.

      wait_until_cancelled:
        doc: Waits for a deployment's job to be cancelled. It fails if the job ends in any other way.
        poll: get
        after: [cancel]
        status: status
        success: [cancelled]
        # The job that is being cancelled is left out, so that it is not taken for an earlier cancellation.
        running: [cancelling]
        failure: [error, complete, incomplete]
        reason: {text: message, list: jobDetails, where: {level: error}}
        settle_seconds: 60
        deadline_minutes: 60
        evidence: inferred
        note: The successor lists the statuses `cancelling` and `cancelled`. A cancellation is taken to pass through them.
