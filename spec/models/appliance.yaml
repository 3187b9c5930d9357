# yaml-language-server: $schema=../schema.json
format: 1

models:
  NtpSettings:
    doc: The time servers of the appliance.
    printed: ntpSettings
    table: 298 # by its position
    evidence: guide
    complete: true
    xml_root: ntpSettings
    summary: [preferredNTPServer, secondaryNTPServer]
    properties:
      preferredNTPServer: {type: string, limits: {format: host, evidence: inferred}}
      secondaryNTPServer: {type: string, limits: {format: host, evidence: inferred}}

  DhcpSettings:
    doc: The settings of the appliance's DHCP server.
    printed: dhcpSettings
    table: 295 # by its position
    evidence: guide
    property_evidence: successor
    xml_root: dhcpSettings
    summary: [enabled, subnet, netmask, startingIpAddress, endingIpAddress, gateway]
    limits:
      range: [startingIpAddress, endingIpAddress]
      subnet: {mask: netmask, holds: [subnet, gateway, startingIpAddress, endingIpAddress]}
      evidence: inferred
      note: These limits and the formats of the addresses follow from how DHCP works. What an appliance refuses is not known.
    properties:
      subnet: {type: string, limits: {format: ip-address, evidence: inferred}}
      netmask: {type: string, limits: {format: netmask, evidence: inferred}}
      startingIpAddress: {type: string, limits: {format: ip-address, evidence: inferred}}
      endingIpAddress: {type: string, limits: {format: ip-address, evidence: inferred}}
      defaultLeaseTime: integer
      maxLeaseTime: {type: integer, note: No source gives its type.}
      gateway: {type: string, limits: {format: ip-address, evidence: inferred}}
      dns: {type: string, limits: {format: ip-address, evidence: inferred}}
      enabled: boolean
      domain: string

  ProxySettings:
    doc: The HTTP proxy that the appliance uses.
    printed: proxySettings
    table: 299 # by its position
    evidence: guide
    xml_root: proxySettings
    summary: [enabled, proxyServer, port, userName]
    site:
      passwords: {password: userName}
    properties:
      userName: {type: string, doc: "The account on the proxy, not one on the appliance."}
      proxyServer: string
      userCredentialEnabled:
        type: boolean
        doc: Whether the appliance logs in to the proxy, with `userName` and `password`.
      enabled: {type: boolean, doc: Whether the appliance uses the proxy.}
      password:
        type: secret
        note: The guide's type for it is lost.
        doc: The password for `userName` on the proxy.
      # Among the oldest in the successor, so probably in 8.3 too.
      port:
        type: string
        evidence: successor
        limits: {min: 1, max: 65535, evidence: inferred, note: These are the ports that TCP has.}
        doc: The proxy's TCP port, as text.

  TestProxyResponse:
    doc: The outcome of trying a proxy.
    printed: testProxyResponse
    table: 301
    evidence: guide
    complete: true
    xml_root: testProxyResponse
    summary: [testProxyResult, testProxyDescription]
    properties:
      testProxyResult: boolean
      testProxyDescription: string

  TimeZone:
    doc: A time zone, in either of the two shapes that an appliance may send.
    printed: timeZone
    table: 302
    evidence: guide
    complete: true
    xml_root: timeZone
    also_xml_roots: [TimeZoneInfo, TimeZone]
    id_property: timeZoneId
    name_property: timeZone
    summary: [timeZoneId, timeZone, iD, displayName]
    note: >-
      The guide lists the getters of Java's time zone class. The successor sends `timeZoneId` and `timeZone`
      in a model called TimeZoneInfo, which may be Table 290 or 303. Which shape 8.3 uses is unknown, so this
      model has both.
    properties:
      timeZoneId: {type: string, evidence: successor}
      timeZone: {type: string, evidence: successor}
      rawOffset: {type: integer, doc: The offset from UTC in milliseconds.}
      dSTSavings: {type: integer, also: [dstsavings], doc: "What summer time adds, in milliseconds."}
      displayName: string
      iD: {type: string, also: [id]}

  AvailableTimeZones:
    doc: One page of the time zones to choose from.
    printed: availableTimeZones
    table: 319 # by its position
    evidence: guide
    property_evidence: successor
    xml_root: availableTimeZones
    note: The successor documents a single item here, which the name contradicts.
    properties:
      availableTimeZones: list<TimeZone>

  WizardStatus:
    doc: Which steps of the first-time setup are done.
    printed: wizardStatus
    table: 320 # by its position
    evidence: guide
    xml_root: wizardStatus
    summary: [isSetupCompleted, isNetworkCompleted, isConfigureCompleted, isTemplateCompleted]
    properties:
      isNetworkCompleted: boolean
      isTemplateCompleted: boolean
      seqId: integer
      isSetupCompleted: boolean
      showGettingStarted: boolean
      link: Link
      # Among the oldest in the successor, so probably in 8.3 too.
      isConfigureCompleted: {type: boolean, evidence: successor}
      # Added to the successor later.
      isSRSConfigured: {type: boolean, evidence: successor}
      isNewRCMAvailable: {type: boolean, evidence: successor}
      isNewApplianceVersionAvailable: {type: boolean, evidence: successor}
      srsOrPhoneHomeConfigured: {type: boolean, evidence: successor}

  AddOnModule:
    doc: A package that adds kinds of component to the appliance.
    table: 345
    evidence: guide
    id_property: id
    name_property: name
    summary: [id, name, active, uploadUrl]
    note: Only the last two properties are legible. An id and a name are assumed.
    properties:
      active: boolean
      uploadUrl: URL
      id: {type: string, evidence: inferred}
      name: {type: string, evidence: inferred}

  OperatingSystemSupport:
    doc: An operating system and the versions of it that are supported.
    table_range: [281, 282]
    evidence: successor
    note: It is probably part of an add-on module.
    properties:
      versions: list<string>
      operatingSystem: string
