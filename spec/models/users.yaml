# yaml-language-server: $schema=../schema.json
format: 1

models:
  User:
    doc: An account on the appliance.
    table: 326 # by its position
    evidence: guide
    new: [role, password]
    id_property: userSeqId
    name_property: userName
    summary: [userSeqId, userName, domainName, role, enabled, email]
    site:
      assigned: [userSeqId, id, link, systemUser, updatePassword, createdBy, createdDate, updatedBy, updatedDate]
      passwords: {password: userName}
      built_in: {systemUser: true, userName: admin} # inferred from the names
      logs_in: true
      used_by: [deployment]
    properties:
      groupDN: string
      firstName: string
      lastName: string
      enabled: boolean
      link: Link
      role: {type: string, required: true}
      createdBy: {type: string, doc: The user name of the account that added this one.}
      password: {type: secret, required: true}
      userName:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The name to log in with. It must be unique.
      domainName:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: >-
          The domain to log in with. An account of the appliance itself has `ASMLOCAL`, or `VXFMLOCAL` on
          PowerFlex Manager 3.
      email: {type: string, evidence: inferred, note: Known as a list column only.}
      phoneNumber: {type: string, evidence: inferred, note: Known as a list column only.}
      createdDate: {type: GregorianCalendar, evidence: inferred, note: Known as a list column only.}
      updatedDate: {type: GregorianCalendar, evidence: inferred, note: Known as a list column only.}
      updatedBy:
        type: string
        evidence: inferred
        note: Known as a list column only.
        doc: The user name of the account that last changed this one.
      # Among the oldest in the successor, so probably in 8.3 too.
      userSeqId: {type: integer, evidence: successor, doc: The id that the calls on a user take.}
      updatePassword: {type: boolean, evidence: successor}
      groupName: {type: string, evidence: successor}
      systemUser: {type: boolean, evidence: successor}
      # Added to the successor later.
      userPreference: {type: string, evidence: successor}
      id: {type: string, evidence: successor}
      roles: {type: list<string>, evidence: successor}

  AuthenticateRequest:
    doc: What a login sends.
    table: 268 # by its position
    evidence: guide
    complete: true
    properties:
      userName: string
      domain: {type: string, doc: "`ASMLOCAL` for an account of the appliance itself."}
      password: secret

  AuthenticateResponse:
    doc: The key and the secret that sign a user's calls.
    table: 269 # by its position
    evidence: guide
    complete: true
    new: [userName, apiSecret, domain, role, apiKey]
    summary: [userName, domain, role]
    properties:
      userName: {type: string, required: true}
      apiSecret: {type: secret, required: true}
      domain: {type: string, required: true}
      role: {type: string, required: true}
      apiKey: {type: secret, required: true}
