use crate::checker::Rules;

#[test]
fn the_commands_engine_is_layered_and_knows_nothing_of_asm() {
    let rules = Rules {
        folder: "asm-cli/engine",
        layers: &[
            "described",
            "terminal",
            "connection",
            "values",
            "output",
            "items",
            "commands",
            "standalone",
        ],
        forbidden: &[
            "appliance",
            "asm",
            "chassis",
            "dell",
            "deploy",
            "discovery",
            "firmware",
            "manageddevice",
            "powerflex",
            "servicetemplate",
        ],
        allowed: &[
            "asm-cli-engine",
            "asm-description",
            "asm-runtime",
            "asm-yaml",
            "Scheme::Powerflex",
            "setup.powerflex",
            "asm_description",
            "asm_runtime",
            "asm_yaml",
        ],
    };
    rules.check();
}

#[test]
fn the_commands_asm_layer_has_no_cycle() {
    let rules = Rules {
        folder: "asm-cli",
        layers: &[
            "help",
            "login",
            "template_values",
            "templates",
            "tasks",
            "program",
            "tests",
        ],
        forbidden: &[],
        allowed: &[],
    };
    rules.check();
}
