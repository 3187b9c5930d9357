//! The client as a whole: its credentials, its kinds, its usual server and its format.

use super::{Class, Comparison};
use crate::ir::{Api, ApiKind, Format, Scheme};

impl Comparison<'_> {
    pub(super) fn client(&mut self) {
        let (old, new) = (self.old, self.new);
        self.auth();
        self.kinds();
        let class = match (&old.server, &new.server) {
            (None, _) => Class::Compatible,
            (Some(_), Some(_)) => Class::Wire,
            (Some(_), None) => Class::Breaking,
        };
        let [before, after] = [old, new].map(|it| it.server.as_deref().unwrap_or_default());
        self.value(class, "api", "the server", before, after);
        // A builder of the crate's own has the method `format` only while there is a choice.
        let loses_method = old.format.is_none() && new.auth.is_some();
        let class = if loses_method {
            Class::Breaking
        } else {
            Class::Wire
        };
        self.value(class, "api", "the only format", format(old), format(new));
        if old.package.runtime != new.package.runtime {
            self.report(
                Class::Compatible,
                "api",
                "the source of the runtime changed",
            );
        }
    }

    fn kinds(&mut self) {
        let (old, new) = (&self.old.kinds, &self.new.kinds);
        for before in old {
            let subject = format!("kind {}", before.key);
            let Some(after) = new.iter().find(|kind| kind.key == before.key) else {
                self.report(Class::Breaking, &subject, "removed");
                continue;
            };
            let login =
                |kind: &ApiKind| (kind.login.clone()).map(|login| (login.scheme, login.domain));
            let changes = [
                ("base path", before.base_path != after.base_path),
                ("login", login(before) != login(after)),
                ("spelling of routes", before.spellings != after.spellings),
                ("list of calls that it lacks", before.lacks != after.lacks),
            ];
            for (what, _) in changes.into_iter().filter(|(_, has_changed)| *has_changed) {
                self.report(Class::Wire, &subject, format!("the {what} changed"));
            }
            let prose = [before, after].map(|kind| (&kind.title, &kind.note, kind.evidence));
            self.described(&subject, prose);
        }
        for added in new
            .iter()
            .filter(|kind| old.iter().all(|known| known.key != kind.key))
        {
            self.report(Class::Compatible, &format!("kind {}", added.key), "added");
        }
    }

    fn auth(&mut self) {
        let (old, new) = match (self.old.offered_auth(), self.new.offered_auth()) {
            (None, None) => return,
            (None, Some(_)) => return self.report(Class::Breaking, "api", "lost ASM's login"),
            (Some(_), None) => {
                return self.report(
                    Class::Breaking,
                    "api",
                    "has ASM's login in place of its own `auth`",
                );
            }
            (Some(old), Some(new)) => (old, new),
        };
        for (name, before) in &old {
            let subject = format!("auth {name}");
            let Some(after) = new.get(name) else {
                self.report(Class::Breaking, &subject, "removed");
                continue;
            };
            let (was, is) = (before.describe(), after.describe());
            if was != is {
                let arguments =
                    |scheme: Scheme| (scheme.takes_password(), scheme == Scheme::Oauth2);
                let has_same_arguments = arguments(before.scheme) == arguments(after.scheme);
                let class = if has_same_arguments {
                    Class::Wire
                } else {
                    Class::Breaking
                };
                self.report(class, &subject, format!("sent {was}, and now sends {is}"));
            }
            for (what, urls) in [
                ("`token_url`", [&before.token_url, &after.token_url]),
                ("`refresh_url`", [&before.refresh_url, &after.refresh_url]),
            ] {
                let [was, is] = urls.map(|url| url.as_deref().unwrap_or_default());
                self.value(Class::Wire, &subject, what, was, is);
            }
            self.described(&subject, [&before.doc, &after.doc]);
        }
        for name in new.keys().filter(|it| !old.contains_key(*it)) {
            self.report(Class::Compatible, &format!("auth {name}"), "added");
        }
    }
}

fn format(api: &Api) -> &'static str {
    match api.format {
        Some(Format::Json) => "json",
        Some(Format::Xml) => "xml",
        None => "",
    }
}
