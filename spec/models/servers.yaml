# yaml-language-server: $schema=../schema.json
format: 1

models:
  Server:
    doc: A server and its hardware.
    table: 314 # by its position
    evidence: guide
    property_evidence: successor
    id_property: refId
    name_property: serviceTag
    summary: [refId, serviceTag, model, managementIP, powerState, health]
    note: >-
      These are the properties that the server calls return. The guide's table may be a smaller model of the
      same name for a chassis slot, so the servers of a chassis may have others. The XML item names inside the
      wrapped lists are assumed.
    properties:
      health: {type: Health, evidence: inferred, note: Known as a list column only.}
      managementIP:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The address at which the appliance manages it.
      serviceTag:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: Dell's serial number for the server. A server can also be fetched by it.
      powerState: {type: string, evidence: inferred, note: Known as a list column only.}
      credentialId:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The id of the credential with which the appliance logs in to it.
      refId: {type: string, doc: The id that the calls on a server take.}
      assetTag: string
      model: string
      url: Link
      refType: string
      displayName: string
      deviceType: string
      healthStatusMessage: string
      discoveryTime: GregorianCalendar
      inventoryTime: {type: GregorianCalendar, doc: When its hardware details were last read.}
      idracName: string
      serverType: string
      idracMACAddress: string
      operatingSystemName: string
      harddisk: {type: integer, name: hard_disk}
      sdcard: {type: integer, name: sd_card}
      noOfControllers: integer
      sdState: string
      memory: integer
      deviceId: string
      hostName: string
      currentJobName: string
      serverJobStatus: ServerJobStatus
      config: string
      bios: string
      bootSource: string
      controllers: list<Controller>
      enclosures: list<Enclosure>
      firmwareList:
        type: list<FirmwareInventory>
        xml: {name: FirmwareList, item: FirmwareInventory}
        doc: Each piece of firmware that it runs, with its version.
      processorList: {type: list<ProcessorInventory>, xml: {name: ProcessorList, item: ProcessorInventory}}
      memoryList: {type: list<MemoryInventory>, xml: {name: MemoryList, item: MemoryInventory}}
      iDracDCIMSensorList:
        type: list<any>
        name: idrac_dcim_sensor_list
        xml: {name: IDracDCIMSensorList, item: IDracDCIMSensor}
      networkInterfaceList:
        type: list<LogicalNetworkInterface>
        xml: {name: NetworkInterfaceList, item: LogicalNetworkInterface}
        doc: Its network ports and their partitions, with their addresses.

  ServerJobStatus:
    doc: A job that runs on a server.
    table: 286
    evidence: guide
    complete: true
    properties:
      createdDate: string
      jobType: string
      jobStatus: string
      jobName: string
      startedBy: string

  ProcessorInventory:
    doc: A processor of a server.
    table: 283
    evidence: guide
    property_evidence: successor
    properties:
      present: boolean
      model: string
      manufacturer: string
      fqdd: string
      cores: integer
      enabledCores: integer
      maxClockSpeed: integer
      currentClockSpeed: integer
      id: string

  MemoryInventory:
    doc: A memory module of a server.
    table_range: [279, 280]
    evidence: successor
    property_evidence: guide
    properties:
      lastSystemInventoryTime: string
      manufactureDate: string
      memoryType: string
      primaryStatus: string
      rank: string
      speed: integer
      serialNumber: string
      lastUpdateTime: string
      id: string
      size: integer
      # Among the oldest in the successor, so probably in 8.3 too.
      model: {type: string, evidence: successor}
      manufacturer: {type: string, evidence: successor}
      fqdd: {type: string, evidence: successor}
      partNumber: {type: string, evidence: successor}
      bankLabel: {type: string, evidence: successor}
      currentOperatingSpeed: {type: integer, evidence: successor}
      instanceID: {type: string, evidence: successor}
      # Added to the successor later.
      remainingRatedWriteEndurance: {type: string, evidence: successor}

  LogicalNetworkInterface:
    doc: A network port, or a partition of one, as a server reports it.
    table: 324 # by its position
    evidence: successor
    property_evidence: guide
    note: The XML item name inside `identityList` is assumed.
    properties:
      identityList:
        type: list<LogicalNetworkIdentityInventory>
        xml: {name: IdentityList, item: LogicalNetworkIdentityInventory}
        wire_evidence: successor
      productId: string
      networkMode: NetworkMode
      relativeBandwidthWeight: integer
      maxBandwidth: number
      portId: string
      id: string
      # Among the oldest in the successor, so probably in 8.3 too.
      vendorName: {type: string, evidence: successor}
      fqdd: {type: string, evidence: successor}
      isbPresent: {type: boolean, evidence: successor}
      vendorId: {type: string, evidence: successor}
      productName: {type: string, evidence: successor}

  LogicalNetworkIdentityInventory:
    doc: "An address or name of a port: the factory's, and the one in use."
    table: 311 # by its position
    evidence: guide
    property_evidence: successor
    properties:
      isbPresent: boolean
      identityType: IdentityType
      permanentIdentity: string
      currentIdentity: string
      id: string

enums:
  NetworkMode:
    doc: The traffic that a port carries.
    table: 257 # by its position
    evidence: successor
    note: The successor prints `ISCI`, a slip that it also makes where the guide has `ISCSI_MAC`.
    values:
      UNKNOWN:
      LAN:
      ISCSI: {also: [ISCI], evidence: inferred}
      FCOE:

  IdentityType:
    doc: The kind of an address or name that a port has.
    table: 254
    evidence: guide
    complete: true
    values:
      UNKNOWN:
      WWPN:
      WWNN:
      ISCSI_MAC:
      FIPS_MAC:
      LAN_MAC:
      IQN_INITIATOR:
      IP_INITIATOR:
      BOOTLUN: {name: BootLun}
      IQN_TARGET:
      IP_TARGET:
      WWPN_TARGET:
