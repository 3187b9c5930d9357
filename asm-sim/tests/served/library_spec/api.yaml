# A made-up API that shares no name with ASM's.
format: 1
api:
  title: Library
  version: "1"
  base_path: /v2
  package: {name: library, version: 0.1.0}
  auth: {}
  conventions: {offset: skip, limit: take, page_size: 2}

models:
  Book:
    doc: A book.
    evidence: openapi
    id_property: number
    properties:
      number: integer
      title: string
      pages: integer

resources:
  book:
    doc: The books.
    operations:
      list:
        route: GET /books
        doc: Lists the books.
        marks: [read-only]
        listing: {paging: openapi}
        returns: list<Book>
        evidence: openapi
      create:
        route: POST /books
        doc: Adds a book.
        body: Book
        returns: Book
        statuses: {openapi: [201]}
        evidence: openapi
      get:
        route: GET /books/{bookNumber}
        doc: Fetches a book.
        marks: [read-only]
        path: {bookNumber: integer}
        returns: Book
        evidence: openapi
      update:
        route: PUT /books/{bookNumber}
        doc: Replaces a book.
        path: {bookNumber: integer}
        body: Book
        returns: Book
        evidence: openapi
      delete:
        route: DELETE /books/{bookNumber}
        doc: Removes a book.
        marks: [destructive]
        path: {bookNumber: integer}
        evidence: openapi
