//! Makes the request for a discovery.

use super::AddressRange;
use crate::models::{
    AsmCredential, Credential, DeviceDiscoveryRequest, DeviceDiscoveryRequests, DiscoveryRequest,
};
use crate::{__private as rt, Error};

impl DiscoveryRequest {
    /// Makes the body for `discovery_request().create` that tries every credential on every range.
    ///
    /// A credential's kind decides which devices it is tried on. A chassis with its blades and I/O
    /// modules needs three: one for the chassis, one for servers and one for switches.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if there is no range or no credential, if ranges overlap, if two credentials are
    /// of the same kind, or if one lacks its id or is of a kind that a discovery cannot use.
    #[inline]
    pub fn for_ranges(
        ranges: &[AddressRange],
        credentials: &[AsmCredential],
    ) -> Result<Self, Error> {
        if ranges.is_empty() || credentials.is_empty() {
            return Err(rt::invalid_input(
                "a discovery needs at least one address and one credential",
            ));
        }
        let mut logins = DeviceDiscoveryRequest::new();
        for entry in credentials {
            add_credential(&mut logins, entry.credential.as_ref())?;
        }
        let mut requests = Vec::new();
        for (at, range) in ranges.iter().enumerate() {
            for earlier in &ranges[..at] {
                if earlier.first() <= range.last() && range.first() <= earlier.last() {
                    return Err(rt::invalid_input(format!(
                        "{earlier} and {range} overlap; give each address once"
                    )));
                }
            }
            let mut request = logins.clone();
            request.device_start_ip = Some(range.first().to_string());
            if range.size() > 1 {
                request.device_end_ip = Some(range.last().to_string());
            }
            requests.push(request);
        }
        let list = DeviceDiscoveryRequests::new().with_discover_ip_range_device_requests(requests);
        Ok(Self::new().with_discovery_request_list(list))
    }
}

#[inline]
fn add_credential(
    request: &mut DeviceDiscoveryRequest,
    credential: Option<&Credential>,
) -> Result<(), Error> {
    let Some((credential, id)) = credential.and_then(|it| Some((it, it.id()?))) else {
        return Err(rt::invalid_input(
            "a credential has no id; use one that was fetched from the appliance",
        ));
    };
    let label = credential.label().unwrap_or(id);
    let (slot, devices) = match credential {
        Credential::Server(_) => (&mut request.device_server_cred_ref, "servers"),
        Credential::Chassis(_) => (&mut request.device_chassis_cred_ref, "chassis"),
        Credential::Iom(_) => (&mut request.device_switch_cred_ref, "switches"),
        Credential::Storage(_) => (&mut request.device_storage_cred_ref, "storage arrays"),
        Credential::VCenter(_) => (&mut request.device_vcenter_cred_ref, "vCenter"),
        Credential::Scvmm(_) => (&mut request.device_scvmm_cred_ref, "SCVMM"),
        Credential::Em(_) => (&mut request.device_em_cred_ref, "element managers"),
        _ => {
            return Err(rt::invalid_input(format!(
                "a discovery cannot use the credential {label:?}: it takes those for servers, \
                 chassis, switches, storage arrays, vCenter, SCVMM and element managers"
            )));
        }
    };
    match slot.replace(id.to_owned()) {
        Some(other) if other != id => Err(rt::invalid_input(format!(
            "{label:?} is a second credential for {devices}, and a discovery takes one of each kind"
        ))),
        _ => Ok(()),
    }
}
