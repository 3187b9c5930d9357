//! What the spec does not say about stored items: which member is the id, and which must be unique.

pub(super) const CHASSIS: &str = "Chassis";
pub(super) const CREDENTIAL: &str = "AsmCredential";
pub(super) const DEPLOYMENT: &str = "Deployment";
pub(super) const DEVICE: &str = "ManagedDevice";
pub(crate) const DISCOVERY: &str = "DiscoveryRequest";
pub(super) const NETWORK: &str = "Network";
pub(super) const SERVER: &str = "Server";
pub(super) const TEMPLATE: &str = "ServiceTemplate";

/// The path to a model's id.
pub(super) fn id(model: &str) -> &'static str {
    match model {
        CHASSIS | DEVICE | SERVER => "refId",
        CREDENTIAL => "credential.id",
        "DeviceGroup" => "groupSeqId",
        "User" => "userSeqId",
        "TimeZone" => "timeZoneId",
        _ => "id",
    }
}

/// The path to the member that no two items may share.
pub(super) fn unique(model: &str) -> Option<&'static str> {
    match model {
        DEPLOYMENT => Some("deploymentName"),
        DEVICE => Some("serviceTag"),
        NETWORK => Some("name"),
        TEMPLATE => Some("templateName"),
        "DeviceGroup" => Some("groupName"),
        "User" => Some("userName"),
        _ => None,
    }
}

/// The model that a placeholder names, and the member that it holds if that is not the id.
pub(super) fn addressed_by(
    placeholder: &str,
    own_model: &'static str,
) -> Option<(&'static str, Option<&'static str>)> {
    match placeholder {
        "id" | "refId" | "userId" => Some((own_model, None)),
        "deviceId" => Some((DEVICE, None)),
        "networkId" => Some((NETWORK, None)),
        "serviceId" => Some((DEPLOYMENT, None)),
        "templateId" => Some((TEMPLATE, None)),
        "certName" => Some((own_model, Some("puppetCertName"))),
        "serviceTag" if own_model == CHASSIS => Some((DEVICE, Some("serviceTag"))),
        "serviceTag" => Some((own_model, Some("serviceTag"))),
        _ => None,
    }
}
