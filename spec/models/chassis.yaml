# yaml-language-server: $schema=../schema.json
format: 1

models:
  Chassis:
    doc: An enclosure with its servers and I/O modules.
    table: 321 # by its position
    evidence: guide
    id_property: refId
    name_property: serviceTag
    summary: [refId, serviceTag, name, managementIP, model, health]
    note: The middle of the guide's table is lost. `ioms` and `model` are assumed to be there.
    properties:
      managementIP: {type: string, doc: The address of its management controller.}
      deviceId: string
      managementIPStatic: boolean
      credentialRefId: {type: string, doc: The id of the credential with which the appliance logs in to it.}
      serviceTag: {type: string, doc: Dell's serial number for the chassis.}
      assetTag: string
      health: {type: Health, volatile: true}
      controllers:
        type: list<ChassisController>
        doc: Its management controllers, with their firmware versions and which one is primary.
      defaultPowerCapUpperBoundWatts: integer
      midPlaneVersion: string
      lastUpdateTime: {type: GregorianCalendar, volatile: true}
      servers: {type: list<Server>, doc: The blade servers in its slots.}
      name: string
      refId: {type: string, doc: The id that the calls on a chassis take.}
      deviceType: string
      url: Link
      refType: string
      displayName: string
      powerSupplies: {type: list<any>, note: The guide's type for it is lost.}
      ioms: {type: list<Iom>, evidence: inferred, doc: The switches and aggregators in its I/O slots.}
      model: {type: string, evidence: inferred}

  ChassisController:
    doc: A management controller of a chassis.
    table: 270 # by its position
    evidence: guide
    properties:
      controllerPresent: boolean
      controllerPrimary: boolean
      controllerName: string
      controllerFWVersion: string

  ChassisLogEntry:
    doc: An event that a chassis's sensors recorded.
    table: 322
    evidence: guide
    complete: true
    summary: [logTime, severity, message]
    properties:
      logTime: GregorianCalendar
      severity: LogSeverity
      message: string

  Iom:
    doc: "An I/O module: a switch or an aggregator in a chassis."
    printed: IOM
    table: 310
    evidence: guide
    complete: true
    xml_root: IOM
    properties:
      managementIP: string
      managementIPStatic: boolean
      serviceTag: string
      health: Health
      model: string
      location: IomLocationType
      id: string
      slot: integer
      supported: boolean

enums:
  Health:
    doc: The health of a server, a chassis or an I/O module.
    table: 251 # by its position
    evidence: successor
    note: The successor gives these values for servers. The others are assumed to share them.
    values:
      GREEN:
      YELLOW:
      RED:
      UNKNOWN:

  IomLocationType:
    doc: The bay that holds an I/O module.
    printed: IOMLocationType
    table: 253
    evidence: guide
    complete: true
    values:
      A1:
      A2:
      B1:
      B2:
      C1:
      C2:
      UNKNOWN:

  LogSeverity:
    doc: How grave a sensor event is.
    table: 255
    evidence: inferred
    note: The values are lost. These are borrowed from the successor's appliance log, which may use others.
    values:
      CRITICAL:
      ERROR:
      WARNING:
      INFO:

  ServerSlotType:
    doc: The kind of slot that a server takes in a chassis.
    table: 261
    evidence: inferred
    note: The values are lost, and no other source has them.
    values: {}
