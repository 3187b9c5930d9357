//! Each call against the simulator's own answer. The two share no code, so they can disagree.

use asm_codegen::spec::{Mark, Operation, TypeRef};
use asm_generated::models::{
    DiscoveryRequest, FirmwareUpdateRequest, ScheduleType, ServiceTemplate,
};
use asm_generated::{Client, Error, Format};

use crate::example::{Example, FORMATS, Object};
use crate::generated::calls::CALLS;
use crate::glue::Sample;
use crate::inputs::Inputs;
use crate::rig::{Rig, case};
use crate::source::{operations, rust_name};

/// What a new simulator has none of, or has under ids of its own choice.
struct Stock {
    deployment: String,
    discovery: String,
    server: String,
    service_tag: String,
    certificate: String,
    chassis: String,
    iom_address: String,
    scheduled_job: String,
}

impl Stock {
    async fn of(asm: &Client) -> Result<Self, Error> {
        let template = ServiceTemplate::new().with_template_name("Empty");
        let deployment = asm
            .deployment()
            .create(&template.into_deployment("stock"))
            .await?;
        let discovery = asm
            .discovery_request()
            .create(&DiscoveryRequest::new())
            .send()
            .await?;
        let server = asm.managed_device().list().all().await?.remove(0);
        let chassis = asm.chassis().list().all().await?.remove(0);
        let later = FirmwareUpdateRequest::new()
            .with_id_list([server.ref_id.clone().unwrap()])
            .with_schedule_type(ScheduleType::Schedule);
        asm.managed_device().update_firmware(&later).await?;
        Ok(Self {
            // Listing the jobs would end the deployment's, which `cancel` needs.
            scheduled_job: asm.job_history().get(3).await?.job_name.unwrap(),
            deployment: deployment.id.unwrap(),
            discovery: discovery.id.unwrap(),
            server: server.ref_id.unwrap(),
            service_tag: server.service_tag.unwrap(),
            certificate: server.puppet_cert_name.unwrap(),
            iom_address: chassis.ioms()[0].management_ip.clone().unwrap(),
            chassis: chassis.ref_id.unwrap(),
        })
    }

    /// A value of a parameter that names something that exists.
    fn value(&self, key: &str, parameter: &str) -> Option<&str> {
        Some(match (key.split_once('.')?, parameter) {
            (_, "serviceId") | (("deployment", _), "id") => &self.deployment,
            (("discovery_request", _), "id") => &self.discovery,
            (_, "deviceId") | (("managed_device" | "server", _), "refId") => &self.server,
            (_, "serviceTag") => &self.service_tag,
            (_, "certName") => &self.certificate,
            (("chassis", _), "refId") => &self.chassis,
            (_, "ip") => &self.iom_address,
            (_, "jobName") => &self.scheduled_job,
            (_, "networkId") => "network-management",
            (_, "networkName") => "Management",
            (_, "templateId") | (("service_template" | "template", _), "id") => "template-esxi",
            ((_, "get_software_bundle"), "id") => "bundle-poweredge",
            (("firmware_repository", _), "id") => "firmware-embedded",
            (("os_repository", _), "id") => "os-esxi",
            (("credential", _), "id") => "default-server",
            (("device_group", _), "refId") | (("node_pool", _), "id") => "-1",
            _ => return None,
        })
    }

    /// The inputs, and whether each id among them is known to exist.
    fn inputs(&self, key: &str, operation: &Operation) -> (Inputs, bool) {
        let (mut inputs, mut exists) = (Inputs::required(operation), true);
        let required = operation
            .query
            .iter()
            .filter(|(_, it)| it.details().required);
        for (position, (wire, parameter)) in operation.path.iter().chain(required).enumerate() {
            let parameter = parameter.details();
            let value = match (self.value(key, wire), &parameter.ty) {
                (_, TypeRef::Integer) => Sample::Integer(1),
                (Some(id), _) => Sample::Text(id.to_owned()),
                (None, _) => {
                    exists &= position > 0 || operation.path.is_empty();
                    continue;
                }
            };
            inputs.typed.insert(rust_name(&parameter.name, wire), value);
        }
        let one = |model: &TypeRef| Example::Object(body(&model.to_string()));
        match &operation.body {
            Some(model @ TypeRef::Named(_)) => inputs.set_body(one(model)),
            // Two examples would have the same name, which the simulator refuses.
            Some(TypeRef::List(model)) => inputs.set_body(Example::List(vec![one(model)])),
            _ => {}
        }
        (inputs, exists)
    }
}

/// Every property set, but for those that the simulator would look up.
fn body(model: &str) -> Object {
    let mut object = Object::full(model);
    let looked_up = ["idList", "discoveryRequestList"];
    object
        .members
        .retain(|it| !looked_up.contains(&it.json_key.as_str()));
    for member in &mut object.members {
        match (model, member.json_key.as_str()) {
            ("AuthenticateRequest", "domain") => member.value = Example::text("ASMLOCAL"),
            ("AuthenticateRequest", "userName") => member.value = Example::text("admin"),
            ("AuthenticateRequest", "password") => {
                member.value = Example::Scalar(Sample::Secret("admin".into()), "admin".into());
            }
            _ => {}
        }
    }
    object
}

/// An operation added to the spec may name an item that `Stock` lacks: then only a 404 will do.
#[test]
fn every_operation_is_served_in_both_formats() {
    for (key, _, operation) in operations() {
        for format in FORMATS {
            let rig = Rig::new();
            let client = rig.client(format);
            let stock = rig.run(Stock::of(&client)).unwrap();
            let (inputs, exists) = stock.inputs(&key, operation);
            if let Err(error) = rig.call(&client, case(CALLS, &key), &inputs) {
                let code = error.messages().first().and_then(|it| it.code());
                let is_missing = (error.status(), code) == (Some(404), Some("SIM_STATE"));
                assert!(is_missing && !exists, "{key} in {format:?}: {error}");
            }
        }
    }
}

#[test]
fn a_read_gives_the_same_in_both_formats() {
    let rig = Rig::new();
    let clients = [Format::Json, Format::Xml].map(|format| rig.client(format));
    let stock = rig.run(Stock::of(&clients[0])).unwrap();
    // A value of unknown type has only text in XML, so its numbers differ.
    let is_comparable =
        |it: &Operation| it.marks.contains(&Mark::ReadOnly) && it.returns != Some(TypeRef::Any);
    for (key, _, operation) in operations().filter(|(.., it)| is_comparable(it)) {
        let (inputs, _) = stock.inputs(&key, operation);
        let read = |client| {
            rig.call(client, case(CALLS, &key), &inputs)
                .map_err(|it| it.status())
        };
        assert_eq!(
            read(&clients[0]).map(without_empty_lists),
            read(&clients[1]).map(without_empty_lists),
            "{key}"
        );
    }
}

/// XML cannot tell an empty list from an absent one.
fn without_empty_lists(sample: Sample) -> Sample {
    match sample {
        Sample::List(items) => Sample::List(items.into_iter().map(without_empty_lists).collect()),
        Sample::Model(name, fields) => {
            let filled = fields
                .into_iter()
                .filter(|(_, it)| *it != Sample::List(Vec::new()));
            Sample::Model(
                name,
                filled
                    .map(|(name, it)| (name, without_empty_lists(it)))
                    .collect(),
            )
        }
        other => other,
    }
}
