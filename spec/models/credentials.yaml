# yaml-language-server: $schema=../schema.json
format: 1

models:
  AsmCredential:
    doc: A credential, with a count of what uses it.
    printed: asmCredential
    table: 328 # by its position
    evidence: guide
    xml_root: asmCredential
    new: [credential]
    id_property: credential.id
    name_property: credential.label
    summary: [credential.id, credential.label, credential.type, credential.username, references.devices]
    site:
      assigned: [references, link]
      built_in: {credential.createdBy: system} # inferred to mark the default credentials
      used_by: [deployment]
      use_counts: [references.devices, references.policies, references.totalReferences]
    properties:
      credential:
        type: Credential
        required: true
        doc: The login itself. Its kind says which devices it is for.
      references:
        type: References
        volatile: true
        also: [reference]
        note: The guide's type for it is lost.
        doc: How many devices and policies use it.
      link: {type: Link, evidence: successor}

  CredentialList:
    doc: One page of credentials.
    printed: credentialList
    table: 332
    evidence: guide
    property_evidence: successor
    xml_root: credentialList
    properties:
      totalRecords: integer
      credentialList: {type: list<AsmCredential>, xml: {name: credential}}

  References:
    doc: How many things use a credential.
    printed: references
    table: 300
    evidence: guide
    complete: true
    xml_root: references
    properties:
      policies: integer
      devices: integer
      totalReferences: integer

  BaseCredential:
    doc: What every kind of credential has.
    printed: Credential
    table_range: [271, 303]
    evidence: guide
    property_evidence: successor
    xml_root: credential
    note: Its table is 271 or 303, and none between.
    id_property: id
    name_property: label
    site:
      assigned: [id, link, createdBy, createdDate, updatedBy, updatedDate]
      passwords: {password: username}
    properties:
      id: {type: string, evidence: guide, note: Named in an example; the type is assumed.}
      label:
        type: string
        evidence: guide
        doc: The name that people know it by.
        note: Named in an example; the type is assumed.
      username: string
      password: secret
      domain: string
      link: Link
      createdDate: string
      createdBy: string
      updatedDate: string
      updatedBy: string
      type: {type: string, doc: "The kind, in JSON. Its values are assumed to be the XML element names."}

  ServerCredential:
    doc: A login for a server's management controller.
    evidence: guide
    property_evidence: successor
    xml_root: serverCredential
    extends: BaseCredential
    properties:
      snmpCommunityString: secret
      protocol: string
      snmpv3UserName: string
      securityLevel: string
      md5AuthenticationPassword: secret
      desPrivacyPassword: secret
      sshPrivateKey: secret
      keyPairName: string

  ChassisCredential:
    doc: A login for a chassis's management controller.
    evidence: successor
    xml_root: chassisCredential
    extends: BaseCredential

  IomCredential:
    doc: A login for a switch or an I/O module.
    evidence: successor
    xml_root: iomCredential
    extends: BaseCredential
    properties:
      snmpCommunityString: secret
      protocol: {type: string, doc: "`SSH` or `TELNET`."}
      sshPrivateKey: secret
      keyPairName: string

  StorageCredential:
    doc: A login for a storage array.
    evidence: successor
    property_evidence: inferred
    xml_root: storageCredential
    extends: BaseCredential
    note: The successor mentions an SNMP community. Its key is taken from the other kinds.
    properties:
      snmpCommunityString: secret

  VCenterCredential:
    doc: A login for VMware vCenter, with an optional `domain`.
    evidence: successor
    xml_root: vCenterCredential
    extends: BaseCredential

  ScvmmCredential:
    doc: A login for System Center Virtual Machine Manager.
    evidence: successor
    xml_root: SCVMMCredential
    extends: BaseCredential

  EmCredential:
    doc: A login for an element manager, with an optional `domain`.
    evidence: successor
    xml_root: emCredential
    extends: BaseCredential
    properties:
      snmpCommunityString: secret
      protocol: string

  ScaleIoCredential:
    doc: A login for a ScaleIO or PowerFlex gateway and its operating system.
    evidence: successor
    xml_root: scaleIOCredential
    extends: BaseCredential
    site:
      passwords: {osPassword: osUsername}
    properties:
      osUsername: string
      osPassword: secret

  PsCredential:
    doc: A login for a PowerFlex presentation server.
    evidence: successor
    xml_root: PSCredential
    extends: BaseCredential

  OsCredential:
    doc: An administrator's login for an operating system.
    evidence: successor
    xml_root: OSCredential
    extends: BaseCredential
    properties:
      sshPrivateKey: secret
      keyPairName: string

  OsUserCredential:
    doc: An ordinary user's login for an operating system.
    evidence: successor
    xml_root: OSUserCredential
    extends: BaseCredential
    properties:
      sshPrivateKey: secret
      keyPairName: string

  ManagementSystemCredential:
    doc: A login for a management system, on PowerFlex Manager 5.0.
    evidence: successor
    extends: BaseCredential
    note: Any properties of its own are unknown.

unions:
  Credential:
    doc: A login for one kind of device.
    evidence: guide
    note: The guide shows only `serverCredential`. The other kinds and the JSON form come from the successor.
    base: BaseCredential
    tag: type
    xml_suffix: Credential
    kinds:
      serverCredential: ServerCredential
      chassisCredential: ChassisCredential
      iomCredential: IomCredential
      storageCredential: StorageCredential
      vCenterCredential: VCenterCredential
      SCVMMCredential: ScvmmCredential
      emCredential: EmCredential
      scaleIOCredential: ScaleIoCredential
      PSCredential: PsCredential
      OSCredential: OsCredential
      OSUserCredential: OsUserCredential
      ManagementSystemCredential: ManagementSystemCredential

enums:
  CredentialType:
    doc: A kind of credential to list.
    evidence: successor
    note: The guide names the first six kinds in prose, without their spelling.
    values:
      CHASSIS:
      IOM:
      SERVER:
      STORAGE:
      VCENTER: {name: VCenter}
      SCVMM:
      EM:
      PDU:
      SCALEIO: {name: ScaleIo}
      OS:
      PS:
      OSUSER: {name: OsUser}
      SNMPV2C: {name: SnmpV2c}
      SNMPV3: {name: SnmpV3}
      EMAIL:
      MANAGEMENTSYSTEM: {name: ManagementSystem}
      WEBHOOK:
