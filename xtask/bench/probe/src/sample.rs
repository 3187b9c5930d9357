//! The Deployment that the codecs are timed on, as compact JSON.

use std::path::Path;

use anyhow::Context;
use serde_json::{Value, json};

/// The size of the captured Deployment without its layout.
const CAPTURE_BYTES: usize = 167_000;

pub fn deployment() -> anyhow::Result<String> {
    let Some(folder) = std::env::var_os("ASM_CAPTURES") else {
        return Ok(made());
    };
    let path = Path::new(&folder).join("powerflex-deployment.json");
    let text = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    Ok(without_layout(&text))
}

/// Keeps the order of the keys, which a round trip through `serde_json::Value` would not.
fn without_layout(json: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let is_content = |c: &char| {
        in_string ^= *c == '"' && !escaped;
        escaped = *c == '\\' && !escaped;
        in_string || !c.is_ascii_whitespace()
    };
    json.chars().filter(is_content).collect()
}

fn made() -> String {
    let count = CAPTURE_BYTES / component(0).to_string().len();
    let deployment = json!({
        "id": "made-1",
        "deploymentName": "Made for the benchmark",
        "status": "complete",
        "createdDate": "2024-05-09T10:06:03.151+00:00",
        "serviceTemplate": {
            "templateName": "Made",
            "components": (0..count).map(component).collect::<Value>(),
        },
    });
    deployment.to_string()
}

fn component(number: usize) -> Value {
    json!({
        "id": format!("component-{number}"),
        "name": format!("Server {number}"),
        "type": "SERVER",
        "resources": [{"id": "asm::server", "parameters": (0..20).map(setting).collect::<Value>()}],
    })
}

/// Like a real setting, it is mostly flags and nulls, with a member that the spec lacks.
fn setting(number: usize) -> Value {
    json!({
        "id": format!("setting_{number}"),
        "displayName": format!("Setting number {number}"),
        "type": "STRING",
        "value": format!("value-{number}"),
        "toolTip": "",
        "group": "none",
        "required": true,
        "requiredAtDeployment": number.is_multiple_of(4),
        "hideFromTemplate": false,
        "readOnly": false,
        "generated": false,
        "infoIcon": false,
        "maxLength": 256,
        "step": 1,
        "min": null,
        "max": null,
        "networks": null,
        "networkConfiguration": null,
        "raidConfiguration": null,
        "dependencyTarget": null,
        "dependencyValue": null,
        "dependencies": [{"dependencyTarget": "setting_0", "dependencyValue": "value-0"}],
        "options": [],
        "notInTheSpec": number,
    })
}
