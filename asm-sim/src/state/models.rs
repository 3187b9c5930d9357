//! Facts about the stored models: their ids, whose names are unique, and which placeholders name them.

use crate::api::API;

pub(super) const CHASSIS: &str = "Chassis";
pub(super) const CREDENTIAL: &str = "AsmCredential";
pub(super) const DEPLOYMENT: &str = "Deployment";
pub(super) const DEVICE: &str = "ManagedDevice";
pub(crate) const DISCOVERY: &str = "DiscoveryRequest";
pub(super) const FIRMWARE_REPOSITORY: &str = "FirmwareRepository";
pub(super) const NETWORK: &str = "Network";
pub(super) const SERVER: &str = "Server";
pub(super) const TEMPLATE: &str = "ServiceTemplate";

/// The spec does not say whose names must be unique, so the simulator chooses.
const UNIQUELY_NAMED: [&str; 6] = [DEPLOYMENT, DEVICE, NETWORK, TEMPLATE, "DeviceGroup", "User"];

/// The path to a model's id. If the spec gives it none, its items get an extra member `id`.
pub(super) fn id(model: &str) -> &'static str {
    API.models[model].id_property.as_deref().unwrap_or("id")
}

/// The path to a model's name.
pub(super) fn name(model: &str) -> Option<&'static str> {
    API.models[model].name_property.as_deref()
}

/// The path to a model's name, if no two items may share one.
pub(super) fn unique_name(model: &str) -> Option<&'static str> {
    name(model).filter(|_| UNIQUELY_NAMED.contains(&model))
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
        "networkName" => Some((NETWORK, name(NETWORK))),
        "serviceId" => Some((DEPLOYMENT, None)),
        "templateId" => Some((TEMPLATE, None)),
        "certName" => Some((own_model, Some("puppetCertName"))),
        "serviceTag" if own_model == CHASSIS => Some((DEVICE, Some("serviceTag"))),
        "serviceTag" => Some((own_model, Some("serviceTag"))),
        _ => None,
    }
}
