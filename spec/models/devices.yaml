# yaml-language-server: $schema=../schema.json
format: 1

models:
  ManagedDevice:
    doc: A device in the inventory.
    table: 350 # by its position
    evidence: guide
    property_evidence: successor
    new: [serviceTag, ipAddress]
    id_property: refId
    name_property: serviceTag
    summary: [refId, serviceTag, deviceType, model, ipAddress, state, health, compliance]
    properties:
      compliance:
        type: CompliantState
        evidence: guide
        doc: How its firmware compares with its catalogue. The calls that check compliance fill it in.
      serviceTag: {type: string, required: true, evidence: guide, doc: Dell's serial number for the device.}
      health: {type: DeviceHealth, volatile: true, evidence: guide}
      ipAddress:
        type: string
        required: true
        evidence: guide
        doc: The address at which the appliance manages it.
      model: {type: string, evidence: guide, doc: The product name.}
      infraTemplateDate: {type: GregorianCalendar, evidence: guide}
      infraTemplateId: {type: string, evidence: guide}
      serverTemplateDate: {type: GregorianCalendar, evidence: guide}
      serverTemplateId: {type: string, evidence: guide}
      inventoryDate: {type: GregorianCalendar, volatile: true, evidence: guide, doc: When its hardware details were last read.}
      complianceCheckDate:
        type: GregorianCalendar
        volatile: true
        evidence: guide
        doc: When its firmware was last compared with a catalogue.
      discoveredDate: {type: GregorianCalendar, evidence: guide}
      deviceGroupList: {type: DeviceGroupList, evidence: guide, doc: The pools that it is in.}
      detailLink: {type: Link, evidence: guide, note: The guide's type for it is lost.}
      state:
        type: DeviceState
        evidence: guide
        note: Named in an example; the type is assumed.
        doc: What the appliance is doing with it, such as `READY` or `DEPLOYED`.
      deviceType: {type: DeviceType, evidence: guide, note: Named in an example; the type is assumed.}
      credId:
        type: string
        doc: The id of its credential.
        note: The guide has a list column of this name.
      identityRef: {type: string, evidence: inferred, note: Known as a list column only.}
      vendor: {type: string, evidence: inferred, note: Known as a list column only.}
      # Among the oldest in the successor, so probably in 8.3 too.
      refId: {type: string, doc: The id that the calls on a device take.}
      refType: string
      displayName: string
      discoverDeviceType: DiscoverDeviceType
      statusMessage: string
      healthMessage: {type: string, volatile: true}
      manufacturer: string
      operatingSystem: string
      numberOfCPUs: {type: integer, name: number_of_cpus}
      cpuType: string
      nics: integer
      memoryInGB: integer
      failuresCount: integer
      chassisId: string
      facts: {type: string, volatile: true}
      config: string
      hostname: string
      # Added to the successor later.
      managedState: {type: ManagedState, doc: Whether the appliance may change it.}
      inUse: boolean
      systemId: string
      currentIpAddress: string
      firmwareName: string
      serviceReferences:
        type: list<ServiceReference>
        doc: The id and name of each deployment that it is part of.
      osIpAddress: string
      osImageType: string
      puppetCertName:
        type: string
        doc: The name by which Puppet knows it. A device can also be fetched and replaced by this name.
      parsedFacts: {type: any, volatile: true}
      osAdminCredential: string
      lastJobs: list<DeviceJobStatus>
      svmAdminCredential: string
      svmName: string
      svmIpAddress: string
      svmImageType: string
      flexosMaintMode: integer
      esxiMaintMode: integer
      customFirmware: boolean
      needsAttention: boolean
      vmList: list<any>

  ManagedDeviceList:
    doc: The devices of a group.
    table: 351
    evidence: guide
    property_evidence: successor
    site:
      assigned: [paging, totalCount]
      references: {managedDevices: managed_device}
    properties:
      paging: Paging
      totalCount: integer
      managedDevices: {type: list<ManagedDevice>, xml: {name: ManagedDevice}}

  ServiceReference:
    doc: A deployment that a device is part of.
    evidence: successor
    properties:
      id: string
      name: string

  DeviceJobStatus:
    doc: A job that ran on a device.
    evidence: successor
    properties:
      createdDate: GregorianCalendar
      jobType: string
      jobName: string

enums:
  DeviceType:
    doc: What kind of thing a device is.
    table: 247 # by its position
    evidence: successor
    note: >-
      The successor documents labels, and several wire values share one label. The inferred values are labels
      without their spaces. No source shows a label or a value for a chassis: `ChassisM1000e` is a guess from
      the name of the product. Expect unlisted values, above all for chassis and switches.
    values:
      Server: {evidence: inferred}
      RackServer:
      BladeServer: {evidence: inferred}
      FXServer: {evidence: inferred}
      TowerServer: {evidence: inferred}
      StorageGroup: {evidence: inferred}
      EM: {evidence: inferred}
      OME: {evidence: inferred}
      IPICabinet: {evidence: inferred}
      CloudlinkCenter: {name: CloudLinkCenter, evidence: inferred}
      PowerflexPresentationServer: {name: PowerFlexPresentationServer, evidence: inferred}
      Switch: {evidence: inferred}
      VirtualMachine: {evidence: inferred}
      VMManager: {evidence: inferred}
      scaleio: {name: PowerFlexGateway, also: [PowerFlex Gateway]}
      Unknown: {evidence: inferred}
      SoftwareOnlyServer:
      ChassisM1000e: {evidence: inferred}

  DeviceState:
    doc: What the appliance is doing with a device.
    table: 246 # by its position
    evidence: successor
    note: The successor documents labels. The inferred values are spelt like the four that were seen.
    values:
      READY:
      UPDATING: {evidence: inferred}
      UPDATE_FAILED:
      CONFIGURATION_ERROR: {evidence: inferred}
      PENDING_CONFIGURATION_TEMPLATE: {evidence: inferred}
      PENDING_DELETE: {evidence: inferred}
      PENDING_SERVICE_MODE: {evidence: inferred}
      PENDING: {evidence: inferred}
      DISCOVERY_FAILED: {evidence: inferred}
      DEPLOYMENT_ERROR: {evidence: inferred}
      DELETE_FAILED: {evidence: inferred}
      DELETED: {evidence: inferred}
      DEPLOYED:
      DEPLOYING:
      CANCELLED: {evidence: inferred}
      SERVICE_MODE: {evidence: inferred}

  DeviceHealth:
    doc: The health of a device.
    table: 245
    evidence: successor
    note: The successor documents lower-case labels. The inferred values are spelt like those that were seen.
    values:
      GREEN:
      YELLOW:
      RED:
      SERVICEMODE: {name: ServiceMode, evidence: inferred}
      UNKNOWN: {evidence: inferred}
      NA: {name: NotApplicable, also: [N/A]}

  ManagedState:
    doc: Whether the appliance may change a device.
    evidence: successor
    note: The guide has no table left for it, so 8.3 probably lacks it.
    values:
      MANAGED:
      UNMANAGED:
      RESERVED: {evidence: inferred}
