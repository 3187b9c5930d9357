# yaml-language-server: $schema=../schema.json
format: 1

models:
  Controller:
    doc: A RAID controller.
    table: 329 # by its position
    evidence: successor
    properties:
      physicalDisks: {type: list<PhysicalDisk>, evidence: guide}
      numPhysDisks: {type: integer, evidence: guide}
      id: {type: string, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      enclosures: list<Enclosure>
      fqdd: string
      virtualDisks: list<ServerVirtualDisk>
      # Added to the successor later.
      productName: string
      deviceDescription: string
      firmwareVersion: string
      driverVersion: string
      pciSlot: integer
      cacheSizeInMB: integer
      embeddedController: boolean

  Enclosure:
    doc: A disk enclosure or backplane.
    table_range: [271, 273]
    evidence: successor
    properties:
      fqdd: string
      productName: string
      id: string
      slotCount: integer

  PhysicalDisk:
    doc: A drive.
    table_range: [312, 313]
    evidence: guide
    property_evidence: successor
    properties:
      fqdd: string
      hotSpareStatus: HotSpareStatus
      mediaType: MediaType
      driveNumber: integer
      size: integer
      deviceDescription: string
      raidStatus: string
      securityState: string
      busProtocol: string
      deviceSerial: string
      manufacturer: string
      model: string
      remainingRatedWriteEndurance: string
      rollUpStatus: string
      predictiveFailureState: string
      state: string
      supportedEncryptionTypes: list<string>

  ServerVirtualDisk:
    doc: A RAID volume that exists on a server.
    evidence: inferred
    property_evidence: successor
    xml_root: VirtualDisk
    note: The name is ours. The sources call it VirtualDisk, like the planned volume, whose disks are strings.
    properties:
      fqdd: string
      name: string
      rollUpStatus: string
      diskSizeInBytes: integer
      mediaType: string
      readCachePolicy: string
      writeCachePolicy: string
      physicalDisks: list<PhysicalDisk>

  RaidConfiguration:
    doc: The RAID volumes and spare drives planned for a server.
    printed: RAIDConfiguration
    table: 331 # by its position
    evidence: guide
    property_evidence: capture
    xml_root: RAIDConfiguration
    properties:
      virtualDisks: list<VirtualDisk>
      externalVirtualDisks: list<VirtualDisk>
      hddHotSpares: list<string>
      ssdHotSpares: list<string>
      externalHddHotSpares: list<string>
      externalSsdHotSpares: list<string>
      sizeToDiskMap: {type: any, evidence: successor}

  VirtualDisk:
    doc: A planned RAID volume.
    table: 327 # by its position
    evidence: successor
    property_evidence: guide
    complete: true
    properties:
      raidLevel: UiRaidLevel
      physicalDisks: list<string>
      mediaType: MediaType
      controller: string
      configuration: VirtualDiskConfiguration
      virtualDiskFqdd: {type: string, evidence: successor}
      rollUpStatus: {type: string, evidence: successor}
      controllerProductName: {type: string, evidence: successor}
      encryptionType: {type: string, evidence: successor}

  VirtualDiskConfiguration:
    doc: What a template asks of a RAID volume.
    table: 318 # by its position
    evidence: guide
    property_evidence: successor
    properties:
      id: string
      disktype: {type: DiskMediaType, name: disk_type}
      comparator: Comparator
      numberofdisks: {type: integer, name: number_of_disks}
      raidlevel: {type: UiRaidLevel, name: raid_level}
      virtualDiskFqdd: string
      controllerFqdd: string

enums:
  UiRaidLevel:
    doc: A RAID level.
    printed: UIRaidLevel
    table: 265
    evidence: guide
    complete: true
    errata:
      - reason: The guide omits `nonraid`, which Dell's iDRAC module for 8.3 handles.
    values:
      raid0:
      raid1:
      raid5:
      raid6:
      raid10:
      raid50:
      raid60:
      nonraid: {name: NonRaid, evidence: capture}

  MediaType:
    doc: The technology of a drive.
    table: 256 # by its position
    evidence: successor
    values:
      SSD:
      HDD:
      NVMe: {name: Nvme}
      ANY:

  DiskMediaType:
    doc: Which drives a RAID volume may take.
    table: 250 # by its position
    evidence: successor
    note: The name and the table are guesses.
    values:
      requiressd: {name: RequireSsd}
      requirehdd: {name: RequireHdd}
      requirenvme: {name: RequireNvme}
      first:
      last:
      any:

  HotSpareStatus:
    doc: Whether a drive stands by to replace a failed one.
    table: 252 # by its position
    evidence: successor
    values:
      "No":
      Dedicated:
      Global:

  Comparator:
    doc: How a number of drives is to be met.
    table_range: [241, 242]
    evidence: successor
    note: The name is a guess that fits an unnamed table.
    values:
      minimum:
      maximum:
      exact:
