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
    properties:
      createdDate: {type: GregorianCalendar, evidence: guide}
      updatedBy: {type: string, evidence: guide}
      updatedDate: {type: GregorianCalendar, evidence: guide}
      firmwareRepository: {type: FirmwareRepository, evidence: guide}
      draft: {type: boolean, evidence: guide, doc: Whether it is still unpublished.}
      templateName: {type: string, evidence: guide}
      templateDescription: {type: string, evidence: guide}
      wizardPageNumber: {type: integer, evidence: guide, note: The guide's type for it is lost.}
      attachments: {type: list<string>, evidence: guide}
      id: {type: string, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      components: list<ServiceTemplateComponent>
      category: string
      createdBy: string
      templateVersion: string
      templateValid: ServiceTemplateValid
      templateLocked: boolean
      lastDeployedDate: GregorianCalendar
      allUsersAllowed: boolean
      assignedUsers: list<User>
      manageFirmware: boolean
      # Added to the successor later.
      templateType: string
      originalTemplateId: string
      inConfiguration: boolean
      useDefaultCatalog: boolean
      licenseRepository: any
      configuration: any
      serverCount: integer
      storageCount: integer
      clusterCount: integer
      serviceCount: integer
      switchCount: integer
      vmCount: integer
      sdnasCount: integer
      brownfieldTemplateType: string
      networks: list<Network>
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
    properties:
      helpText: string
      componentValid: ServiceTemplateValid
      cloned: boolean
      subType: ServiceTemplateComponentSubType
      puppetCertName: string
      associatedComponents: {type: map<map<string>>, note: The guide's type for it is lost.}
      clonedFromId: string
      relatedComponents:
        type: map<string>
        doc: The names of related components, by their ids.
        note: The guide's type for it is lost.
      ip: {type: string, printed: iP, wire_evidence: successor}
      serialNumber: string
      configFile: string
      name: string
      resources: {type: list<ServiceTemplateCategory>, doc: "Its settings, in groups."}
      id: string
      type: {type: ServiceTemplateComponentType, evidence: successor}
      componentID: {type: string, evidence: successor}
      asmGUID: {type: string, evidence: successor}
      teardown: {type: boolean, evidence: successor}
      brownfield: {type: boolean, evidence: successor}
      manageFirmware: {type: boolean, evidence: successor}
      refId: {type: string, evidence: successor}
      identifier: {type: string, evidence: successor}
      instances: {type: integer, evidence: successor}
      managementIpAddress: {type: string, evidence: successor}
      osPuppetCertName: {type: string, evidence: successor}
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
