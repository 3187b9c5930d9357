# yaml-language-server: $schema=../schema.json
format: 1

resources:
  service_template:
    doc: "Blueprints for deployments: components and their settings."
    site_section: templates
    columns:
      filter: [name, draft, createdBy, updatedBy, createdDate, updatedDate]
      sort: [name, createdBy, createdDate, updatedBy, updatedDate]
      properties: {name: templateName}
      evidence: successor

    operations:
      list:
        route: GET /ServiceTemplate
        doc: Lists the templates.
        marks: [read-only, repeatable]
        query:
          full: {type: boolean, evidence: successor, doc: Includes each template's components and settings.}
          includeAttachments: {type: boolean, evidence: successor}
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<ServiceTemplate>
        statuses: {successor: [200]}
        tables: [185, 186]
        evidence: guide

      create:
        route: POST /ServiceTemplate
        doc: Adds a template.
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [201, 400, 409]}
        tables: [187, 188]
        evidence: {path: successor, method: successor, body: guide, returns: guide}

      get:
        route: GET /ServiceTemplate/{id}
        doc: Fetches a template.
        marks: [read-only, repeatable, empty-if-missing]
        path: {id: string}
        query:
          forDeployment: {type: boolean, doc: Returns it in the form to fill in and deploy.}
          includeBrownfieldVmMangers:
            type: boolean
            name: include_brownfield_vm_managers
            doc: Offers brownfield VM managers besides discovered ones. The name is misspelt on the wire.
        returns: ServiceTemplate
        statuses: {guide: [200, 404]}
        tables: [189, 190]
        evidence: successor

      update:
        route: PUT /ServiceTemplate/{id}
        doc: Replaces a template. Clearing `draft` probably publishes it.
        marks: [repeatable]
        path: {id: string}
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [204, 400, 404], inferred: [200]}
        tables: [191, 192]
        evidence: {path: guide, method: guide, body: successor, returns: guide}
        note: A 204 cannot carry the documented reply, so 200 is expected too.

      delete:
        route: DELETE /ServiceTemplate/{id}
        doc: Deletes a template.
        marks: [repeatable, destructive]
        path: {id: string}
        statuses: {guide: [204, 500]}
        tables: [193, 194]
        evidence: guide

      remove_users:
        route: DELETE /ServiceTemplate/users
        doc: Ends some users' access to every template.
        marks: [repeatable, destructive]
        query:
          userId: {type: list<string>, evidence: guide}
        selects: [userId]
        statuses: {guide: [204, 500]}
        tables: [195, 196]
        evidence: successor

      upload:
        route: POST /ServiceTemplate/upload
        doc: Adds a template from an exported file.
        body: ServiceTemplateUploadRequest
        returns: ServiceTemplate
        statuses: {successor: [201, 400]}
        tables: [197, 198]
        evidence: {path: guide, method: guide, body: inferred, returns: guide}
        note: The parameter table is lost. Appendix B has a model named for this call.

      export:
        route: POST /ServiceTemplate/export
        doc: >-
          Encrypts a template for another appliance to upload.
          PowerFlex Manager 4.x and 5.0 need `export_file` instead.
        marks: [repeatable]
        query:
          encPassword:
            type: secret
            evidence: guide
            doc: The password to encrypt with. It travels in the URL.
          useEncPwdFromBackup:
            type: boolean
            evidence: guide
            doc: Encrypts with the password of the appliance's backups instead.
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [200]}
        tables: [199, 200]
        evidence: {path: successor, method: guide, body: guide, returns: guide}

      export_file:
        route: POST /ServiceTemplate/export
        variant_of: export
        doc: Downloads a template, encrypted for another appliance to upload, from PowerFlex Manager 4.x or 5.0.
        marks: [repeatable, empty-if-missing]
        body: ServiceTemplateExportRequest
        returns: bytes
        media_type: application/octet-stream
        statuses: {successor: [200]}
        evidence: successor
        note: The reply is documented as text for one version and as a file for the other.

      copy:
        route: POST /ServiceTemplate/{id}/copy
        doc: Adds a copy of a template, with the name and settings of the body.
        path: {id: string}
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [201, 400, 409]}
        tables: [201, 202]
        evidence: {path: successor, method: successor, body: guide, returns: successor}

      export_csv:
        route: GET /ServiceTemplate/export/csv
        doc: Downloads a CSV table of the templates.
        marks: [read-only, repeatable]
        returns: bytes
        media_type: text/csv
        statuses: {successor: [200, 400, 401, 403, 500]}
        tables: [203]
        evidence: successor

      import_config:
        route: GET /ServiceTemplate/uploadConfig
        doc: Builds a template from a configuration file that is already on the appliance.
        query:
          configPath: {type: string, evidence: guide}
        returns: ServiceTemplate
        statuses: {successor: [200]}
        tables: [204, 205]
        evidence: {path: successor, method: guide, returns: guide}
        note: Although a GET, it may store the template or consume the file, so it has no marks.

      clone_template:
        route: POST /ServiceTemplate/cloneTemplate
        doc: Adds a template modelled on the body.
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {guide: [201, 400, 409]}
        tables: [206, 207]
        evidence: successor
        note: Matched to the guide's tables by statuses that the successor has too.

      update_parameters:
        route: POST /ServiceTemplate/updateParameters
        doc: Brings a template's settings up to date.
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [200]}
        tables: [208, 209]
        evidence: {path: guide, method: guide, body: successor, returns: guide}
        errata:
          - reason: The guide repeats the description of `create` here, which the path contradicts.

      get_for_device:
        route: GET /ServiceTemplate/device/{deviceId}
        doc: Fetches a template that suits a device.
        marks: [read-only, repeatable]
        path: {deviceId: {type: string, id_of: managed_device}}
        returns: ServiceTemplate
        statuses: {successor: [200, 404]}
        tables: [210, 211]
        evidence: {path: successor, method: successor, returns: guide}

      map_to_physical_resources:
        route: POST /ServiceTemplate/{id}/mapToPhysicalResources
        doc: Picks hardware for a template's components.
        path: {id: string}
        returns: ServiceTemplate
        statuses: {guide: [409], successor: [201, 400]}
        tables: [212, 213]
        evidence: successor
        note: Matched to the guide's tables by its text for 409.

      update_components_for_service:
        route: PUT /ServiceTemplate/components/service/{serviceId}
        doc: Revises a template to agree with the related components of a deployment.
        path: {serviceId: {type: string, id_of: deployment}}
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [200, 404]}
        tables: [214, 215]
        evidence: {path: guide, method: guide, body: successor, returns: guide}

      update_components_for_template:
        route: PUT /ServiceTemplate/components/template/{templateId}
        doc: Revises a template to agree with the related components of a stored one.
        path: {templateId: {type: string, id_of: service_template}}
        body: ServiceTemplate
        returns: ServiceTemplate
        statuses: {successor: [200, 404]}
        tables: [216, 217]
        evidence: {path: successor, method: successor, body: guide, returns: successor}

      get_components_for_service:
        route: GET /ServiceTemplate/service/{serviceId}/{componentType}
        doc: Fetches the default template, cut down to the components of one type that suit a deployment.
        marks: [read-only, repeatable]
        path: {serviceId: string, componentType: string}
        returns: ServiceTemplate
        statuses: {successor: [200, 404]}
        tables: [218, 219]
        evidence: successor
        note: Lost from the guide, and placed beside `get_components_for_template`, which it mirrors.

      get_components_for_template:
        route: GET /ServiceTemplate/template/{templateId}/{componentType}
        doc: Fetches the default template, cut down to the components of one type that suit a stored template.
        marks: [read-only, repeatable]
        path: {templateId: string, componentType: string}
        returns: ServiceTemplate
        statuses: {successor: [200, 404]}
        tables: [220, 221]
        evidence: guide
