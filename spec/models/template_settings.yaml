# yaml-language-server: $schema=../schema.json
format: 1

models:
  ServiceTemplateCategory:
    doc: A group of a component's settings, with an id such as `asm::idrac`.
    table: 340 # by its position
    evidence: guide
    property_evidence: successor
    properties:
      id: string
      displayName: string
      parameters: list<ServiceTemplateSetting>
      guid: string
      deviceType: string

  ServiceTemplateSetting:
    doc: "One setting of a component: its value, and the rules for filling it in."
    table: 339 # by its position
    evidence: successor
    properties:
      infoIcon: {type: boolean, evidence: guide}
      possibleValues: {type: list<string>, evidence: guide}
      possibleValuesDisplayName: {type: list<string>, evidence: guide}
      maxLength: {type: integer, evidence: guide}
      networkConfiguration: {type: NetworkConfiguration, evidence: guide}
      raidConfiguration: {type: RaidConfiguration, evidence: guide}
      max: {type: integer, evidence: guide}
      group: {type: string, evidence: guide}
      options: {type: list<ServiceTemplateOption>, evidence: guide}
      generated: {type: boolean, evidence: guide}
      required: {type: boolean, evidence: guide}
      value:
        type: string
        secret_when: {property: type, is: PASSWORD}
        evidence: guide
        doc: Numbers and booleans are spelt out as text here, and network configurations as JSON.
      id: {type: string, evidence: guide}
      type: {type: ServiceTemplateSettingType, evidence: guide}
      readOnly: {type: boolean, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      displayName: string
      toolTip: string
      requiredAtDeployment: {type: boolean, doc: Whether it must be filled in before deploying.}
      hideFromTemplate: boolean
      min: integer
      step: integer
      dependencyTarget: {type: string, doc: The id of the setting that decides whether this one applies.}
      dependencyValue: {type: string, doc: The values of that setting for which this one applies.}
      networks: list<Network>
      optionsSortable: boolean
      # Added to the successor later.
      dependencies: list<ServiceTemplateDependency>
      networkIpAddressList: list<NetworkIpAddress>
      guid: string
      preservedForDeployment: boolean
      attributes: map<string>
      scaleIODiskConfiguration: any
      protectionDomainSettings: list<any>
      faultSetSettings: list<any>
      vdsConfiguration: any
      nodeSelection: any

  ServiceTemplateOption:
    doc: One of the choices for a setting.
    table: 287
    evidence: guide
    complete: true
    properties:
      dependencyValue: string
      dependencyTarget: string
      name: string
      value: string
      id: {type: string, evidence: successor}
      dependencies: {type: list<ServiceTemplateDependency>, evidence: successor}
      attributes: {type: map<string>, evidence: successor}

  ServiceTemplateDependency:
    doc: A value that another setting must have for this one to apply.
    evidence: successor
    properties:
      id: string
      dependencyTarget: string
      dependencyValue: string

enums:
  ServiceTemplateSettingType:
    doc: How the text of a setting is to be understood.
    table: 264
    evidence: guide
    complete: true
    values:
      BOOLEAN:
      STRING:
      PASSWORD:
      INTEGER:
      LIST:
      TEXT:
      NETWORKCONFIGURATION: {name: NetworkConfiguration}
      ENUMERATED:
      RAIDCONFIGURATION: {name: RaidConfiguration}
      BIOSCONFIGURATION: {name: BiosConfiguration}
      RADIO:
      SOFTWARENETWORKCONFIGURATION: {name: SoftwareNetworkConfiguration, evidence: successor}
      VMVIRTUALDISKCONFIGURATION: {name: VmVirtualDiskConfiguration, evidence: successor}
      STATICTEXT: {name: StaticText, evidence: successor}
      NIOCCONFIGURATION: {name: NiocConfiguration, evidence: successor}
      STORAGEPOOLDISKSCONFIGURATION: {name: StoragePoolDisksConfiguration, evidence: successor}
      DEVICEGROUPDISKSCONFIGURATION: {name: DeviceGroupDisksConfiguration, evidence: successor}
      PROTECTIONDOMAINSETTINGS: {name: ProtectionDomainSettings, evidence: successor}
      OSCREDENTIAL: {name: OsCredential, evidence: successor}
      CREDENTIAL: {evidence: successor}
      LICENSEFILE: {name: LicenseFile, evidence: successor}
      SCALEIOCREDENTIAL: {name: ScaleIoCredential, evidence: successor}
      STATICROUTESCONFIGURATION: {name: StaticRoutesConfiguration, evidence: successor}
      FAULTSETSETTINGS: {name: FaultSetSettings, evidence: successor}
      VDSSETTINGSCONFIGURATION: {name: VdsSettingsConfiguration, evidence: successor}
      NODESELECTION: {name: NodeSelection, evidence: successor}
      EXTENDEDENUMCONFIGURATION: {name: ExtendedEnumConfiguration, evidence: successor}
