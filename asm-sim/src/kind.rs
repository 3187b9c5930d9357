//! Where the simulated kinds of appliance differ.

use crate::api::{Operation, Type};
use crate::body;

/// What `GET /api/version` answers.
pub(crate) const POWERFLEX_VERSION: &str = "4.5";

/// Which appliance to imitate, for [`Builder::appliance`](crate::Builder::appliance).
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub enum ApplianceKind {
    /// Accepts only what the spec allows.
    #[default]
    Asm,
    /// PowerFlex Manager 4.x, as far as the code of Dell's own clients shows it.
    ///
    /// It also serves `GET /api/login` and `GET /api/version`, takes the base path in any case and
    /// a path with a final slash, and reads `True` and `False`. It answers a new deployment with 200,
    /// and a new discovery with 202 and a `Link` header that names its job.
    PowerFlex,
}

impl ApplianceKind {
    /// Whether the base path may be in any case, and a path may end in a slash.
    pub(crate) fn has_loose_paths(self) -> bool {
        self == Self::PowerFlex
    }

    /// Whether booleans may be spelt `True` and `False`, and scalars in a body sent as strings.
    pub(crate) fn reads_python_values(self) -> bool {
        self == Self::PowerFlex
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
        self == Self::PowerFlex
    }

    pub(crate) fn success(self, operation: &Operation) -> u16 {
        match (self, operation.route.as_str()) {
            (Self::PowerFlex, "POST /Deployment" | "PUT /Deployment/{id}") => 200,
            (Self::PowerFlex, "POST /DiscoveryRequest") => 202,
            _ => operation.success(),
        }
    }

    /// Whether the reply has a `Link` header that names the job which the operation starts.
    pub(crate) fn links_to_job(self, operation: &Operation) -> bool {
        self == Self::PowerFlex && operation.route == "POST /DiscoveryRequest"
    }

    /// The error code for a sort column that does not exist, if the real one is known.
    pub(crate) fn bad_sort_code(self) -> Option<&'static str> {
        (self == Self::PowerFlex).then_some("PARSE002")
    }
}
