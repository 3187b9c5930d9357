# Names and prose that break generators.
format: 1

api:
  title: The "hostile" <API> [0] */
  version: 1.10
  doc: &prose |
    Takes <id>, [0], [a][b] and [`Missing`], a | bar, a \ and a lone `.

        let indented = not code;

    ```
    a bare fence
    ```

    ~~~
    # Ends */ or starts /* a comment: see https://example.com/a_b
  package: {name: hostile, version: 0.1.0, description: "Quotes \" and \\ and\na line"}
  statuses: {200: *prose}
  gaps: [{doc: *prose}]

scalars:
  URL: {type: string, doc: *prose}

enums:
  Unit:
    doc: *prose
    values:
      Mb: {name: Megabit, doc: *prose}
      MB:
      read-only:
      read_only: {name: ReadOnlyToo}
      <: {name: Less}
      N/A:
      Unlisted:
      self:
      '"`\': {name: Quotes}
  Typed:
    values: [ON, NO, True, Null, 1.10, 0x10]
  Unlisted:
    values: [Some, None, Ok, Err, Error]
  Secret:
    values: [top]
  Default:
    values: []

models:
  Keywords:
    doc: *prose
    note: *prose
    errata: [{printed: *prose, reason: *prose}]
    new: [type, self]
    properties:
      type: {type: string, doc: *prose, note: *prose}
      ref: string
      static: boolean
      self: string
      crate: list<string>
      gen: integer
      3par: string
      iP: URL
      dSTSavings: integer
      new: list<Unit>
      clone: list<Typed>
      extras: string
      value: Unlisted
      "a \"b\" <c>": string
  Result:
    properties: {ok: Option, err: Error, again: Result}
  Option:
    properties: {some: Box, all: list<Option>}
  Box:
    properties: {inner: Option, text: String}
  Error:
    properties: {source: Error, by: map<list<Error>>}
  String:
    properties: {text: string, more: list<string>}
  Vec:
    properties: {items: list<Vec>, default: Default}
  Value:
    properties: {value: any, when: datetime, secret: secret}
  Self:
  Client:
    properties: {type: string, state: string, as_ref: list<Client>, from: From}
  Table: {extends: Client}
  GetCall: {extends: Client}
  Con:
  Getters:
    properties: {x: string, withX: string, typeId: string, tryInto: string, mismatches: integer, len: integer}
  ForAllModels:

unions:
  From:
    doc: *prose
    base: Client
    tag: type
    kinds: {self: Table, unlisted: GetCall}

resources:
  pool:
    doc: *prose
    columns:
      filter: [self, Unlisted, 3par]
      sort: [disk.id]
    operations:
      disk:
        route: GET /pools/{pool-id}/disks/{disk.id}
        doc: *prose
        note: *prose
        marks: [unsigned]
        path:
          pool-id: {type: string, doc: *prose}
          disk.id: integer
        query:
          query: {type: string, doc: *prose, default: "`<a>`"}
          url: string
          client: {type: string, required: true}
          body: string
          send: boolean
          new: Unit
          all: list<Typed>
        returns: Keywords
        statuses: {guide: [200, 404]}
        meanings: {404: *prose}
      type:
        route: GET /pools
        query: {limit.max: integer, page: integer, timeout: number}
        listing: {filter: guide, sort: guide, paging: guide}
        returns: Vec
        items: items
      new:
        route: POST /pools
        query: {body: {type: string, required: true}}
        body: Result
        returns: Option
      get:
        route: GET /pools/{self}
        marks: [read-only]
        path: {self: Secret}
        query: {level: Secret, levels: list<Secret>, other: Unlisted, key: secret}
        returns: GetCall
    waiters:
      await: {poll: get, doc: *prose, note: *prose, status: state, success: ["`done`"]}
  self:
    operations:
      self: {route: GET /self, returns: Self}
  default:
    operations:
      clone: {route: PUT /default, body: Client, returns: map<Value>}
  builder:
    operations:
      3d: {route: GET /builder, returns: list<String>}
