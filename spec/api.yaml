# yaml-language-server: $schema=schema.json
format: 1

api:
  title: Dell Active System Manager REST API
  version: "8.3"
  product: ASM 8.3
  successor: PowerFlex Manager
  doc: >-
    Active System Manager (ASM) discovers servers, chassis, switches and storage, and deploys templates onto
    them. This description is model-transcribed from an abridged copy of Dell's 8.3 API guide and completed from
    other sources, among them PowerFlex Manager, which took the API over. Each fact carries its level of
    evidence. None was checked against an appliance.
  base_path: /Api/V1

  kinds:
    asm-8.3:
      title: ASM 8.3
      login: {scheme: signed, domain: ASMLOCAL, evidence: earlier-guide}
      lacks_successor_calls: true
      evidence: guide

    powerflex-3:
      title: PowerFlex Manager 3
      login: {scheme: signed, domain: VXFMLOCAL, evidence: successor}
      lacks_successor_calls: true
      evidence: inferred
      note: >-
        Only the introduction of the 3.6 guide was available, which gives the login. The calls are taken to be those
        of ASM 8.3.

    powerflex-4:
      title: PowerFlex Manager 4
      login: {scheme: bearer}
      lacks:
        [add_on_module, authenticate, chassis, user, wizard_status,
         deployment.define_service, deployment.define_service_diff, deployment.migrate, deployment.migrate_server,
         discovery_request.discover_chassis, firmware_repository.check_compliance,
         managed_device.get_with_compliance, managed_device.get_compliance_report,
         service_template.update_components_for_template]
      evidence: successor
      note: The calls that it lacks are those that Dell's OpenAPI document for 4.8 does not list.

    powerflex-5:
      title: PowerFlex Manager 5
      base_path: /AsmManager
      login: {scheme: bearer, evidence: inferred}
      spellings:
        /Credential: /credential
        /FirmwareRepository: /firmwareRepository
        /JobHistory: /jobhistory
        /OSRepository: /osRepository
        /User: /user
      lacks:
        [add_on_module, authenticate, chassis, dhcp, network, ntp, proxy, timezone, wizard_status,
         appliance.get_status, appliance.get_health, user.create, user.update, user.delete,
         deployment.define_service, deployment.define_service_diff, deployment.migrate, deployment.migrate_server,
         deployment.list_by_network, deployment.list_summaries,
         discovery_request.discover_chassis, firmware_repository.check_compliance,
         managed_device.get_with_compliance]
      evidence: successor
      note: >-
        These facts come from Dell's OpenAPI document for 5.0. Whether it accepts a route in another case is unknown.
        Its login is taken to be that of version 4.

  package:
    name: asm-generated
    version: 0.1.0
    description: A client for the Dell Active System Manager (ASM) 8.3 REST API
    license: MIT OR Apache-2.0
    keywords: [dell, asm, powerflex, rest, client]

  conventions: {offset: offset, limit: limit, filter: filter, sort: sort, page_size: 50}

  auth_headers:
    x-dell-auth-key: The `apiKey` that `POST /Authenticate` returned.
    x-dell-auth-timestamp: The time of the request, in seconds since 1970.
    x-dell-auth-signature: >-
      Base64 of the HMAC-SHA256 of `key:METHOD:path:userAgent:timestamp`, keyed with the text of `apiSecret`.
      The path includes the base path and leaves out the query.

  error_body: AsmDetailedMessageList

  statuses:
    200: The call worked.
    201: The item was created or saved.
    204: The call worked, and the reply is empty.
    400: An id, a parameter or the body is not valid.
    401: The login or the signature was not accepted.
    403: The user's role does not allow this.
    404: There is no such item.
    409: Such an item exists already.
    500: The appliance could not do it.

  # A fact that names no source counts as the weakest.
  evidence: inferred

  gaps:
    - tables: [5, 6]
      doc: >-
        A third call on add-on modules, of which nothing is legible. It may fetch or delete one module by its id.
    - doc: >-
        The contents of the 8.2 guide list `/FirmwareRepository/compliance/{id}`, without its method or its reply.
        It may be the real path of `firmware_repository.check_compliance`.
