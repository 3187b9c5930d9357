# yaml-language-server: $schema=../schema.json
format: 1

models:
  DeviceGroup:
    doc: A pool of devices and its users. The built-in pool Global has the id -1.
    table_range: [349, 354]
    evidence: guide
    property_evidence: successor
    id_property: groupSeqId
    name_property: groupName
    summary: [groupSeqId, groupName, groupDescription, createdBy]
    properties:
      groupSeqId: {type: integer, doc: The id that the calls on a group take.}
      groupName: {type: string, required: true}
      groupDescription: string
      createdDate: GregorianCalendar
      createdBy: string
      updatedDate: GregorianCalendar
      updatedBy: string
      link: Link
      managedDeviceList: ManagedDeviceList
      groupUserList: GroupUserList

  DeviceGroupList:
    doc: The groups that a device is in.
    table_range: [349, 354]
    evidence: guide
    property_evidence: successor
    properties:
      paging: Paging
      deviceGroup: {type: list<DeviceGroup>, xml: {name: DeviceGroup}}

  GroupUser:
    doc: A user who may deploy to a group.
    table: 274
    evidence: guide
    property_evidence: successor
    properties:
      userSeqId:
        type: integer
        also_type: {type: string, evidence: successor}
        note: PowerFlex Manager 4.x sends a UUID.
      userName: string
      firstName: string
      lastName: string
      role: string
      enabled: boolean

  GroupUserList:
    doc: The users of a group.
    table: 309
    evidence: guide
    complete: true
    properties:
      totalRecords: integer
      groupUsers: list<GroupUser>
