# yaml-language-server: $schema=../schema.json
format: 1

models:
  FirmwareRepository:
    doc: A catalogue of firmware. Inside a deployment or a template it has only its id and name.
    table: 342 # by its position
    evidence: guide
    property_evidence: successor
    id_property: id
    name_property: name
    summary: [id, name, state, sourceLocation, defaultCatalog, bundleCount]
    properties:
      createdBy: {type: string, evidence: guide, doc: The user name of the account that added it.}
      filename: {type: string, evidence: guide}
      password: {type: secret, evidence: guide, doc: The password for `username` at `sourceLocation`.}
      embedded: {type: boolean, evidence: guide}
      name: {type: string, evidence: guide, doc: "The name that people see, such as `PowerFlex 4.5.1.0`."}
      id:
        type: string
        evidence: guide
        doc: The id that the calls on a repository take, and that a deployment has as `firmwareRepositoryId`.
      state:
        type: RepositoryState
        evidence: guide
        doc: Whether it can be used yet. An unsigned catalogue stops at `needsApproval`.
      # Among the oldest in the successor, so probably in 8.3 too.
      sourceLocation: {type: string, essential: true, doc: Where the appliance copies the catalogue from.}
      sourceType: string
      diskLocation: string
      md5Hash: string
      username: {type: string, essential: true, doc: The account with which the appliance logs in to `sourceLocation`.}
      downloadStatus: {type: RepositoryStatus, doc: How far the copy from `sourceLocation` has come.}
      createdDate: GregorianCalendar
      updatedDate: GregorianCalendar
      updatedBy: {type: string, doc: The user name of the account that last changed it.}
      defaultCatalog: {type: boolean, doc: Whether devices are compared with it unless told otherwise.}
      softwareComponents:
        type: list<SoftwareComponent>
        doc: Its single firmware and driver packages. Ask for them with `components`.
      softwareBundles:
        type: list<SoftwareBundle>
        doc: Its packages, grouped by model of device. Ask for them with `bundles`.
      deployments: list<Deployment>
      bundleCount:
        type: integer
        doc: How many `softwareBundles` it has. Inside a deployment or a template it is 0.
      componentCount:
        type: integer
        doc: How many `softwareComponents` it has. Inside a deployment or a template it is 0.
      # Added to the successor later.
      userBundleCount: integer
      minimal: boolean
      downloadProgress: {type: integer, volatile: true}
      extractProgress: {type: integer, volatile: true}
      fileSizeInGigabytes: number
      signedKeySourceLocation: string
      signature: string
      rcmapproved: {type: boolean, name: rcm_approved}
      esxiOSRepository: OsRepository
      esxiSoftwareBundle: SoftwareBundle
      esxiSoftwareComponent: SoftwareComponent
      custom: boolean
      needsAttention: boolean
      jobId: string

  SoftwareBundle:
    doc: The firmware packages for one model of device.
    table: 316 # by its position
    evidence: successor
    id_property: id
    name_property: name
    summary: [id, name, version, deviceType, deviceModel]
    properties:
      id: string
      name: string
      version: string
      bundleDate: GregorianCalendar
      createdDate: GregorianCalendar
      createdBy: string
      updatedDate: GregorianCalendar
      updatedBy: string
      description: string
      userBundle: boolean
      userBundlePath: string
      userBundleHashMd5: string
      deviceType: string
      deviceModel: string
      criticality: string
      fwRepositoryId: string
      link: Link
      bundleType: string
      softwareComponents: list<SoftwareComponent>
      custom: boolean
      needsAttention: boolean

  SoftwareComponent:
    doc: One firmware or driver package.
    table: 289
    evidence: guide
    property_evidence: successor
    id_property: id
    name_property: name
    summary: [id, name, componentType, vendorVersion, dellVersion]
    note: Its place in the guide suggests that 8.3 declares its dates as strings.
    properties:
      id: string
      packageId: string
      dellVersion: string
      vendorVersion: string
      componentId: string
      deviceId: string
      subDeviceId: string
      vendorId: string
      subVendorId: string
      createdDate: GregorianCalendar
      createdBy: string
      updatedDate: GregorianCalendar
      updatedBy: string
      path: string
      hashMd5: string
      name: string
      category: string
      componentType: string
      operatingSystem: string
      systemIDs: {type: list<string>, name: system_ids}
      custom: boolean
      needsAttention: boolean
      ignore: boolean
      originalVersion: string
      originalComponentId: string
      firmwareRepoName: string

  OsRepository:
    doc: An operating system image.
    printed: OSRepository
    table_range: [280, 281]
    evidence: guide
    property_evidence: successor
    xml_root: OSRepository
    id_property: id
    name_property: name
    summary: [id, name, imageType, state, sourcePath, inUse]
    properties:
      createdDate: {type: string, evidence: guide}
      imageType: {type: string, essential: true, evidence: guide, doc: "Such as `redhat7`, `sles` or `vmware_esxi`."}
      sourcePath: {type: string, essential: true, evidence: guide, doc: Where the appliance copies the image from.}
      razorName:
        type: string
        evidence: guide
        doc: Its name in Razor, the installer that the appliance runs.
      inUse: {type: boolean, evidence: guide}
      username:
        type: string
        essential: true
        evidence: guide
        doc: The account with which the appliance logs in to `sourcePath`.
      # Among the oldest in the successor, so probably in 8.3 too.
      createdBy: {type: string, doc: The user name of the account that added it.}
      password: {type: secret, doc: The password for `username` at `sourcePath`.}
      name: string
      id: {type: string, doc: The id that the calls on an image take.}
      state: {type: string, doc: How far the copy has come. The image can be used once this is `available`.}
      # Added to the successor later.
      repoType: {type: string, doc: "`ISO` unless set."}
      rcmPath: string
      baseUrl: string
      fromWeb: boolean
      firmwareRepository: FirmwareRepository
      metadata: any

enums:
  RepositoryState:
    doc: Whether a firmware repository can be used.
    table: 259
    evidence: guide
    complete: true
    values:
      copying:
      errors:
      available:
      needsApproval: {evidence: successor}

  RepositoryStatus:
    doc: How far the download of a firmware repository has come.
    table: 260
    evidence: guide
    complete: true
    values:
      pending:
      copying:
      error:
      available:
      pending_default: {evidence: successor}
