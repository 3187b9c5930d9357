# An API with credentials of its own and every way of paging.
format: 1

api:
  title: Ticket Tracker
  version: 1
  server: https://tracker.example
  base_path: /v1
  kinds:
    cloud: {title: Tracker Cloud, base_path: /v2, spellings: {/tickets: /issues}, lacks: [result]}
  format: json
  package: {name: tracker, version: 0.4.0}
  evidence: capture
  auth:
    bearer_token: {scheme: bearer, doc: A personal access token.}
    basic_auth: {scheme: basic}
    api_key: {scheme: key, header: X-Ident}
    query_key: {scheme: key, query: k}
    session: {scheme: key, cookie: sid}
  conventions:
    pages: {by: link, size: per_page}

models:
  Ticket:
    name_property: title
    properties: {id: integer, title: string}
  Result: {extends: Ticket}
  Meta:
    properties: {next: string}
  TicketPage:
    properties: {tickets: list<Ticket>, meta: Meta}

resources:
  ticket:
    operations:
      list:
        route: GET /tickets
        marks: [read-only, repeatable]
        listing: {paging: capture}
        returns: list<Ticket>
      search:
        route: GET /search
        marks: [read-only, repeatable]
        query: {header: string}
        listing: {paging: capture}
        pages: {by: cursor, parameter: after, next: meta.next}
        returns: TicketPage
        items: tickets
      archive:
        route: GET /archive
        marks: [read-only, repeatable]
        listing: {paging: capture}
        pages: {by: number, parameter: page, size: size, first: 0}
        returns: list<Ticket>
      recent:
        route: GET /recent
        marks: [read-only, repeatable, unsigned]
        listing: {paging: capture}
        pages: {by: offset, parameter: skip}
        returns: list<Ticket>
  result:
    operations:
      list: {route: GET /results, marks: [read-only], returns: list<Result>}
      get: {route: "GET /results/{id}", marks: [read-only], path: {id: integer}, returns: Result}
  draft:
    operations:
      list: {route: GET /drafts, marks: [read-only], returns: list<Ticket>}
      find_by_name: {route: GET /drafts/named, query: {name: string}, returns: Ticket}
