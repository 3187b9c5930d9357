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
    site:
      assigned: [groupSeqId, link, createdBy, createdDate, updatedBy, updatedDate]
      read_only: {groupSeqId: -1}
      used_by: [deployment]
    properties:
      groupSeqId: {type: integer, doc: The id that the calls on a group take.}
      groupName:
        type: string
        required: true
        doc: The name that people see, and that a deployment's devices have as `deviceGroupName`.
      groupDescription: string
      createdDate: GregorianCalendar
      createdBy: {type: string, doc: The user name of the account that added it.}
      updatedDate: GregorianCalendar
      updatedBy: {type: string, doc: The user name of the account that last changed it.}
      link: Link
      managedDeviceList: {type: ManagedDeviceList, doc: The devices in the pool.}
      groupUserList: {type: GroupUserList, doc: The users who may deploy to the pool.}

  DeviceGroupList:
    doc: The groups that a device is in, or one page of node pools.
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
    site:
      assigned: [totalRecords]
      references: {groupUsers: user}
    properties:
      totalRecords: integer
      groupUsers: list<GroupUser>
