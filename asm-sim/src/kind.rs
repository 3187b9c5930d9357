//! Where the simulated kinds of appliance differ: by the spec's `api.kinds`, and as Dell's clients show.

use asm_description::ApiKind;
use asm_sim_engine::Call;
use asm_sim_engine::lookup::holds;

use crate::appliance::API;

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
    pub(crate) fn facts(self) -> Option<&'static ApiKind> {
        let name = self.name().filter(|_| self != Self::PowerFlex)?;
        let facts = API.kinds.iter().find(|kind| kind.key == name);
        Some(facts.expect("the spec has each of these kinds"))
    }

    /// Whether the call leaves the items of this resource as they are.
    pub(crate) fn keeps(self, call: &Call, resource: &str) -> bool {
        let effect = call.operation.effects.iter().find(|effect| {
            let is_listed = (effect.kinds.iter()).any(|kind| Some(&**kind) == self.name());
            (is_listed || effect.kinds.is_empty()) && holds(&effect.when, &call.body)
        });
        effect.is_some_and(|effect| effect.keeps.iter().any(|kept| kept == resource))
    }

    pub(crate) fn is_version_4(self) -> bool {
        matches!(self, Self::PowerFlex | Self::PowerFlex4)
    }

    pub(crate) fn is_version_4_or_later(self) -> bool {
        self.is_version_4() || self == Self::PowerFlex5
    }
}
