# yaml-language-server: $schema=../schema.json
format: 1

resources:
  wizard_status:
    doc: How far the first-time setup has come.

    operations:
      get:
        route: GET /WizardStatus
        doc: Fetches which setup steps are done.
        marks: [read-only, repeatable]
        returns: WizardStatus
        statuses: {guide: [204], inferred: [200]}
        tables: [237]
        evidence: guide
        errata:
          - printed: "204"
            reason: A 204 cannot carry the documented reply, so 200 is expected too.

      update:
        route: PUT /WizardStatus
        doc: Saves which setup steps are done.
        marks: [repeatable]
        body: WizardStatus
        statuses: {guide: [204, 400]}
        tables: [238, 239]
        evidence: {path: inferred, method: inferred, body: guide, returns: inferred}
        note: The route is lost. The call comes after the read, and its statuses are those of an update.
