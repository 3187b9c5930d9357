# yaml-language-server: $schema=../schema.json
format: 1

resources:
  add_on_module:
    doc: Packages that teach the appliance new kinds of component.

    operations:
      list:
        route: GET /AddOnModule
        doc: Lists the installed add-on modules.
        marks: [read-only, repeatable]
        listing: {filter: guide, sort: guide, paging: guide}
        returns: list<AddOnModule>
        tables: [1, 2]
        evidence: guide
        errata:
          - reason: The guide gives no response class; its description names the type.

      create:
        route: POST /AddOnModule
        doc: Installs an add-on module.
        body: AddOnModule
        returns: AddOnModule
        tables: [3, 4]
        evidence: {path: inferred, method: inferred, body: guide, returns: inferred}
        note: The route is lost. The call comes after the list and takes nothing but a module.
        errata:
          - reason: The guide gives no response class.
