//! The parts of a server component that belong to one machine, and that a copy must not inherit.
//!
//! Most are the values that differ between the three servers of the recorded deployment.

use super::allowed::holds_network_configuration;
use super::has_value;
use crate::models::{
    Interface, Network, NetworkConfiguration, ServiceTemplateComponent, ServiceTemplateSetting,
};
use crate::{__private as rt, Error, Model};

pub(super) const HOST_NAME: &str = "os_host_name";

/// Whether two servers can never have the same value in the setting with this id.
#[inline]
pub(super) fn must_be_unique(id: &str) -> bool {
    const IDS: [&str; 8] = [
        HOST_NAME,
        "server_select",
        "mdm_data_ips",
        "scaleio_inventory_mdm_data_ips",
        "scaleio_inventory_mdm_management_ips",
        "scaleio_sdc_guid",
        "scaleio_sdc_id",
        "scaleio_sds_guid",
    ];
    // The network's name follows the colon.
    IDS.contains(&id) || id.starts_with("static_ip_value:")
}

/// Whether the value describes one server, even if another server may happen to have the same.
#[inline]
fn is_per_server(setting: &ServiceTemplateSetting) -> bool {
    const IDS: [&str; 3] = [
        "scaleio_disk_configuration",
        "scaleio_inventory_mdm_role",
        "scaleio_mdm_role",
    ];
    let id = setting.id().unwrap_or_default();
    must_be_unique(id) || IDS.contains(&id) || setting.generated == Some(true)
}

/// Removes everything that ties a server component to one machine.
#[inline]
pub(super) fn clear(server: &mut ServiceTemplateComponent) -> Result<(), Error> {
    server.asm_guid = None;
    server.cloned_from_asm_guid = None;
    server.identifier = None;
    server.ip = None;
    server.management_ip_address = None;
    server.os_puppet_cert_name = None;
    server.puppet_cert_name = None;
    server.ref_id = None;
    server.serial_number = None;
    for resource in server.resources.iter_mut().flatten() {
        resource.guid = None;
        for setting in resource.parameters.iter_mut().flatten() {
            clear_storage_ids(setting);
            clear_addresses(setting)?;
            if is_per_server(setting) {
                setting.value = None;
                // These two repeat the value in parsed form.
                setting.node_selection = None;
                setting.scale_io_disk_configuration = None;
            }
        }
    }
    Ok(())
}

/// The appliance gives each stored setting and dependency an id, which differs between components.
#[inline]
fn clear_storage_ids(setting: &mut ServiceTemplateSetting) {
    setting.guid = None;
    let of_options = (setting.options.iter_mut().flatten()).map(|it| &mut it.dependencies);
    let lists = of_options.chain([&mut setting.dependencies]);
    for dependency in lists.flatten().flatten() {
        dependency.id = None;
    }
}

/// A network setting has its configuration twice: parsed, and as JSON text in `value`.
#[inline]
fn clear_addresses(setting: &mut ServiceTemplateSetting) -> Result<(), Error> {
    setting.network_ip_address_list = None;
    clear_networks(&mut setting.networks);
    if let Some(configuration) = &mut setting.network_configuration {
        clear_configuration(configuration);
    }
    if holds_network_configuration(setting) && has_value(setting) {
        let text = setting.value().unwrap_or_default();
        let original = NetworkConfiguration::from_json(text).map_err(|error| {
            let id = setting.id().unwrap_or_default();
            rt::invalid_input(format!(
                "the server cannot be copied, because its addresses cannot be removed from \
                 the setting {id:?}: {error}"
            ))
        })?;
        let mut cleared = original.clone();
        clear_configuration(&mut cleared);
        if cleared != original {
            setting.value = Some(cleared.to_json()?);
        }
    }
    Ok(())
}

#[inline]
fn clear_configuration(configuration: &mut NetworkConfiguration) {
    let cards = (configuration.interfaces.iter_mut()).chain(&mut configuration.fabrics);
    for card in cards.flatten() {
        clear_ports(&mut card.interfaces);
    }
    clear_ports(&mut configuration.used_interfaces);
    clear_ports(&mut configuration.all_used_interfaces);
}

#[inline]
fn clear_ports(ports: &mut Option<Vec<Interface>>) {
    for port in ports.iter_mut().flatten() {
        clear_ports(&mut port.interfaces);
        for partition in port.partitions.iter_mut().flatten() {
            partition.iscsi_iqn = None;
            partition.iscsi_mac_address = None;
            partition.lan_mac_address = None;
            partition.mac_address = None;
            partition.network_ip_address_list = None;
            partition.wwnn = None;
            partition.wwpn = None;
            clear_networks(&mut partition.network_objects);
        }
    }
}

#[inline]
fn clear_networks(networks: &mut Option<Vec<Network>>) {
    for network in networks.iter_mut().flatten() {
        if let Some(addressing) = &mut network.static_network_configuration {
            addressing.ip_address = None;
        }
    }
}
