//! Where the simulated kinds of appliance differ: by the spec's `api.kinds`, and as Dell's clients show.

use serde_json::Value;

use crate::api::{API, Kind, Operation, Type};
use crate::body;

/// What `GET /api/version` answers.
pub(crate) const POWERFLEX_VERSION: &str = "4.5";

/// Which appliance to imitate, for [`Builder::appliance`](crate::Builder::appliance).
///
/// A kind with a version has only its own login, and lacks the routes that it is not known to have.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub enum ApplianceKind {
    /// Serves every route of the spec and both logins, and accepts only what the spec allows.
    #[default]
    Asm,
    /// PowerFlex Manager 4.x, as far as the code of Dell's own clients shows it, with every route
    /// of the spec and both logins.
    ///
    /// It also serves `GET /api/login` and `GET /api/version`, takes the base path in any case and
    /// a path with a final slash, and reads `True` and `False`. It answers a new deployment with 200,
    /// and a new discovery with 202 and a `Link` header that names its job. Deleting a deployment
    /// leaves its servers deployed.
    PowerFlex,
    /// ASM 8.3.
    Asm83,
    /// PowerFlex Manager 3, whose users are in the domain `VXFMLOCAL`.
    PowerFlex3,
    /// PowerFlex Manager 4, which otherwise behaves as [`PowerFlex`](Self::PowerFlex) does.
    PowerFlex4,
    /// PowerFlex Manager 5, under `/AsmManager`, and with its own spelling of some routes.
    PowerFlex5,
}

impl ApplianceKind {
    /// The name of the spec's kind that it behaves as.
    fn name(self) -> Option<&'static str> {
        match self {
            Self::Asm => None,
            Self::Asm83 => Some("asm-8.3"),
            Self::PowerFlex3 => Some("powerflex-3"),
            Self::PowerFlex | Self::PowerFlex4 => Some("powerflex-4"),
            Self::PowerFlex5 => Some("powerflex-5"),
        }
    }

    /// What the spec says of its routes and its login. `None` if it serves them all.
    pub(crate) fn facts(self) -> Option<&'static Kind> {
        let name = self.name().filter(|_| self != Self::PowerFlex)?;
        Some(&API.kinds[name])
    }

    /// Whether the call leaves the items of this resource as they are.
    pub(crate) fn keeps(self, operation: &Operation, body: &Value, resource: &str) -> bool {
        let effect = operation.effects.iter().find(|effect| {
            let is_listed = (effect.kinds.iter()).any(|kind| Some(&**kind) == self.name());
            (is_listed || effect.kinds.is_empty())
                && (effect.when.iter()).all(|(name, value)| (body[name] == true) == *value)
        });
        effect.is_some_and(|effect| effect.keeps.iter().any(|kept| kept == resource))
    }

    fn is_version_4(self) -> bool {
        matches!(self, Self::PowerFlex | Self::PowerFlex4)
    }

    fn is_version_4_or_later(self) -> bool {
        self.is_version_4() || self == Self::PowerFlex5
    }

    /// Whether the base path may be in any case, and a path may end in a slash.
    pub(crate) fn has_loose_paths(self) -> bool {
        self.is_version_4()
    }

    /// Whether booleans may be spelt `True` and `False`, and scalars in a body sent as strings.
    pub(crate) fn reads_python_values(self) -> bool {
        self.is_version_4()
    }

    /// A value from a query, in the spelling that the spec gives its type.
    pub(crate) fn query_value<'a>(self, ty: &Type, text: &'a str) -> &'a str {
        match self.reads_python_values() {
            true => body::respell(ty, text),
            false => text,
        }
    }

    /// Whether it serves `GET /api/login` and `GET /api/version`.
    pub(crate) fn has_gateway(self) -> bool {
        self.is_version_4()
    }

    pub(crate) fn success(self, operation: &Operation) -> u16 {
        match operation.route.as_str() {
            "POST /Deployment" | "PUT /Deployment/{id}" if self.is_version_4_or_later() => 200,
            _ if self.links_to_job(operation) => 202,
            _ => operation.success(),
        }
    }

    /// Whether the reply has a `Link` header that names the job which the operation starts.
    pub(crate) fn links_to_job(self, operation: &Operation) -> bool {
        self.is_version_4_or_later() && operation.route == "POST /DiscoveryRequest"
    }

    /// The error code for a sort column that does not exist, if the real one is known.
    pub(crate) fn bad_sort_code(self) -> Option<&'static str> {
        self.is_version_4().then_some("PARSE002")
    }
}
