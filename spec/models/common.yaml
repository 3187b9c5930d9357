# yaml-language-server: $schema=../schema.json
format: 1

models:
  Link:
    doc: A reference to an item of the API.
    table: 278 # by its position
    evidence: guide
    property_evidence: successor
    properties:
      title: {type: string, xml: {attribute: true}}
      href: {type: string, required: true, xml: {attribute: true}}
      rel: {type: string, required: true, xml: {attribute: true}}
      type: {type: string, xml: {attribute: true}}

  Paging:
    doc: Where a page lies in a longer list.
    evidence: successor
    note: Every recorded body has null in its place.
    properties:
      total_instances: integer
      total_matching_instances: integer
      first: string
      last: string
      next: string
      prev: string

  Response:
    doc: Java's wrapper around any reply.
    table_range: [284, 285]
    evidence: guide
    note: >-
      The guide names it for two calls, and none of its properties is legible. Those calls return nothing or a
      value of unknown type.

  AsmDetailedMessage:
    doc: One message about a failed call or a failed validation.
    table: 267 # by its position
    evidence: successor
    properties:
      detailedMessage: {type: string, evidence: guide}
      # Among the oldest in the successor, so probably in 8.3 too.
      messageCode: string
      messageBundle: string
      severity: string
      category: string
      displayMessage: string
      responseAction: string
      correlationId: string
      agentId: string
      timeStamp: string
      sequenceNumber: integer
      # Added to the successor later.
      id: string

  AsmDetailedMessageList:
    doc: The body of an error reply.
    evidence: successor
    also_xml_roots: [PFXMRestException]
    note: >-
      The guide's example is lost. The properties after `messages` come from the exception body of later
      servers.
    properties:
      messages: {type: list<AsmDetailedMessage>, xml: {name: Messages, item: AsmDetailedMessage}}
      status: integer
      timestamp: string
      error: string
      path: string
      message: string
      detailMessage: string

scalars:
  GregorianCalendar:
    type: datetime
    doc: A moment. The successor sends ISO 8601 text; 8.3 may send milliseconds since 1970 in JSON.
    table: 308
    evidence: successor
    errata:
      - reason: The guide presents Java's calendar class as a model, but a date travels as one value.

  URL:
    type: string
    doc: A web address.
    table: 291
    evidence: inferred
    errata:
      - printed: >-
          hashCode, path, authority, query, protocol, file, host, ref, userInfo, port, defaultPort, content
        reason: >-
          These are the getters of Java's URL class, which Java's JSON and XML writers turn into one string.
