//! Lowers the kinds of the API, and the effects of a call on each.

use super::Scope;
use crate::{ir, spec};

pub(super) fn lower(scope: &Scope<'_>, resources: &[ir::Resource]) -> Vec<ir::ApiKind> {
    let lower = |(key, kind): (&String, &spec::ApiKind)| {
        let evidence = kind.evidence.unwrap_or(scope.evidence);
        ir::ApiKind {
            key: key.clone(),
            title: kind.title.clone(),
            base_path: kind.base_path.clone(),
            login: kind.login.as_ref().map(|login| ir::Login {
                scheme: login.scheme,
                domain: login.domain.clone(),
                evidence: login.evidence.unwrap_or(evidence),
            }),
            spellings: kind.spellings.clone(),
            lacks: Vec::from_iter(resources.iter().flat_map(|resource| lacked(kind, resource))),
            evidence,
            note: kind.note.clone(),
        }
    };
    scope.spec.api.kinds.iter().map(lower).collect()
}

fn lacked(kind: &spec::ApiKind, resource: &ir::Resource) -> Vec<ir::Route> {
    let lacked = resource.originals().filter(|operation| {
        kind.lacks.contains(&resource.key)
            || (kind.lacks).contains(&format!("{}.{}", resource.key, operation.key))
            || kind.lacks_successor_calls && operation.is_successor_only()
    });
    lacked.map(|operation| operation.route.clone()).collect()
}

pub(super) fn effects(scope: &Scope<'_>, operation: &spec::Operation) -> Vec<ir::Effect> {
    let lower = |effect: &spec::Effect| ir::Effect {
        doc: effect.doc.clone(),
        kinds: effect.kinds.clone(),
        when: effect.when.clone().into_iter().collect(),
        keeps: effect.keeps.clone(),
        evidence: effect.evidence.unwrap_or(scope.evidence),
    };
    operation.effects.iter().map(lower).collect()
}
