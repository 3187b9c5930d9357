//! Facts about the stored models: their names, and what the spec does not say of their items.

use asm_sim_engine::ItemRules;

pub(super) const CHASSIS: &str = "Chassis";
pub(super) const CREDENTIAL: &str = "AsmCredential";
pub(super) const DEPLOYMENT: &str = "Deployment";
pub(super) const DEVICE: &str = "ManagedDevice";
pub(super) const DISCOVERY: &str = "DiscoveryRequest";
pub(super) const FIRMWARE_REPOSITORY: &str = "FirmwareRepository";
pub(super) const GROUP: &str = "DeviceGroup";
pub(super) const NETWORK: &str = "Network";
pub(super) const SERVER: &str = "Server";
pub(super) const TEMPLATE: &str = "ServiceTemplate";

pub(crate) const ITEM_RULES: ItemRules = ItemRules {
    id_prefix: "ff808081",
    // The spec does not say whose names must be unique, so the simulator chooses.
    uniquely_named: &[DEPLOYMENT, DEVICE, NETWORK, TEMPLATE, "DeviceGroup", "User"],
    same_item: &[DEVICE, SERVER, CHASSIS],
    // Two deployments cannot hold the same servers.
    not_copied: &["deploymentDevice"],
    creation_stamp: Some(["createdBy", "createdDate"]),
    update_stamp: Some(["updatedBy", "updatedDate"]),
    total: Some("totalRecords"),
    finds_devices: Some(DISCOVERY),
    addresses: ADDRESSES,
};

#[rustfmt::skip]
const ADDRESSES: &[(&str, &str, Option<&str>)] = &[
    ("/Chassis/{serviceTag}/{type}", DEVICE, Some("serviceTag")),
    ("/Deployment/serverNetworking/{serviceId}/{serverId}", DEPLOYMENT, None),
    ("/DiscoveryRequest/discoveryresult/{id}", DISCOVERY, None),
    ("/FirmwareRepository/softwarebundle/{id}", "SoftwareBundle", None),
    ("/ManagedDevice/puppet/{certName}", DEVICE, Some("puppetCertName")),
    ("/Network/name/{networkName}", NETWORK, Some("name")),
    ("/Server/serviceTag/{serviceTag}", SERVER, Some("serviceTag")),
    ("/ServiceTemplate/service/{serviceId}/{componentType}", DEPLOYMENT, None),
    ("/ServiceTemplate/template/{templateId}/{componentType}", TEMPLATE, None),
];
