# yaml-language-server: $schema=../schema.json
format: 1

models:
  FirmwareUpdateRequest:
    doc: What to reflash, and when.
    table: 307
    evidence: guide
    property_evidence: successor
    properties:
      updateType: {type: UpdateType, doc: Whether `idList` names devices or deployments.}
      idList: {type: list<string>, doc: "The ids of devices or of deployments, as `updateType` says."}
      scheduleType: {type: ScheduleType, doc: Whether to start at once or at `scheduleDate`.}
      exitMaintenanceMode: boolean
      scheduleDate: {type: GregorianCalendar, doc: "When to start, if `scheduleType` is `schedule`."}
      deviceIdToUpdateList: list<string>
      option: string
      reconfigure: boolean

  FirmwareInventory:
    doc: A piece of firmware on a server.
    table_range: [271, 273]
    evidence: guide
    property_evidence: successor
    properties:
      deviceRef: string
      firmwareId: string
      fqdd: string
      componentID: string
      deviceID: string
      vendorID: string
      subdeviceID: {type: string, name: sub_device_id}
      subvendorID: {type: string, name: sub_vendor_id}
      isbPresent: boolean
      updateable: boolean
      version: string
      lastUpdateTime: GregorianCalendar
      componentType: string
      name: string

  FirmwareDeviceInventory:
    doc: A piece of firmware on a device, with the packages that could replace it.
    table: 348 # by its position
    evidence: guide
    id_property: id
    name_property: name
    summary: [name, componentType, version, lastUpdateTime]
    properties:
      componentID: string
      deviceID: string
      vendorID: string
      subdeviceID: {type: string, name: sub_device_id}
      subvendorID: {type: string, name: sub_vendor_id}
      ipaddress: {type: string, name: ip_address}
      firmwareComplianceComponents: FirmwareComplianceComponents
      servicetag: {type: string, name: service_tag}
      parent_job_id: string
      version: string
      systemId: string
      jobId: string
      lastUpdateTime: string
      componentType: string
      name: string
      id: string
      # Among the oldest in the successor, so probably in 8.3 too.
      deviceInventory: {type: ManagedDevice, evidence: successor}
      discoveryResult: {type: DiscoveryResult, evidence: successor}
      fqdd: {type: string, evidence: successor}
      # Added to the successor later.
      operatingSystem: {type: string, evidence: successor}
      sourceType: {type: string, evidence: successor}

  FirmwareComplianceComponents:
    doc: The packages that a piece of firmware is compared with.
    table: 306
    evidence: guide
    complete: true
    properties:
      embeddedRepoComponents: list<SoftwareComponent>
      defaultRepoComponents: list<SoftwareComponent>
      compliantState: CompliantState

  FirmwareComplianceReport:
    doc: How a device's firmware compares with a repository.
    evidence: successor
    id_property: id
    name_property: serviceTag
    summary: [serviceTag, deviceType, model, ipAddress, compliant, firmwareRepositoryName]
    properties:
      id: string
      serviceTag: string
      ipAddress: string
      firmwareRepositoryName: string
      firmwareComplianceReportComponents: list<FirmwareComplianceReportComponent>
      compliant: boolean
      deviceType: DeviceType
      model: string
      available: boolean
      managedState: ManagedState
      deviceState: DeviceState
      hostname: string
      canUpdate: boolean
      embeddedReport: boolean

  FirmwareComplianceReportComponent:
    doc: The installed and the wanted version of one piece of firmware.
    evidence: successor
    properties:
      id: string
      name: string
      currentVersion: FirmwareComplianceReportComponentVersionInfo
      targetVersion: FirmwareComplianceReportComponentVersionInfo
      vendor: string
      operatingSystem: string
      compliant: boolean
      software: boolean
      rpm: boolean
      oscompatible: {type: boolean, name: os_compatible}

  FirmwareComplianceReportComponentVersionInfo:
    doc: One version of a piece of firmware.
    evidence: successor
    properties:
      id: string
      firmwareName: string
      firmwareType: string
      firmwareVersion: string
      firmwareLevel: string
      firmwareLastUpdate: {type: GregorianCalendar, also: [firmwareLastUpdateTime]}

enums:
  CompliantState:
    doc: Whether firmware matches its repository.
    table_range: [241, 242]
    evidence: successor
    note: The successor documents lower-case labels. The inferred values are spelt like those that were seen.
    values:
      NA: {name: NotApplicable}
      COMPLIANT:
      NONCOMPLIANT: {name: NonCompliant}
      UNKNOWN: {evidence: inferred}
      UPDATEREQUIRED: {name: UpdateRequired, evidence: inferred}

  UpdateType:
    doc: What the ids of a firmware update stand for.
    table: 266
    evidence: successor
    values:
      SERVICE:
      DEVICE:
      GATEWAY: {doc: PowerFlex only.}

  ScheduleType:
    doc: When a firmware update runs.
    evidence: successor
    note: "The name is ours: the successor declares a string and lists these values."
    values:
      updatenow: {name: UpdateNow}
      schedule:
      disruptiveupdate: {name: DisruptiveUpdate}
