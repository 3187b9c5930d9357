# yaml-language-server: $schema=../schema.json
format: 1

models:
  Network:
    doc: A VLAN, and its addresses if they are static.
    table: 325 # by its position
    evidence: guide
    complete: true
    id_property: id
    name_property: name
    summary: [id, name, type, vlanId, static, description]
    site:
      assigned: [id, link, createdBy, createdDate, updatedBy, updatedDate]
      used_by: [deployment]
    properties:
      vlanId:
        type: integer
        essential: true
        limits: {min: 1, max: 4094, evidence: inferred, note: These are the ids that IEEE 802.1Q allows.}
        doc: The VLAN's number. Several networks can have the same one.
      staticNetworkConfiguration:
        type: StaticNetworkConfiguration
        doc: The gateway, name servers and address ranges that apply if `static` is true.
      description: string
      name:
        type: string
        doc: >-
          The name that people see. It must be unique, and settings such as `static_ip_value:NAME` contain it.
      id:
        type: string
        doc: The id that the calls on a network take, and by which a template's settings refer to it.
      type: {type: NetworkType, essential: true, doc: "What the network is used for, such as management or iSCSI."}
      static:
        type: boolean
        name: is_static
        doc: Whether the appliance hands out the addresses, and not DHCP.
      createdBy:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The user name of the account that added it.
      updatedBy:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The user name of the account that last changed it.
      createdDate: {type: GregorianCalendar, evidence: inferred, note: Known as a list column only.}
      updatedDate: {type: GregorianCalendar, evidence: inferred, note: Known as a list column only.}
      destinationIpAddress: {type: string, evidence: successor}
      link: {type: Link, evidence: successor}

  StaticNetworkConfiguration:
    doc: The addressing of a network without DHCP.
    table: 317 # by its position
    evidence: guide
    property_evidence: capture
    note: The successor calls most of these required, but recorded bodies leave all except `subnet` null.
    limits:
      disjoint: [ipRange]
      subnet: {mask: subnet, holds: [gateway, ipRange]}
      evidence: inferred
      note: These limits and the formats of the addresses follow from how IP works. What an appliance refuses is not known.
    properties:
      gateway:
        type: string
        limits: {format: ip-address, evidence: inferred}
        doc: The address of the network's router.
      subnet:
        type: string
        limits: {format: netmask, evidence: inferred}
        doc: The netmask, such as `255.255.255.0`. It is not the network's address.
      primaryDns:
        type: string
        limits: {format: ip-address, evidence: inferred}
        doc: The address of the first name server.
      secondaryDns:
        type: string
        limits: {format: ip-address, evidence: inferred}
        doc: The address of the second name server.
      dnsSuffix: string
      ipRange: {type: list<IpRange>, doc: The ranges from which the appliance hands out addresses.}
      ipAddress:
        type: string
        limits: {format: ip-address, evidence: inferred}
        doc: "Inside a server's network configuration: the address that this server was given."
      staticRoute: {type: list<any>, evidence: successor}
      staticRoutes: {type: list<any>, evidence: successor}

  IpRange:
    doc: A run of addresses that the appliance may hand out.
    table: 277
    evidence: guide
    property_evidence: capture
    note: Bodies from 2014 and 2015 capitalise the keys and later ones do not. Both are read.
    site:
      assigned: [id]
      match_by: [startingIp, endingIp]
      sorted: true
    limits: {range: [startingIp, endingIp], evidence: inferred, note: This follows from the names.}
    properties:
      id: {type: string, also: [Id], xml: {name: Id}}
      startingIp: {type: string, also: [StartingIp], xml: {name: StartingIp}, limits: {format: ip-address, evidence: inferred}}
      endingIp: {type: string, also: [EndingIp], xml: {name: EndingIp}, limits: {format: ip-address, evidence: inferred}}
      role: {type: string, evidence: successor}

  IpAddress:
    doc: An address of a network, and who holds it.
    table_range: [275, 276]
    evidence: successor
    id_property: id
    name_property: ipaddress
    summary: [id, ipaddress, state, usageId, role]
    properties:
      ipRangeId: string
      ipasLong: {type: integer, name: ip_as_long}
      ipaddress: {type: string, name: ip_address}
      usageId: {type: string, required: true}
      id: string
      state: {type: string, required: true}
      role: {type: string, required: true}

  UsageIdList:
    doc: The ids under which a network's addresses are held.
    table: 292
    evidence: guide
    property_evidence: successor
    summary: [usageIds]
    properties:
      usageIds: list<string>

enums:
  NetworkType:
    doc: What a network is for.
    evidence: successor
    note: "The name is ours: the guide declares a string."
    values:
      HYPERVISOR_MANAGEMENT: {evidence: capture}
      HYPERVISOR_MIGRATION: {evidence: capture}
      HYPERVISOR_CLUSTER_PRIVATE: {evidence: capture}
      PUBLIC_LAN: {evidence: capture}
      PRIVATE_LAN: {evidence: capture}
      STORAGE_ISCSI_SAN: {evidence: capture}
      STORAGE_FCOE_SAN:
      OOB_OR_INFRASTRUCTURE_MANAGEMENT:
      PXE: {evidence: capture}
      FILESHARE: {name: FileShare}
      FIP_SNOOPING:
      VSAN:
      HARDWARE_MANAGEMENT:
      SCALEIO_MANAGEMENT: {name: ScaleIoManagement}
      SCALEIO_DATA: {name: ScaleIoData}
      SCALEIO_DATA_SDC: {name: ScaleIoDataSdc}
      SCALEIO_DATA_SDS: {name: ScaleIoDataSds}
      SCALEIO_DATA_REPLICATION: {name: ScaleIoDataReplication}
      NAS_FILE_MANAGEMENT:
      NAS_FILE_DATA:
