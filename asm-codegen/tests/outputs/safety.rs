//! The project's own safety marks. The other tests take them from the spec, right or wrong.

use asm_codegen::ir::Operation;
use asm_codegen::spec::Method;

use crate::project_api;

/// These reach hardware, and sending one again would do its work again.
const JOBS_ON_HARDWARE: [&str; 5] = [
    "POST /Deployment",
    "PUT /Deployment/{id}",
    "PUT /Deployment/migrate/{serviceId}/{serverId}",
    "PUT /Deployment/migrateServer/{serviceId}/{componentId}",
    "PUT /ManagedDevice/firmware",
];

fn operations() -> Vec<Operation> {
    let resources = project_api().resources.into_iter();
    resources.flat_map(|it| it.operations).collect()
}

fn find<'a>(operations: &'a [Operation], route: &str) -> &'a Operation {
    let found = operations.iter().find(|it| it.route.to_string() == route);
    found.unwrap_or_else(|| panic!("the spec lacks {route}"))
}

#[test]
fn what_deletes_or_changes_hardware_is_destructive() {
    let all = operations();
    let others = ["PUT /Chassis/{refId}", "PUT /Network/ipAddress/release"];
    let named = JOBS_ON_HARDWARE.iter().chain(&others);
    let deletes = all.iter().filter(|it| it.route.method == Method::Delete);
    for operation in named.map(|route| find(&all, route)).chain(deletes) {
        assert!(operation.destructive, "{}", operation.route);
    }
}

#[test]
fn what_does_harm_twice_is_not_repeatable() {
    let all = operations();
    let others = [
        "POST /DiscoveryRequest",
        "PUT /Network/ipAddress/assign",
        "PUT /OSRepository/{id}",
        "PUT /OSRepository/sync/{id}",
    ];
    for route in JOBS_ON_HARDWARE.iter().chain(&others) {
        assert!(!find(&all, route).repeatable, "{route}");
    }
}
