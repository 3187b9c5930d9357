# yaml-language-server: $schema=../schema.json
format: 1

resources:
  credential:
    doc: >-
      The logins that the appliance uses on the devices that it manages. These calls always use XML, because
      PowerFlex Manager 4.x takes nothing else. 5.0 takes JSON too.
    site_section: credentials
    columns:
      filter: [label]
      properties: {label: credential.label}
      evidence: successor

    operations:
      list:
        route: GET /Credential
        doc: Lists the credentials.
        marks: [read-only, repeatable]
        query:
          type: {type: CredentialType, evidence: guide, doc: Keeps only credentials of this kind.}
        listing: {filter: successor, sort: guide, paging: successor}
        returns: CredentialList
        items: credentialList
        format: xml
        statuses: {successor: [200]}
        tables: [27, 28]
        evidence: {path: earlier-guide, method: successor, returns: guide}
        errata:
          - printed: com.dell.asm.encryptionmgr.client.CredentialType
            reason: This Java class, given for `type`, is the enum CredentialType.

      create:
        route: POST /Credential
        doc: Saves a credential.
        body: AsmCredential
        returns: AsmCredential
        format: xml
        statuses: {successor: [201, 400]}
        tables: [29, 30]
        evidence: {path: earlier-guide, method: successor, body: guide, returns: guide}

      get:
        route: GET /Credential/{id}
        doc: Fetches a credential.
        marks: [read-only, repeatable]
        path: {id: string}
        returns: AsmCredential
        format: xml
        statuses: {successor: [200, 404]}
        tables: [31, 32]
        evidence: {path: earlier-guide, method: successor, returns: successor}

      update:
        route: PUT /Credential/{id}
        doc: Replaces a credential.
        marks: [repeatable]
        path: {id: string}
        body: AsmCredential
        returns: AsmCredential
        format: xml
        statuses: {successor: [200, 400, 404]}
        tables: [33, 34]
        evidence: guide

      delete:
        route: DELETE /Credential/{id}
        doc: Deletes a credential.
        marks: [repeatable, destructive]
        path: {id: string}
        format: xml
        statuses: {successor: [204, 400]}
        tables: [35, 36]
        evidence: {path: earlier-guide, method: successor, returns: successor}
