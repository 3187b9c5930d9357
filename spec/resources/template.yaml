# yaml-language-server: $schema=../schema.json
format: 1

resources:
  template:
    doc: Service templates, through the read-only routes that PowerFlex Manager adds.

    operations:
      list:
        route: GET /template
        doc: Lists the templates.
        marks: [read-only, repeatable]
        query:
          # Not under `listing`, because a typed filter would be sent in the wrong grammar.
          filter:
            type: string
            name: filter_expression
            doc: >-
              A column, an operator and a quoted value, such as `name eq "web"`. Other lists use another grammar.
        listing: {sort: successor, paging: successor}
        returns: ServiceTemplateList
        items: serviceTemplate
        statuses: {successor: [200]}
        evidence: successor

      get:
        route: GET /template/{id}
        doc: Fetches a template.
        marks: [read-only, repeatable, empty-if-missing]
        path: {id: string}
        returns: ServiceTemplate
        statuses: {successor: [200]}
        evidence: successor
