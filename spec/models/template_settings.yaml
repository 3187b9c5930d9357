# yaml-language-server: $schema=../schema.json
format: 1

models:
  ServiceTemplateCategory:
    doc: A group of a component's settings, with an id such as `asm::idrac`.
    table: 340 # by its position
    evidence: guide
    property_evidence: successor
    site:
      assigned: [guid]
      match_by: [id]
    properties:
      id:
        type: string
        doc: >-
          Says what the settings configure, such as `asm::server` for the operating system. Unique within a
          component.
      displayName: {type: string, doc: "The heading that people see, such as `OS Settings`."}
      parameters: {type: list<ServiceTemplateSetting>, doc: The settings in this group.}
      guid: {type: string, doc: "Identifies this stored copy. Unlike `id`, it differs between components."}
      deviceType: string

  ServiceTemplateSetting:
    doc: "One setting of a component: its value, and the rules for filling it in."
    table: 339 # by its position
    evidence: successor
    site:
      assigned: [guid]
      references: {networks: network}
      match_by: [id]
    properties:
      infoIcon: {type: boolean, evidence: guide}
      possibleValues: {type: list<string>, evidence: guide}
      possibleValuesDisplayName: {type: list<string>, evidence: guide}
      maxLength:
        type: integer
        evidence: guide
        doc: A limit on the length of `value`. Recorded settings that hold JSON exceed it.
      networkConfiguration:
        type: NetworkConfiguration
        evidence: guide
        doc: "For a network setting: the JSON text of `value`, parsed."
      raidConfiguration: {type: RaidConfiguration, evidence: guide}
      max: {type: integer, evidence: guide, doc: The upper limit of a number.}
      group: {type: string, evidence: guide}
      options:
        type: list<ServiceTemplateOption>
        evidence: guide
        doc: The choices for `value`, each with a label.
      generated:
        type: boolean
        evidence: guide
        doc: Whether the appliance works out the value, as it does for `title`.
      required:
        type: boolean
        evidence: guide
        doc: >-
          Does not mean that a value is needed to deploy: the recorded deployment leaves many such settings
          empty. See `requiredAtDeployment`.
      value:
        type: string
        secret_when: {property: type, is: PASSWORD}
        evidence: guide
        doc: Numbers and booleans are spelt out as text here, and network configurations as JSON.
      id:
        type: string
        evidence: guide
        doc: >-
          The key, such as `os_host_name`. Two groups of one component can each have a setting with the same
          key.
      type:
        type: ServiceTemplateSettingType
        evidence: guide
        doc: How to read `value`. The value of a `PASSWORD` is treated as a secret.
      readOnly: {type: boolean, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      displayName: {type: string, doc: "The label that people see, such as `Host Name`."}
      toolTip: {type: string, doc: A sentence of help for people.}
      requiredAtDeployment: {type: boolean, doc: Whether it must be filled in before deploying.}
      hideFromTemplate: boolean
      min: {type: integer, doc: The lower limit of a number.}
      step: integer
      dependencyTarget: {type: string, doc: The id of the setting that decides whether this one applies.}
      dependencyValue: {type: string, doc: The values of that setting for which this one applies.}
      networks: list<Network>
      optionsSortable: boolean
      # Added to the successor later.
      dependencies:
        type: list<ServiceTemplateDependency>
        doc: Conditions on other settings of the component. This one applies only while they hold.
      networkIpAddressList: list<NetworkIpAddress>
      guid: {type: string, doc: "Identifies this stored copy. Unlike `id`, it differs between components."}
      preservedForDeployment: boolean
      attributes: map<string>
      scaleIODiskConfiguration:
        type: any
        doc: "For a setting of storage pool disks: the JSON text of `value`, parsed."
      protectionDomainSettings:
        type: list<any>
        doc: "For a setting of protection domains: the JSON text of `value`, parsed."
      faultSetSettings: list<any>
      vdsConfiguration: any
      nodeSelection: any

  ServiceTemplateOption:
    doc: One of the choices for a setting.
    table: 287
    evidence: guide
    complete: true
    site:
      assigned: [id]
      match_by: [value]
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
    site:
      assigned: [id]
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
