//! `api.kinds`, and the `effects` of an operation.

use crate::support::{folder, report};

/// The errors of a spec with these entries under `api`, and these keys on its `update`.
fn errors(api: &str, update: &str) -> String {
    let text = format!(
        "format: 1
api:
  title: Pools
  version: 1
  package: {{name: pools, version: 0.1.0}}
  {api}
resources:
  pool:
    operations:
      list: {{route: GET /pools}}
      list_all: {{route: GET /pools, variant_of: list}}
      update: {{route: PUT /pool, body: Pool, {update}}}
models:
  Pool: {{properties: {{drain: boolean, name: string}}}}
"
    );
    report(folder(&[("api.yaml", text)]).path())
}

mistakes! { |api| errors(api, "doc: Updates.");
    kind_with_capitals: "kinds: {Cloud: {title: Cloud}}",
    kind_with_a_malformed_base_path: "kinds: {a: {title: A, base_path: v2/}}",
    kind_with_the_usual_base_path: "kinds: {a: {title: A, base_path: ''}}",
    kinds_with_one_base_path: "kinds: {a: {title: A, base_path: /v2}, b: {title: B, base_path: /V2}}",
    kind_with_a_login_and_own_auth: "auth: {}\n  kinds: {a: {title: A, login: {scheme: bearer}}}",
    kind_with_a_bearer_domain: "kinds: {a: {title: A, login: {scheme: bearer, domain: LAB}}}",
    kinds_and_an_auth_called_kind: "auth: {kind: {scheme: bearer}}\n  kinds: {a: {title: A}}",
    kind_that_respells_no_route: "kinds: {a: {title: A, spellings: {/pols: /Pools}}}",
    kind_that_respells_as_a_path: "kinds: {a: {title: A, spellings: {/pools: /all/pools}}}",
    kind_that_respells_as_another_route: "kinds: {a: {title: A, spellings: {/pools: /pool}}}",
    kind_that_spells_two_routes_alike: "kinds: {a: {title: A, spellings: {/pools: /P, /pool: /P}}}",
    kind_that_lacks_an_unknown_resource: "kinds: {a: {title: A, lacks: [pols]}}",
    kind_that_lacks_an_unknown_operation: "kinds: {a: {title: A, lacks: [pool.lst]}}",
    kind_that_lacks_a_variant: "kinds: {a: {title: A, lacks: [pool.list_all]}}",
}

mistakes! { |effects| errors("kinds: {cloud: {title: Cloud}}", &format!("marks: [destructive], effects: [{effects}]"));
    effect_on_an_unknown_kind: "{doc: Drains., kinds: [clod]}",
    effect_that_keeps_an_unknown_resource: "{doc: Drains., keeps: [pools]}",
    effect_on_an_unknown_condition: "{doc: Drains., when: {drains: true}}",
    effect_on_a_condition_that_is_text: "{doc: Drains., when: {name: true}}",
    effect_that_never_applies: "{doc: Drains.}, {doc: Waits., kinds: [cloud]}",
}

mistakes! { |update| errors("doc: Pools.", update);
    effect_of_a_harmless_call: "effects: [{doc: Drains.}]",
}
