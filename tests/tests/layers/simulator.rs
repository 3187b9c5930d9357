use crate::checker::Rules;

#[test]
fn the_simulators_engine_is_layered_and_knows_nothing_of_asm() {
    let rules = Rules {
        folder: "asm-sim/engine",
        layers: &[
            "api_error",
            "error",
            "settings",
            "lookup",
            "http",
            "body",
            "pattern",
            "routing",
            "fault",
            "active_faults",
            "call",
            "state",
            "layer",
            "service",
            "server",
            "simulator",
            "inferred",
        ],
        forbidden: &[
            "asm",
            "dell",
            "powerflex",
            "chassis",
            "deployment",
            "discovery",
            "firmware",
            "jobhistory",
            "manageddevice",
            "network",
            "servicetemplate",
        ],
        allowed: &[
            "asm_description",
            "asm-description",
            "asm-sim-engine",
            "Scheme::Powerflex",
        ],
    };
    rules.check();
}
