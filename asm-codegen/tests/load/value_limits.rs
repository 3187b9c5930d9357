//! The `limits` of models and properties.

use crate::support::in_sections;

mistakes! { in_sections;
    limits_that_allow_no_number: "
        models:
          Tank: {properties: {level: {type: integer, limits: {min: -1, max: -5, evidence: guide}}}}",
    limits_without_evidence: "
        models:
          Tank: {properties: {level: {type: integer, limits: {min: 1}}}}",
    limits_with_bounds_and_a_format: "
        models:
          Tank: {properties: {at: {type: string, limits: {min: 1, format: host, evidence: guide}}}}",
    limits_of_a_secret: "
        models:
          Tank: {properties: {pin: {type: secret, limits: {max: 9999, evidence: guide}}}}",
    limits_that_limit_nothing: "
        models:
          Tank: {limits: {evidence: guide}}",
    range_of_plain_texts: "
        models:
          Span: {limits: {range: [from, to], evidence: guide}, properties: {from: string, to: string}}",
    disjoint_list_without_ranges: "
        models:
          Tank: {limits: {disjoint: [tags], evidence: guide}, properties: {tags: list<string>}}",
    subnet_without_a_netmask: "
        models:
          Lan:
            limits: {subnet: {mask: mask, holds: [router]}, evidence: guide}
            properties: {mask: string, router: {type: string, limits: {format: ip-address, evidence: guide}}}",
    subnet_of_integer_ranges: "
        models:
          Span: {limits: {range: [from, to], evidence: guide}, properties: {from: integer, to: integer}}
          Lan:
            limits: {subnet: {mask: mask, holds: [spans]}, evidence: guide}
            properties: {spans: list<Span>, mask: {type: string, limits: {format: netmask, evidence: guide}}}",
}
