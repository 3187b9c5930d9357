# yaml-language-server: $schema=../schema.json
format: 1

models:
  NetworkConfiguration:
    doc: How a server's network cards are to be set up.
    table: 337 # by its position
    evidence: guide
    note: >-
      Of the guide's properties, recorded bodies have only `id`, `servertype` and `interfaces`. The rest look
      computed.
    properties:
      usedInterfaces: list<Interface>
      servertype: {type: string, name: server_type}
      allUsedInterfaces: list<Interface>
      allNetworkIds: list<string>
      interfaces: {type: list<Fabric>, doc: The network cards.}
      id: string
      fabrics: {type: list<Fabric>, evidence: capture, doc: "A blade's network cards, in bodies from 2014."}
      isSoftwareOnly: {type: boolean, evidence: successor}
      softwareOnly: {type: boolean, evidence: successor}

  Fabric:
    doc: A network card.
    table: 336 # by its position
    evidence: guide
    property_evidence: capture
    properties:
      id: string
      name: string
      redundancy: boolean
      enabled: boolean
      fabrictype: {type: string, name: fabric_type, doc: "`ethernet` or `fc`."}
      nictype: {type: string, name: nic_type}
      interfaces: list<Interface>
      usedforfc: {type: boolean, name: used_for_fc}
      partitioned: {type: boolean, evidence: successor}
      maxPartitions: {type: integer, evidence: successor}
      nports: {type: integer, name: port_count, evidence: successor}
      card_index: {type: integer, evidence: successor}
      nictypeSource: {type: string, name: nic_type_source, evidence: successor}

  Interface:
    doc: A port of a network card.
    table: 333 # by its position
    evidence: guide
    property_evidence: capture
    properties:
      id: string
      name: string
      partitioned: boolean
      partitions: list<Partition>
      enabled: boolean
      redundancy: boolean
      usedforfc: {type: boolean, name: used_for_fc}
      nictype: {type: string, name: nic_type}
      interfaces: list<Interface>
      fqdd: {type: string, evidence: successor}
      maxPartitions: {type: integer, evidence: successor}
      allNetworks: {type: list<string>, evidence: successor}

  Partition:
    doc: A share of a port, and the networks on it.
    table: 330 # by its position
    evidence: successor
    property_evidence: guide
    site:
      references: {networkObjects: network}
    properties:
      maximum: integer
      minimum: integer
      networks: {type: list<string>, doc: The ids of its networks.}
      fqdd: string
      wwpn: string
      networkObjects: list<Network>
      iscsiMacAddress: string
      mac_address: {type: string, printed: macAddress, wire_evidence: successor}
      partition_no: {type: integer, printed: partitionNo, wire_evidence: successor}
      partition_index: {type: integer, printed: partitionIndex, wire_evidence: successor}
      lanMacAddress: string
      iscsiIQN: string
      wwnn: string
      id: {type: string, evidence: capture}
      name: {type: string, evidence: capture}
      mirroredPort: {type: string, evidence: successor}
      networkIpAddressList: {type: list<NetworkIpAddress>, evidence: successor}
      port_no: {type: integer, also: [portNo], evidence: successor}

  NetworkIpAddress:
    doc: An address that was chosen on a network.
    evidence: successor
    properties:
      id: string
      ipAddress: string

  ServerNetworkObjects:
    doc: How a deployed server is cabled.
    table: 338 # by its position
    evidence: successor
    property_evidence: guide
    name_property: name
    summary: [name, serial_number, physical_type, related_switches]
    properties:
      physical_type: {type: PhysicalType, printed: physicalType, wire_evidence: successor}
      razor_policy_name: {type: string, printed: razorPolicyName, wire_evidence: successor}
      network_config: {type: NetworkConfiguration, printed: networkConfig, wire_evidence: successor}
      related_switches: {type: list<string>, printed: relatedSwitches, wire_evidence: successor}
      connected_switches: {type: list<ConnectedSwitch>, printed: portConnections, wire_evidence: successor}
      fc_interfaces: {type: list<FcInterface>, printed: fcInterfaces, wire_evidence: successor}
      fcoe_interfaces:
        type: list<FcInterface>
        printed: fcoeInterfaces
        wire_evidence: successor
        note: The guide's type for it is lost.
      serial_number: {type: string, also: [serialNumber], evidence: successor}
      server: {type: string, evidence: successor}
      name: {type: string, evidence: successor}

  ConnectedSwitch:
    doc: A cable between a server and a switch.
    printed: connected_switch
    table: 294
    evidence: guide
    property_evidence: successor
    xml_root: connected_switch
    note: The successor calls it PortConnection. Its keys were seen in documents only.
    properties:
      local_device: {type: string, also: [localDevice]}
      remote_device: {type: string, also: [remoteDevice]}
      remote_device_id: {type: string, also: [remoteDeviceId]}
      local_ports: {type: list<string>, also: [localPorts]}
      remote_ports: {type: list<string>, also: [remotePorts]}
      local_device_type: {type: string, also: [localDeviceType]}
      remote_device_type: {type: string, also: [remoteDeviceType]}

  FcInterface:
    doc: A Fibre Channel or FCoE port.
    printed: fc_interface
    table: 296 # by its position
    evidence: guide
    property_evidence: successor
    xml_root: fc_interface
    properties:
      connectedSwitch:
        type: string
        xml: {name: connected_switch}
        evidence: guide
        wire_evidence: successor
      # Among the oldest in the successor, so probably in 8.3 too.
      fqdd: string
      wwpn: string
      activeZoneset: {type: string, xml: {name: active_zoneset}}
      connectedZones: {type: list<string>, xml: {name: connected_zones}}

enums:
  PhysicalType:
    doc: The form factor of a server.
    table: 258
    evidence: guide
    complete: true
    values:
      BLADE:
      RACK:
      SLED:
