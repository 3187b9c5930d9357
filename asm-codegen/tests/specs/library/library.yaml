# A small API that has nothing to do with ASM, and uses every part of the format.
format: 1

api:
  title: Lending Library
  version: 2.10
  doc: Books, and who has borrowed them.
  base_path: /library/v2
  package: {name: lending-library, version: 0.3.0, license: MIT}
  conventions: {offset: skip, limit: take, filter: where, sort: order, page_size: 20}
  statuses: {200: Done., 404: There is no such item.}
  evidence: guide

scalars:
  Isbn: {type: string, doc: Thirteen digits.}

enums:
  Genre:
    values: [fiction, poetry, travel]
  LoanState:
    formerly: [Progress]
    values:
      REQUESTED:
      ON_LOAN: {printed: Lent}
      REFUSED: {also: [denied]}

models:
  Item:
    new: [title]
    properties:
      medium: string
      title: {type: string, required: true}
      added: datetime
      tags: {type: list<string>, xml: {name: Tags, item: tag}}
  Book:
    extends: Item
    xml_root: book
    new: [title]
    summary: [isbn, title, sequel.title]
    properties:
      isbn: {type: Isbn, xml: {attribute: true}}
      genre: Genre
      pages: integer
      price: number
      sequel: Book
      translations: map<list<string>>
  Film:
    extends: Item
    properties:
      subtitled: boolean
  Shelf:
    properties:
      total: integer
      books: list<Book>
  Loan:
    properties:
      state: LoanState
      holding: Holding
      pin: secret
      notes: list<Note>
      custom: any
  Note:
    properties:
      level: string
      text: {type: string, secret_when: {property: level, is: private}}

unions:
  Holding:
    base: Item
    tag: medium
    kinds: {book: Book, film: Film}

resources:
  book:
    doc: The catalogue.
    columns:
      filter: [name, genre]
      sort: [name]
      properties: {name: title}
    operations:
      list:
        route: GET /books
        marks: [read-only, repeatable]
        query:
          genre: list<Genre>
          lent: {type: boolean, default: false}
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<Book>
      new_arrivals:
        route: GET /books/new
        marks: [read-only, repeatable, unsigned]
        header: {X-Branch: list<string>}
        listing: {paging: inferred}
        returns: Shelf
        items: books
      get:
        route: GET /books/{isbn}
        formerly: [find]
        marks: [read-only, repeatable]
        path: {isbn: Isbn}
        returns: Book
        statuses: {guide: [200, 404]}
        meanings: {404: The library does not hold it.}
      cover:
        route: GET /books/{isbn}/cover
        marks: [read-only, unsigned]
        path: {isbn: Isbn}
        returns: bytes
      add_all:
        route: POST /books
        header: {Idempotency-Key: {type: string, required: true}}
        body: list<Book>
      set_cover:
        route: PUT /books/{isbn}/cover.{kind}
        path: {isbn: Isbn, kind: string}
        body: bytes
        body_media_type: image/*
      donate:
        route: POST /donations/?Action=Give
        cookie: {session: secret, shelves: list<integer>}
        form:
          scans: {type: list<bytes>, required: true}
          receipt: bytes
          book: Book
          genres: {type: list<Genre>, style: comma}
      search:
        route: HEAD /search/{shelves}/{place}
        path: {shelves: list<integer>, place: {type: string, style: segments}}
        query: {since: datetime, like: {type: Book, style: deep}, extra: map<string>, hint: any}
      annotate:
        route: PATCH /books/{isbn}
        path: {isbn: Isbn}
        body: map<string>
        body_optional: true
      rename:
        route: PUT /books/{isbn}/title
        path: {isbn: Isbn}
        body: string
  loan:
    operations:
      create:
        route: POST /loans
        body: Loan
        returns: Loan
        format: xml
      get:
        route: GET /loans/{number}
        marks: [read-only, repeatable]
        path: {number: integer}
        returns: Loan
      delete:
        route: DELETE /loans/{number}
        marks: [destructive, repeatable]
        path: {number: integer}
        query:
          pin: {type: secret, required: true}
    waiters:
      wait_until_lent:
        poll: get
        after: [create]
        status: state
        success: [ON_LOAN]
        failure: [REFUSED]
        reason: {text: text, list: notes, where: {level: error}}
      wait_until_returned:
        poll: get
        after: [delete]
        status: state
        gone: true
