//! What an appliance does differently from the engine: its items, its own handlers and its jobs.
//!
//! A new operation in the spec needs no code here, unless it belongs in [`CUSTOM_HANDLERS`].

mod appliance_status;
mod credentials;
mod deployment_jobs;
mod deployments;
mod discovery;
mod firmware;
mod inventory;
mod job_history;
mod models;
mod networks;
mod seed;
mod template_settings;
mod templates;

use asm_sim_engine::body::Output;
use asm_sim_engine::state::listing::Filter;
use asm_sim_engine::state::{Behavior, crud};
use asm_sim_engine::{ApiError, Call, Context, Reply};

use crate::appliance::Appliance;
pub(crate) use job_history::Execution;
pub(crate) use models::ITEM_RULES;

type State = asm_sim_engine::state::State<Appliance>;
type Handler = fn(&mut State, &Call, &Context) -> Result<Output, ApiError>;

const CUSTOM_HANDLERS: &[(&str, Handler)] = &[
    ("GET /Appliance/health", appliance_status::report),
    ("GET /Appliance/status", appliance_status::status),
    ("GET /corelcm/status", appliance_status::report),
    (
        "DELETE /Chassis/{refId}/sensorlog",
        inventory::clear_sensor_log,
    ),
    (
        "DELETE /Chassis/{serviceTag}/{type}",
        inventory::delete_by_tag,
    ),
    ("GET /Chassis/iom/ip/{ip}", inventory::chassis_by_iom),
    ("GET /Credential/{id}", credentials::get),
    ("POST /Deployment", deployments::create),
    ("POST /Deployment/validate", deployments::validate),
    ("PUT /Deployment/{id}", deployments::update),
    (
        "POST /Deployment/filter/{numOfDeployments}",
        deployments::match_servers,
    ),
    (
        "GET /Deployment/{id}/firmware/compliancereport",
        firmware::service_report,
    ),
    ("POST /Deployment/{id}/cancel", deployment_jobs::cancel),
    ("GET /Deployment/summaries", deployment_jobs::summaries),
    ("POST /DiscoveryRequest", discovery::create),
    ("POST /DiscoveryRequest/chassislist", discovery::create),
    ("POST /FirmwareRepository/compliance", firmware::check),
    (
        "PUT /FirmwareRepository/{id}/allowunsignedfile",
        firmware::approve,
    ),
    ("GET /JobHistory/{jobName}/status", job_history::status),
    ("GET /JobHistory/execution", job_history::list),
    (
        "GET /JobHistory/execution/{jobExecutionId}",
        job_history::get,
    ),
    (
        "POST /ManagedDevice/cancelscheduledjob",
        job_history::cancel_scheduled,
    ),
    ("PUT /ManagedDevice/firmware", firmware::update),
    ("GET /ManagedDevice/{refId}/firmware", firmware::installed),
    (
        "GET /ManagedDevice/{refId}/firmware/compliancereport",
        firmware::device_report,
    ),
    ("PUT /Network/ipAddress/assign", networks::assign),
    ("PUT /Network/ipAddress/release", networks::release),
    ("GET /Network/{networkId}/usageids", networks::usage_ids),
    ("DELETE /ServiceTemplate/{id}", templates::delete),
    ("POST /ServiceTemplate/{id}/copy", templates::copy),
    ("POST /ServiceTemplate/cloneTemplate", templates::copy),
    ("POST /ServiceTemplate/export", templates::export),
    ("POST /ServiceTemplate/upload", templates::upload),
];

impl Behavior for Appliance {
    fn seed(state: &mut State) -> Result<(), String> {
        seed::fill(state)
    }

    fn handle(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
        if call.operation.unsigned {
            return Ok(call.output(state.layer.sessions.log_in(&call.body)?));
        }
        let custom = CUSTOM_HANDLERS
            .iter()
            .find(|(route, _)| *route == call.route());
        let handler = custom.map_or(crud::handle as Handler, |(_, handler)| *handler);
        handler(state, call, context)
    }

    fn head(state: &State, call: &Call) -> Reply {
        let is_4_or_later = state.layer.kind.is_version_4_or_later();
        match (call.route(), state.layer.executions.last()) {
            ("POST /Deployment" | "PUT /Deployment/{id}", _) if is_4_or_later => Reply::new(200),
            ("POST /DiscoveryRequest", Some((job, _))) if is_4_or_later => {
                let status = call.served_path(&format!("/JobHistory/{job}/status"));
                Reply::new(202).header("link", format!("<{status}>; rel=\"monitor\""))
            }
            _ => Reply::new(call.operation.success().0),
        }
    }

    fn filter(call: &Call, model: &str) -> Result<Option<Filter>, ApiError> {
        let parameter = |name| call.request.parameter(name);
        Ok(match call.route() {
            "GET /Credential" => parameter("type")
                .map(|kind| Filter::in_any_case("credential.type", format!("{kind}Credential"))),
            "GET /template" => (parameter("filter"))
                .map(|text| templates::filter(text, call, model))
                .transpose()?,
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::appliance::API;

    #[test]
    fn every_exception_has_a_route_in_the_spec() {
        let operations = || {
            API.resources
                .iter()
                .flat_map(|resource| &resource.operations)
        };
        for (route, _) in super::CUSTOM_HANDLERS {
            assert!(
                operations().any(|known| known.route.to_string() == *route),
                "{route}"
            );
        }
        for (path, ..) in super::ITEM_RULES.addresses {
            let operation = operations().find(|known| known.route.path() == *path);
            assert_eq!(operation.expect(path).inputs[0].id_of, None, "{path}");
        }
    }
}
