//! The page of the API's kinds.

use super::{Page, Section, Table, listed, paragraphs, resource, sentences, when};
use crate::emit::prose::{code, line};
use crate::ir::{Api, ApiKind, LoginScheme};

pub(super) fn page(api: &Api) -> Page {
    let introduction = "These products or versions serve the API. A call that one is not known to have \
                        may still exist, so a client warns and then sends it.";
    Page {
        title: "Kinds".to_owned(),
        introduction: vec![introduction.to_owned()],
        sections: api.kinds.iter().map(|kind| section(api, kind)).collect(),
    }
}

fn section(api: &Api, kind: &ApiKind) -> Section {
    let base_path = kind.base_path.as_ref().unwrap_or(&api.base_path);
    let facts = sentences([
        format!("{}.", line(&kind.title)),
        when(!base_path.is_empty(), &listed("Base path", [base_path])),
        format!("Evidence: {}.", kind.evidence),
    ]);
    let login = kind.login.as_ref().map(|login| {
        let scheme = match login.scheme {
            LoginScheme::Signed => "A login gives a key that signs each request.",
            LoginScheme::Bearer => "A login gives a bearer token.",
        };
        sentences([
            scheme.to_owned(),
            listed("Local domain", &login.domain),
            format!("Evidence: {}.", login.evidence),
        ])
    });
    let mut spellings = Table::new(["Routes under", "Are sent to"]);
    for (usual, own) in &kind.spellings {
        spellings.row([code(usual), code(own)]);
    }
    let mut lacks = Table::new(["Resource", "Calls that it is not known to have"]);
    for owner in &api.resources {
        let lacked = (owner.operations.iter()).filter(|call| kind.lacks.contains(&call.route));
        let names = Vec::from_iter(lacked.map(|call| code(&call.name)));
        if !names.is_empty() {
            let link = format!("[{}]({})", code(&owner.name), resource::path(owner));
            lacks.row([link, names.join(", ")]);
        }
    }
    Section {
        title: code(&kind.key),
        blocks: vec![
            facts,
            login.unwrap_or_default(),
            paragraphs(&kind.note),
            spellings.to_string(),
            lacks.to_string(),
        ],
    }
}
