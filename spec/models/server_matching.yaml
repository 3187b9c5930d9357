# yaml-language-server: $schema=../schema.json
format: 1

models:
  DeploymentFilterResponse:
    doc: The servers that suit a template, and those that do not.
    table: 335
    evidence: guide
    property_evidence: successor
    summary: [numberRequestedServers, numberSelectedServers, failedPoolName]
    properties:
      numberRequestedServers: integer
      numberSelectedServers: integer
      failedPoolId: string
      failedPoolName: string
      selectedServers: list<SelectedServer>
      rejectedServers: list<RejectedServer>

  SelectedServer:
    doc: A server that suits a component.
    table: 334 # by its position
    evidence: successor
    properties:
      refId: string
      serviceTag: string
      ipAddress: string
      nics: list<SelectedNic>
      componentId: string
      matchUnordered: boolean
      raidConfiguration: RaidConfiguration
      exactMatch: boolean
      storageType: string

  SelectedNic:
    doc: A network port of a selected server.
    table_range: [284, 285]
    evidence: successor
    xml_root: SelectedNIC
    properties:
      fqdd: string
      cardNumber: integer
      portNumber: integer
      id: string

  RejectedServer:
    doc: A server that does not suit a component.
    table_range: [284, 313]
    evidence: successor
    note: Its table is 284 or 313, and none between.
    properties:
      refId: string
      serviceTag: string
      ipaddress: {type: string, name: ip_address}
      reason: RejectionReason
      message: string

enums:
  RejectionReason:
    doc: Why a server does not suit a component.
    evidence: successor
    note: The name is ours. Later versions have about twenty more values.
    values:
      RAID:
      BAD_STATE:
      UNMANAGED_STATE:
      UPDATING_STATE:
      PENDING_STATE:
      NIC_CAPS:
      SD_NOT_PRESENT:
      LOCAL_FLASH_STORAGE_NOT_PRESENT:
      BAD_MODEL:
      ALREADY_DEPLOYED:
      RESERVED_STATE:
      CLONED_MODEL_MISMATCH:
      FIRMWARE_NOT_COMPLIANT:
      OTHER:
      VSAN_NOT_SUPPORTED:
      SCALEIO_NOT_SUPPORTED: {name: ScaleIoNotSupported}
      SERVICE_MODE:
      NODE_INTERLEAVING_MISMATCH:
      COMPRESSION:
      INVALID_INVENTORY:
      CLOUDLINK: {name: CloudLink}
      SED:
      INSUFFICIENT_CPU_FOR_POWERFLEX: {name: InsufficientCpuForPowerFlex}
