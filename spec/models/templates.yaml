# yaml-language-server: $schema=../schema.json
format: 1

models:
  ServiceTemplate:
    doc: A blueprint for deployments.
    table: 343 # by its position
    evidence: guide
    property_evidence: successor
    id_property: id
    name_property: templateName
    summary: [id, templateName, category, draft, createdBy, updatedDate]
    site:
      assigned:
        [id, originalTemplateId, createdBy, createdDate, updatedBy, updatedDate, lastDeployedDate, templateVersion,
         templateValid, templateLocked, inConfiguration, wizardPageNumber, attachments, networks, serverCount,
         storageCount, clusterCount, serviceCount, switchCount, vmCount, sdnasCount, blockServiceOperationsMap]
      references: {firmwareRepository: firmware_repository, assignedUsers: user}
      read_only: {templateLocked: true} # inferred to mark the samples that come with an appliance
      used_by: [deployment]
    properties:
      createdDate: {type: GregorianCalendar, evidence: guide}
      updatedBy: {type: string, evidence: guide, doc: The user name of the account that last changed it.}
      updatedDate: {type: GregorianCalendar, evidence: guide}
      firmwareRepository:
        type: FirmwareRepository
        evidence: guide
        doc: The catalogue that goes with `manageFirmware`. Only its id and name are filled in.
      draft: {type: boolean, evidence: guide, doc: Whether it is still unpublished.}
      templateName:
        type: string
        evidence: guide
        doc: The name that people know it by. It must be unique. Lists filter and sort on it as `name`.
      templateDescription: {type: string, essential: true, evidence: guide}
      wizardPageNumber: {type: integer, evidence: guide, note: The guide's type for it is lost.}
      attachments: {type: list<string>, evidence: guide}
      id:
        type: string
        evidence: guide
        doc: The id that the calls on a template take. The copy inside a deployment has an id of its own.
      # Among the oldest in the successor, so probably in 8.3 too.
      components:
        type: list<ServiceTemplateComponent>
        essential: true
        doc: The servers, clusters and other parts to deploy. A list of templates has them only with `full`.
      category: {type: string, doc: "A label that groups templates, such as `Software Only`."}
      createdBy: {type: string, doc: The user name of the account that added it.}
      templateVersion:
        type: string
        doc: Follows the appliance's release, such as `4.5.0.0` on PowerFlex Manager 4.5.
      templateValid:
        type: ServiceTemplateValid
        doc: The outcome of validating it, with a message for each problem.
      templateLocked: boolean
      lastDeployedDate: {type: GregorianCalendar, doc: When a deployment was last made from it.}
      allUsersAllowed:
        type: boolean
        doc: Whether access is open to all users, and not only to `assignedUsers`.
      assignedUsers: {type: list<User>, doc: The users who have been given access to it.}
      manageFirmware: boolean
      # Added to the successor later.
      templateType: {type: string, doc: "The product line, such as `VxRack FLEX`."}
      originalTemplateId:
        type: string
        doc: "In a deployment's copy: the id of the template that was deployed."
      inConfiguration: boolean
      useDefaultCatalog:
        type: boolean
        doc: Whether the appliance's default firmware catalogue applies, in place of `firmwareRepository`.
      licenseRepository: any
      configuration: any
      serverCount:
        type: integer
        doc: How many servers it deploys. A component counts as many times as its `instances`.
      storageCount: integer
      clusterCount: {type: integer, doc: How many clusters it has. A `SCALEIO` component counts as one.}
      serviceCount: integer
      switchCount: integer
      vmCount: integer
      sdnasCount: integer
      brownfieldTemplateType: string
      networks: {type: list<Network>, doc: "The networks that its components' settings refer to, in full."}
      blockServiceOperationsMap: any
      hideTemplateActive: boolean

  ServiceTemplateComponent:
    doc: A server, volume, cluster, virtual machine or application in a template.
    table: 341 # by its position
    evidence: successor
    property_evidence: guide
    xml_root: component
    errata:
      - printed: iP
        reason: Recorded bodies have `ip`.
      - printed: Map
        reason: The guide drops the type arguments of both maps. They are taken from recorded bodies.
    site:
      assigned: [componentValid, changed]
      references: {asmGUID: managed_device}
      match_by: [id, name]
    properties:
      helpText: string
      componentValid:
        type: ServiceTemplateValid
        doc: The outcome of validating it, with a message for each problem.
      cloned: {type: boolean, doc: Whether it is a copy of the component that `clonedFromId` names.}
      subType: ServiceTemplateComponentSubType
      puppetCertName: {type: string, doc: The name by which Puppet knows its device. Null until it is deployed.}
      associatedComponents: {type: map<map<string>>, note: The guide's type for it is lost.}
      clonedFromId: {type: string, doc: The `id` of the component that it was copied from.}
      relatedComponents:
        type: map<string>
        doc: The names of related components, by their ids.
        note: The guide's type for it is lost.
      ip: {type: string, printed: iP, wire_evidence: successor}
      serialNumber: string
      configFile: string
      name: {type: string, doc: "The name that people see. After deployment, a server has its host name here."}
      resources: {type: list<ServiceTemplateCategory>, doc: "Its settings, in groups."}
      id:
        type: string
        doc: Identifies it within its template. `relatedComponents` and a deployment's devices refer to it.
      type: {type: ServiceTemplateComponentType, evidence: successor}
      componentID:
        type: string
        evidence: successor
        doc: The kind of component, such as `component-scaleio-gateway-1`. Unlike `id`, it is not unique.
      asmGUID:
        type: string
        evidence: successor
        doc: The `refId` of the device that fills it. Null until it is deployed.
      teardown:
        type: boolean
        evidence: successor
        trigger: true
        doc: "In an update of a deployment that has `teardown` set: removes this component. This is inferred."
      brownfield: {type: boolean, evidence: successor, doc: Whether it was set up outside ASM and adopted.}
      manageFirmware: {type: boolean, evidence: successor}
      refId: {type: string, evidence: successor}
      identifier:
        type: string
        evidence: successor
        doc: On a deployed PowerFlex server, the same value as its `scaleio_sds_guid` setting.
      instances:
        type: integer
        evidence: successor
        doc: How many servers it stands for. A deployment has one component for each, with 1 here.
      managementIpAddress:
        type: string
        evidence: successor
        doc: The address at which the appliance manages its device. Null until it is deployed.
      osPuppetCertName:
        type: string
        evidence: successor
        doc: The name by which Puppet knows a server's operating system. Null until it is deployed.
      clonedFromAsmGuid: {type: string, evidence: successor}
      changed: {type: boolean, evidence: successor}

  ServiceTemplateValid:
    doc: The outcome of validating a template, a component or a deployment.
    table: 315 # by its position
    evidence: guide
    property_evidence: successor
    properties:
      valid: boolean
      messages: list<AsmDetailedMessage>

  ServiceTemplateList:
    doc: One page of templates.
    evidence: successor
    properties:
      serviceTemplate: {type: list<ServiceTemplate>, doc: The templates on this page., xml: {name: ServiceTemplate}}
      paging: Paging

  ServiceTemplateExportRequest:
    doc: A template to export, and how to encrypt it.
    evidence: successor
    new: [serviceTemplate]
    properties:
      encryptionPassword: {type: secret, doc: The password to encrypt with.}
      useEncPwdFromBackup: {type: boolean, doc: Encrypts with the password of the appliance's backups instead.}
      serviceTemplate: {type: ServiceTemplate, doc: The template to export.}

  ServiceTemplateUploadRequest:
    doc: An exported template, and how to add it.
    table: 288
    evidence: guide
    property_evidence: successor
    note: These properties come from version 5.0 of the successor, so 8.3 may differ a good deal.
    properties:
      encryptionPassword: secret
      useEncPwdFromBackup: boolean
      templateName: string
      category: string
      createCategory: boolean
      description: string
      allStandardOperatorUsers: boolean
      assignedUsers: list<string>
      manageFirmware: boolean
      useDefaultCatalog: boolean
      firmwarePackageId: string
      managePermissions: boolean
      content: string
      fileData: list<string>

enums:
  ServiceTemplateComponentType:
    doc: What a component is.
    table: 263 # by its position
    evidence: successor
    values:
      CONFIGURATION:
      TOR:
      STORAGE: {evidence: earlier-guide}
      SERVER: {evidence: earlier-guide}
      CLUSTER: {evidence: earlier-guide}
      VIRTUALMACHINE: {name: VirtualMachine, evidence: earlier-guide}
      SERVICE: {evidence: earlier-guide}
      SCALEIO: {name: ScaleIo}
      TEST:
      CLOUDLINK: {name: CloudLink}
      SDNAS:

  ServiceTemplateComponentSubType:
    doc: A finer kind of component. Many have none.
    table: 262 # by its position
    evidence: successor
    values:
      CLASS:
      TYPE:
      HYPERVISOR:
      HYPERCONVERGED:
      COMPUTEONLY: {name: ComputeOnly}
      STORAGEONLY: {name: StorageOnly}
      POWERFLEXFILE: {name: PowerFlexFile}
      K8NODE: {name: K8Node}
