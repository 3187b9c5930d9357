# yaml-language-server: $schema=../schema.json
format: 1

models:
  ApplianceHealth:
    doc: The health of the appliance itself.
    evidence: successor
    summary: [health, healthMessage, fullestPartitionName, fullestPartitionUtilization]
    properties:
      health: {type: ApplianceHealthStatus, doc: The overall health.}
      healthMessage: {type: string, doc: Explains `health`.}
      fullestPartitionName: {type: string, doc: The disk partition that is most nearly full.}
      fullestPartitionUtilization: {type: number, doc: How full that partition is. The unit is unknown.}

  LcmStatus:
    doc: The version of the appliance, and the state of its lifecycle manager (LCM), which upgrades and restores it.
    evidence: successor
    summary: [lcmStatus, clusterVersion, clusterBuild]
    properties:
      lcmStatus: {type: LcmState, doc: What the lifecycle manager is doing.}
      clusterVersion: {type: string, doc: The version of the appliance.}
      clusterBuild: {type: string, doc: The build of that version.}

  Compatibility:
    doc: The compatibility file, and where it comes from.
    evidence: successor
    summary: [id, source, repositoryPath, currentVersion, availableVersion]
    properties:
      id: string
      source: {type: string, doc: Where the file comes from.}
      repositoryPath: {type: string, doc: The path of the file at its source.}
      currentVersion: {type: string, doc: The version of the file that is in use.}
      availableVersion: {type: string, doc: The version that the source offers.}
      compatibilityData: {type: string, doc: "The content of the file, as text."}
      compatibilityDataBytes:
        type: string
        doc: The content of the file, in Base64.
        note: This is how Dell's Go client sends it.

enums:
  ApplianceHealthStatus:
    doc: The overall health of the appliance.
    evidence: successor
    values: [RED, GREEN, YELLOW, UNKNOWN]

  LcmState:
    doc: What the lifecycle manager is doing.
    evidence: successor
    values:
      [INITIALIZING, READY, DOWNLOADING, WAITING_FOR_BACKUP, EXECUTING_IMPORT, WAITING_FOR_MIGRATE, MIGRATING,
       UPDATING_INVENTORY, UPDATING_TEMPLATES, UPGRADING, FAILED, WAITING_FOR_CLUSTER_RESTORE,
       WAITING_FOR_CERTIFICATE_UPLOAD, WAITING_FOR_CERTIFICATE_DELETE]
