# yaml-language-server: $schema=../schema.json
format: 1

resources:
  user:
    doc: Accounts on the appliance.
    site_section: users
    columns:
      # The guide shows the sort columns, and only the first four filter columns below.
      filter:
        [createdDate, createdBy, updatedDate, updatedBy, userName, domainName, firstName, lastName, enabled,
         systemUser, email, phoneNumber, role]
      sort:
        [userName, domainName, firstName, lastName, enabled, email, phoneNumber, role, createdDate, createdBy,
         updatedDate, updatedBy]
      evidence: successor

    operations:
      list:
        route: GET /User
        doc: Lists the accounts.
        marks: [read-only, repeatable]
        listing: {filter: successor, sort: guide, paging: guide}
        returns: list<User>
        tables: [227, 228]
        evidence: inferred
        note: The route is lost. The call pages, and its columns are those of a user.

      create:
        route: POST /User
        doc: Adds an account.
        body: User
        returns: User
        statuses: {guide: [201, 400, 409]}
        tables: [229, 230]
        evidence: inferred
        note: The route is lost. The statuses are those of adding a user.

      get:
        route: GET /User/{userId}
        doc: Fetches an account.
        marks: [read-only, repeatable]
        path: {userId: integer}
        returns: User
        tables: [231, 232]
        evidence: guide

      update:
        route: PUT /User/{userId}
        doc: Replaces an account.
        marks: [repeatable]
        path: {userId: integer}
        body: User
        returns: User
        tables: [233, 234]
        evidence: {path: inferred, method: inferred, body: guide, returns: guide}
        note: The route is lost. The parameters are the id of a user and its new fields.

      delete:
        route: DELETE /User/{userId}
        doc: Deletes an account.
        marks: [repeatable, destructive]
        path: {userId: integer}
        statuses: {guide: [204, 404]}
        tables: [235, 236]
        evidence: inferred
        note: The route is lost. The statuses are those of deleting a user.
