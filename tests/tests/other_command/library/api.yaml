format: 1
api:
  title: Library
  version: "1"
  edition: 2
  format: json
  base_path: /v1
  package: {name: library-client, version: 0.1.0}
  conventions: {page_size: 2}
  evidence: openapi
  auth:
    api_key: {scheme: key, header: X-Key}
    basic_auth: {scheme: basic}
    oauth: {scheme: oauth2, token_url: /token}
enums:
  Cover: {values: [hard, soft]}
models:
  Shelf:
    name_property: name
    properties:
      id: {type: uuid, required: true, read_only: true}
      name: {type: string, required: true}
      note: string
      code: {type: secret, write_only: true}
  Book:
    name_property: title
    properties: {id: integer, number: integer, title: string, cover: Cover, created_at: datetime, file: string}
  NewBook:
    properties:
      title: {type: string, required: true}
      cover: Cover
  BookEdit:
    properties: {title: string, cover: Cover}
  Books:
    properties: {data: list<Book>, more: boolean, next: string, count: integer}
  Search:
    properties: {skip: integer, take: integer}
  Task:
    properties: {id: integer, state: string, why: string}
  Receipt:
    properties: {task: Task}
  Hours:
    properties: {opens: integer, closes: integer}
  Problem:
    properties:
      detail: {type: string, required: true}
      status: integer
resources:
  shelf:
    operations:
      list: {route: GET /shelves, marks: [read-only], listing: {paging: openapi}, pages: {by: link}, returns: list<Shelf>}
      create: {route: POST /shelves, body: Shelf, returns: Shelf, errors: {default: Problem}, statuses: {openapi: [201, 422]}}
      get: {route: "GET /shelves/{name}", marks: [read-only], path: {name: string}, returns: Shelf}
      update: {route: "PUT /shelves/{name}", path: {name: string}, body: Shelf, returns: Shelf}
      delete: {route: "DELETE /shelves/{name}", path: {name: string}}
      sort: {route: "POST /shelves/{name}/sort", path: {name: string}, returns: Receipt}
      dust: {route: "POST /shelves/{name}/dust", path: {name: string}}
  book:
    operations:
      list:
        route: GET /shelves/{shelf}/books
        marks: [read-only]
        path: {shelf: string}
        query: {cover: Cover}
        listing: {paging: openapi}
        pages: {by: cursor, parameter: after, next: data.id, more: more}
        returns: Books
        items: data
      create: {route: "POST /shelves/{shelf}/books", path: {shelf: string}, body: NewBook, returns: Book}
      get: {route: "GET /shelves/{shelf}/books/{index}", marks: [read-only], path: {shelf: string, index: integer}, replies: {200: Book, 304: ~}}
      edit: {route: "PATCH /shelves/{shelf}/books/{index}", path: {shelf: string, index: integer}, body: BookEdit, returns: Book}
      burn: {route: "POST /shelves/{shelf}/books/{index}/burn", path: {shelf: string, index: integer}, simulate: delete}
      scan: {route: "POST /shelves/{shelf}/scans", path: {shelf: string}, form: {title: string, file: bytes}, returns: Book, simulate: create}
      upload: {route: "PUT /files/{path}", path: {path: {type: string, style: segments}}, query: {tags: {type: list<string>, style: pipe}}, body: bytes}
      by_isbn: {route: "GET /isbn/{isbn}", marks: [read-only], path: {isbn: {type: string, property: file}}, returns: Book}
      numbered: {route: GET /books, marks: [read-only], listing: {paging: openapi}, pages: {by: number, parameter: page, first: 0, total: count}, returns: Books, items: data, simulate: list}
      linked: {route: GET /linked, marks: [read-only], listing: {paging: openapi}, pages: {by: link, next: next}, returns: Books, items: data, simulate: list}
      search: {route: POST /search, body: Search, body_optional: true, listing: {paging: openapi}, pages: {by: offset, parameter: skip, size: take, in_body: true}, returns: list<Book>, simulate: list}
      news: {route: GET /news, marks: [read-only], stream: events, returns: Book, example: '{"title": "Emma"}'}
      export: {route: "GET /export/{year}.{type}", marks: [read-only], path: {year: integer, type: string}, returns: Book}
  hours:
    operations:
      get: {route: GET /hours, marks: [read-only, unsigned], returns: Hours, example: '{"opens": 9, "closes": 17}'}
      set: {route: PATCH /hours, body: Hours, returns: Hours, credentials: [basic]}
  task:
    operations:
      get: {route: "GET /tasks/{id}", marks: [read-only], path: {id: integer}, returns: Task}
    waiters:
      wait_until_done:
        {poll: get, status: state, success: [done], failure: [failed], reason: {text: why}, after: [shelf.sort], id_from: {shelf.sort: task.id}}
      wait_until_clean: {poll: get, status: state, success: [done], after: [shelf.dust], location: Location}
