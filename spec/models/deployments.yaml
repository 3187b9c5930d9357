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
      updatedBy:
        type: string
        evidence: guide
        doc: The user name behind the last change, or `system` if the appliance made it.
      updatedDate:
        type: GregorianCalendar
        evidence: guide
        doc: When a user or the appliance last changed it.
      firmwareRepository:
        type: FirmwareRepository
        evidence: guide
        doc: The catalogue that `firmwareRepositoryId` names. Only its id and name are filled in.
      assignedUsers: {type: list<User>, evidence: guide, doc: The users who have been given access to it.}
      allUsersAllowed:
        type: boolean
        evidence: guide
        doc: Whether access is open to all users, and not only to `assignedUsers`.
      teardown:
        type: boolean
        evidence: guide
        trigger: true
        doc: "In an update: tears down the components that also have it set."
      templateValid:
        type: boolean
        evidence: guide
        doc: Whether its template passed validation. On a template, the property of this name is an object.
      brownfield: {type: boolean, evidence: guide, doc: Whether it was set up outside ASM and adopted.}
      vds:
        type: boolean
        printed: vDS
        evidence: guide
        wire_evidence: successor
        doc: Whether it uses a vSphere distributed switch.
      deploymentHealthStatusType:
        type: DeploymentHealthStatusType
        volatile: true
        evidence: guide
        doc: Its health as a colour. Lists filter and sort on it as `health`.
      serviceTemplate:
        type: ServiceTemplate
        essential: true
        evidence: guide
        doc: The whole template, with its settings filled in.
      deploymentDevice:
        type: list<DeploymentDevice>
        evidence: guide
        doc: The devices that it uses, each with its component and its own status.
      vms: {type: list<Vm>, evidence: guide}
      jobDetails:
        type: list<LogEntry>
        evidence: guide
        doc: The log of the work. Entries of level `error` explain a failure.
      retry: {type: boolean, evidence: guide, trigger: true, doc: "In an update: runs the deployment again."}
      updateServerFirmware:
        type: boolean
        essential: true
        evidence: guide
        doc: Whether deploying also reflashes the servers.
      individualTeardown:
        type: boolean
        evidence: guide
        doc: >-
          With `teardown`: only the marked components are removed, and the deployment stays. This is inferred.
      overallDeviceHealth: {type: DeviceHealth, volatile: true, evidence: guide}
      compliant: {type: boolean, evidence: guide, doc: Whether its devices' firmware matches its catalogue.}
      createdBy: {type: string, evidence: guide, doc: The user name of the account that deployed it.}
      status:
        type: DeploymentStatusType
        evidence: guide
        doc: How far its latest job has come. Poll it to learn when the job ends.
      id: {type: string, evidence: guide, doc: The id that the calls on a deployment take.}
      owner:
        type: string
        evidence: guide
        doc: A user name. In the recorded deployment it is the same as `createdBy`.
      deploymentValid:
        type: ServiceTemplateValid
        doc: The outcome of validating it, with a message for each problem.
      scheduleDate: {type: GregorianCalendar, doc: "In a request: when to start, if not at once."}
      numberOfDeployments:
        type: integer
        doc: "In a request: how many copies of the template to deploy. The recorded reply has 0."
      useDefaultCatalog:
        type: boolean
        doc: Whether the appliance's default firmware catalogue applies, in place of `firmwareRepositoryId`.
      scaleUp:
        type: boolean
        also: [scaleup]
        trigger: true
        doc: "In an update, with `retry`: the template has new components to deploy."
      configurationChange: boolean
      deploymentScheduledDate: GregorianCalendar
      deploymentStartedDate:
        type: GregorianCalendar
        doc: When the work on the devices began, which is after `createdDate`.
      deploymentFinishedDate:
        type: GregorianCalendar
        doc: It can be null although `status` is `complete`, so do not poll it.
      teardownAfterCancel: {type: boolean, trigger: true, note: That it makes the appliance act is inferred from its name.}
      removeService: {type: boolean, trigger: true, note: That it makes the appliance act is inferred from its name.}
      licenseRepositoryId: string
      noOp: boolean
      firmwareInit: boolean
      disruptiveFirmware: boolean
      precalculatedDeviceHealth: {type: DeviceHealth, volatile: true}
      lifecycleMode: boolean
      lifecycleModeReasons: list<string>
      operationType: string
      operationStatus: string
      currentStepMessage: string
      customImage:
        type: string
        doc: >-
          An operating system image, such as `os_sles`. In the recorded deployment it is the servers'
          `razor_image` setting.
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
      deploymentName:
        type: string
        doc: The name that people know it by. It must be unique. Lists filter and sort on it as `name`.
      deploymentDescription: {type: string, essential: true, doc: Free text. Lists filter and sort on it as `deploymentDesc`.}
      firmwareRepositoryId:
        type: string
        essential: true
        doc: The catalogue that its devices' firmware is compared with. The alternative is `useDefaultCatalog`.
      licenseRepository: any

  DeploymentDevice:
    doc: A device's part in a deployment.
    table: 304 # by its position
    evidence: guide
    properties:
      ipAddress: {type: string, doc: The address at which the appliance manages the device.}
      statusMessage: {type: string, doc: A sentence about the last step on this device.}
      healthMessage: {type: string, volatile: true}
      brownfield: {type: boolean, doc: Whether the device was set up outside ASM and adopted.}
      componentId: {type: string, doc: The `id` of the template component that this device fills.}
      brownfieldStatus:
        type: BrownfieldStatus
        doc: Whether the device can be adopted, and if not, why. `NOT_APPLICABLE` in an ordinary deployment.
      deviceHealth: {type: DeviceHealth, volatile: true}
      compliantState: {type: CompliantState, doc: How its firmware compares with the deployment's catalogue.}
      statusEndTime: {type: string, doc: Text such as `2024-01-31 08:00:00 +0000`.}
      statusStartTime: {type: string, doc: Text such as `2024-01-31 08:00:00 +0000`.}
      logDump: string
      status: {type: DeploymentStatusType, doc: How far the deployment has come on this device.}
      refType: {type: string, doc: "The broad kind of device, such as `SERVER`. `deviceType` is more exact."}
      # Among the oldest in the successor, so probably in 8.3 too.
      refId:
        type: string
        evidence: successor
        doc: The device's id in the inventory, which the calls on a managed device take.
      deviceType: {type: DeviceType, evidence: successor}
      serviceTag:
        type: string
        evidence: successor
        doc: Dell's serial number for the device. A virtual machine has a longer text here.
      # Added to the successor later.
      model: {type: string, evidence: successor, doc: "The product name, such as `VMware Virtual Platform`."}
      deviceState:
        type: DeviceState
        evidence: successor
        doc: The device's state in the inventory, such as `DEPLOYED`.
      deviceGroupName:
        type: string
        evidence: successor
        doc: The pool that the device is in, such as `Global`.
      currentIpAddress: {type: string, evidence: successor}
      puppetCertName:
        type: string
        evidence: successor
        doc: The name by which Puppet knows the device. Its component has the same one.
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
