# yaml-language-server: $schema=../schema.json
format: 1

models:
  DiscoveryRequest:
    doc: "A search for devices: where to look, and what was found."
    table_range: [349, 354]
    evidence: guide
    property_evidence: successor
    id_property: id
    summary: [id, status, statusMessage, totalCount]
    properties:
      id:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The id to poll the discovery by.
      status:
        type: DiscoveryStatus
        evidence: inferred
        note: Known as a list column only.
        doc: How far the search as a whole has come. Each of `devices` has a status of its own.
      statusMessage:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: Explains `status`, such as why the search failed.
      devices: {type: list<DiscoveredDevices>, xml: {name: DiscoveredDevices}, doc: What the search has found.}
      totalCount: integer
      discoveryRequestList: {type: DeviceDiscoveryRequests, doc: Where to search.}
      link: Link

  DeviceDiscoveryRequests:
    doc: The address ranges of a discovery.
    table: 323 # by its position
    evidence: successor
    also_xml_roots: [DiscoverIPRangeDeviceRequests]
    note: The successor also calls it DiscoverIPRangeDeviceRequests. How its XML nests is unknown.
    properties:
      DiscoverIPRangeDeviceRequest:
        type: list<DeviceDiscoveryRequest>
        name: discover_ip_range_device_requests
        also: [discoverIpRangeDeviceRequests]
        note: Dell's working clients send this key. Only the OpenAPI document for 4.x prints the other one.

  DeviceDiscoveryRequest:
    doc: An address range to search. Each `CredRef` property holds the id of a credential to try.
    table: 305
    evidence: guide
    property_evidence: successor
    also_xml_roots: [DiscoverIPRangeDeviceRequest]
    note: The successor also calls it DiscoverIPRangeDeviceRequest.
    properties:
      deviceType: string
      deviceStartIp: {type: string, doc: "The first address of the range, or the only one."}
      deviceServerCredRef: {type: string, doc: The id of the credential to try on servers.}
      deviceChassisCredRef: {type: string, doc: The id of the credential to try on chassis.}
      deviceSwitchCredRef: {type: string, doc: The id of the credential to try on switches and I/O modules.}
      deviceSCVMMCredRef:
        type: string
        doc: The id of the credential to try on System Center Virtual Machine Manager.
      deviceStorageCredRef: {type: string, doc: The id of the credential to try on storage arrays.}
      deviceVCenterCredRef:
        type: string
        name: device_vcenter_cred_ref
        doc: The id of the credential to try on VMware vCenter.
      deviceEMCredRef: {type: string, doc: The id of the credential to try on element managers.}
      unmanaged: boolean
      reserved: boolean
      serverPoolId: string
      snmpConfigure: boolean
      config: string
      deviceBMCServerCredRef: string
      deviceEndIp: {type: string, doc: The last address of the range.}

  DiscoveredDevices:
    doc: One device that a discovery found.
    table: 346
    evidence: guide
    property_evidence: successor
    properties:
      displayName: {type: string, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      refId: string
      deviceType: DeviceType
      serviceTag: string
      ipAddress: string
      iomCount: integer
      serverCount: integer
      model: string
      healthStatusMessage: string
      serverType: string
      credId: string
      discoverDeviceType: DiscoverDeviceType
      chassisId: string
      firmwareDeviceInventories: list<FirmwareDeviceInventory>
      facts: string
      statusMessage: string
      deviceRefId: string
      healthState: string
      parentJobId: string
      unmanaged: boolean
      reserved: boolean
      serverPoolId: string
      systemId: string
      config: string
      jobId: string
      configuration: string
      status: DiscoveryStatus
      refType: string
      vendor: string

  DiscoveryResult:
    doc: What discovery recorded about a device.
    table: 347 # by its position
    evidence: guide
    id_property: refId
    name_property: serviceTag
    summary: [refId, serviceTag, deviceType, model, ipAddress, status]
    properties:
      refId: string
      deviceType: DeviceType
      serviceTag: string
      ipAddress: string
      iomCount: integer
      serverCount: integer
      model: string
      serverType: string
      discoverDeviceType: DiscoverDeviceType
      firmwareDeviceInventories: list<FirmwareDeviceInventory>
      statusMessage: string
      deviceRefId: string
      healthState: string
      # Among the oldest in the successor, so probably in 8.3 too.
      healthStatusMsg: {type: string, evidence: successor}
      parentJobId: {type: string, evidence: successor}
      systemId: {type: string, evidence: successor}
      config: {type: string, evidence: successor}
      jobId: {type: string, evidence: successor}
      status: {type: DiscoveryStatus, evidence: successor}
      refType: {type: string, evidence: successor}
      vendor: {type: string, evidence: successor}

enums:
  DiscoveryStatus:
    doc: How far a discovery has come.
    table: 249 # by its position
    evidence: inferred
    note: >-
      No value was seen on the wire. These are the successor's labels in upper case, the long ones cut to a
      word; the labels are read too.
    values:
      PENDING:
      CONNECTED:
      UNSUPPORTED:
      INPROGRESS: {name: InProgress}
      SUCCESS:
      FAILED: {also: [Failed to discover]}
      ERROR: {also: [Error discovering]}
      IGNORE: {also: [Ignore device at this time]}

  DiscoverDeviceType:
    doc: The product family that discovery recognised.
    table: 248
    evidence: successor
    note: The successor's list lacks the storage arrays that ASM supports.
    values:
      CMC:
      CMC_FX2:
      IDRAC7:
      IDRAC8:
      IDRAC9:
      UNKNOWN:
      SERVER:
      VRTX:
      VCENTER: {name: VCenter}
      FORCE10:
      FORCE10_S4810:
      FORCE10_S5000:
      FORCE10_S6000:
      FORCE10_S4048:
      FORCE10_S5048:
      FORCE10IOM: {name: Force10Iom}
      FX2_IOM:
      DELL_IOM_84:
      BROCADE:
      POWERCONNECT: {name: PowerConnect}
      POWERCONNECT_N3000: {name: PowerConnectN3000}
      POWERCONNECT_N4000: {name: PowerConnectN4000}
      CISCONEXUS: {name: CiscoNexus}
      SCVMM:
      BMC:
      EM:
      SCALEIO: {name: ScaleIo}
      OME:
      IPI:
      RHVM:
      CLC:
      PRESENTATION_SERVER:
      DELLSWITCHOS10: {name: DellSwitchOs10}
      PDU:
      PDU_G6:
      SDNAS_GATEWAY:
      SOFTWAREONLYSERVER: {name: SoftwareOnlyServer}
      SOFTWAREONLYSERVER_CENTOS: {name: SoftwareOnlyServerCentos}
      SOFTWAREONLYSERVER_SLES: {name: SoftwareOnlyServerSles}
      SOFTWAREONLYSERVER_UBUNTU: {name: SoftwareOnlyServerUbuntu}
