# yaml-language-server: $schema=../schema.json
format: 1

models:
  Deployment:
    doc: A template that was put onto hardware, and the state of that work.
    table: 344 # by its position
    evidence: guide
    property_evidence: successor
    id_property: id
    name_property: deploymentName
    summary: [id, deploymentName, status, deploymentHealthStatusType, createdBy, createdDate]
    errata:
      - printed: vDS
        reason: Recorded bodies have `vds`.
    properties:
      createdDate: {type: GregorianCalendar, evidence: guide}
      updatedBy: {type: string, evidence: guide}
      updatedDate: {type: GregorianCalendar, evidence: guide}
      firmwareRepository: {type: FirmwareRepository, evidence: guide}
      assignedUsers: {type: list<User>, evidence: guide}
      allUsersAllowed: {type: boolean, evidence: guide}
      teardown:
        type: boolean
        evidence: guide
        doc: "In an update: tears down the components that also have it set."
      templateValid: {type: boolean, evidence: guide}
      brownfield: {type: boolean, evidence: guide, doc: Whether it was set up outside ASM and adopted.}
      vds:
        type: boolean
        printed: vDS
        evidence: guide
        wire_evidence: successor
        doc: Whether it uses a vSphere distributed switch.
      deploymentHealthStatusType: {type: DeploymentHealthStatusType, evidence: guide}
      serviceTemplate:
        type: ServiceTemplate
        evidence: guide
        doc: The whole template, with its settings filled in.
      deploymentDevice: {type: list<DeploymentDevice>, evidence: guide}
      vms: {type: list<Vm>, evidence: guide}
      jobDetails:
        type: list<LogEntry>
        evidence: guide
        doc: The log of the work. Entries of level `error` explain a failure.
      retry: {type: boolean, evidence: guide, doc: "In an update: runs the deployment again."}
      updateServerFirmware:
        type: boolean
        evidence: guide
        doc: Whether deploying also reflashes the servers.
      individualTeardown: {type: boolean, evidence: guide}
      overallDeviceHealth: {type: DeviceHealth, evidence: guide}
      compliant: {type: boolean, evidence: guide}
      createdBy: {type: string, evidence: guide}
      status: {type: DeploymentStatusType, evidence: guide}
      id: {type: string, evidence: guide}
      owner: {type: string, evidence: guide}
      deploymentValid: ServiceTemplateValid
      scheduleDate: GregorianCalendar
      numberOfDeployments: integer
      useDefaultCatalog: boolean
      scaleUp: {type: boolean, also: [scaleup]}
      configurationChange: boolean
      deploymentScheduledDate: GregorianCalendar
      deploymentStartedDate: GregorianCalendar
      deploymentFinishedDate: GregorianCalendar
      teardownAfterCancel: boolean
      removeService: boolean
      licenseRepositoryId: string
      noOp: boolean
      firmwareInit: boolean
      disruptiveFirmware: boolean
      precalculatedDeviceHealth: DeviceHealth
      lifecycleMode: boolean
      lifecycleModeReasons: list<string>
      operationType: string
      operationStatus: string
      currentStepMessage: string
      customImage: string
      originalDeploymentId: string
      servicesDeployed: string
      deploymentValidationResponse: any
      preconfigureSVM: boolean
      preconfigureSVMAndUpdate: boolean
      operationData: string
      currentStepCount: string
      totalNumOfSteps: string
      currentBatchCount: string
      totalBatchCount: string
      jobId: string
      deploymentName: string
      deploymentDescription: string
      firmwareRepositoryId: string
      licenseRepository: any

  DeploymentDevice:
    doc: A device's part in a deployment.
    table: 304 # by its position
    evidence: guide
    properties:
      ipAddress: string
      statusMessage: string
      healthMessage: string
      brownfield: boolean
      componentId: string
      brownfieldStatus: BrownfieldStatus
      deviceHealth: DeviceHealth
      compliantState: CompliantState
      statusEndTime: {type: string, doc: Text such as `2024-01-31 08:00:00 +0000`.}
      statusStartTime: {type: string, doc: Text such as `2024-01-31 08:00:00 +0000`.}
      logDump: string
      status: DeploymentStatusType
      refType: string
      # Among the oldest in the successor, so probably in 8.3 too.
      refId: {type: string, evidence: successor}
      deviceType: {type: DeviceType, evidence: successor}
      serviceTag: {type: string, evidence: successor}
      # Added to the successor later.
      model: {type: string, evidence: successor}
      deviceState: {type: DeviceState, evidence: successor}
      deviceGroupName: {type: string, evidence: successor}
      currentIpAddress: {type: string, evidence: successor}
      puppetCertName: {type: string, evidence: successor}
      cloudLink: {type: boolean, evidence: successor}
      dasCache: {type: boolean, evidence: successor}

  Vm:
    doc: A virtual machine of a deployment.
    printed: VM
    table: 293 # by its position
    evidence: guide
    property_evidence: successor
    xml_root: VM
    properties:
      certificateName: string
      vmModel: string
      vmIpaddress: {type: string, name: vm_ip_address}
      vmManufacturer: string
      vmServiceTag: string

  LogEntry:
    doc: A line in the log of a deployment.
    printed: logEntry
    table: 297 # by its position
    evidence: guide
    complete: true
    xml_root: logEntry
    properties:
      componentId: {type: string, xml: {name: component_id}, wire_evidence: successor}
      executionId: {type: string, xml: {name: execution_id}, wire_evidence: successor}
      level: string
      timestamp: string
      message: string

enums:
  DeploymentStatusType:
    doc: How far a deployment, or one of its devices, has come.
    table: 244
    evidence: guide
    complete: true
    note: >-
      The successor's labels and wire values come in the same order, which pairs `Deployed` with `complete`.
    errata:
      - printed: Pending, In Progress, Deployed, Error, Cancelled, Firmware Updating
        reason: >-
          These are labels for people. The guide's own example and the successor's bodies have other
          spellings.
    values:
      pending: {printed: Pending, evidence: successor}
      IN_PROGRESS: {printed: In Progress, also: [in_progress]}
      complete: {printed: Deployed, evidence: successor}
      error: {printed: Error, evidence: successor}
      cancelled: {printed: Cancelled, evidence: successor}
      firmware_updating: {printed: Firmware Updating, evidence: successor}
      incomplete: {evidence: successor}
      lifecycle_mode: {evidence: successor}
      cancelling: {evidence: successor}
      post_deployment_software_updating: {evidence: successor}
      service_mode: {evidence: successor}

  DeploymentHealthStatusType:
    doc: The health of a deployment as a whole.
    table: 243
    evidence: guide
    complete: true
    values:
      green:
      yellow:
      red:
      cancelled: {evidence: successor}

  BrownfieldStatus:
    doc: Whether a device that was set up outside ASM can join a deployment, and if not, why.
    table: 240
    evidence: successor
    values:
      NEWLY_AVAILABLE:
      NOT_APPLICABLE:
      UNAVAILABLE_RELATED_SERVER_NOT_IN_INVENTORY:
      UNAVAILABLE_RELATED_SERVER_IN_EXISTING_SERVICE:
      UNAVAILABLE_RELATED_SERVER_NOT_MANAGED_OR_RESERVED:
      UNAVAILABLE_NOT_IN_INVENTORY:
      UNAVAILABLE_NOT_MANAGED_OR_RESERVED:
      UNAVAILABLE_IN_EXISTING_SERVICE:
      UNAVAILABLE_THIS_DEVICE_AND_RELATED_SERVER_NOT_IN_INVENTORY:
      UNAVAILABLE_THIS_DEVICE_AND_RELATED_SERVER_NOT_MANAGED_OR_RESERVED:
      UNAVAILABLE_THIS_DEVICE_NOT_MANAGED_OR_RESERVED_AND_RELATED_SERVER_NOT_IN_INVENTORY:
      UNAVAILABLE_THIS_DEVICE_NOT_MANAGED_OR_RESERVED_AND_RELATED_SERVER_IN_EXISTING_SERVICE:
      UNAVAILABLE_THIS_DEVICE_NOT_IN_INVENTORY_AND_RELATED_SERVER_NOT_MANAGED_OR_RESERVED:
      UNAVAILABLE_THIS_DEVICE_NOT_IN_INVENTORY_AND_RELATED_SERVER_IN_EXISTING_SERVICE:
      UNAVAILABLE_MISSING_OS_INVENTORY:
      UNAVAILABLE_TIMEOUT_OS_INVENTORY:
      AVAILABLE:
      CURRENTLY_DEPLOYED_IN_BROWNFIELD:
      UNAVAILABLE_REMOVED_FROM_SERVICE:
      LIFECYCLE_MODE:
      BAD_OR_MISSING_MGT_IP:
