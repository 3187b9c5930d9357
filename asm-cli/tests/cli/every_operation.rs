//! Every operation of the spec is a command that makes its request.

use asm_description::{Api, Operation, Type};

use crate::support::{Lab, assert_has};

fn smallest_body(operation: &Operation) -> Option<String> {
    Some(match (&operation.body()?.ty, operation.selects.first()) {
        (Type::List(_), _) => "[{}]".to_owned(),
        (_, Some(selection)) => format!(r#"{{"{selection}": ["1"]}}"#),
        (_, None) => "{}".to_owned(),
    })
}

#[test]
fn every_operation_is_a_command_that_makes_its_request() {
    let api = Api::from_json(include_str!("../../src/api.json")).unwrap();
    let (lab, file) = (Lab::new(), tempfile::NamedTempFile::new().unwrap());
    for (resource, operation) in api.calls() {
        let flags = || operation.flags().filter(|flag| !flag.is_secret());
        let (group, command) = (&resource.feature, operation.command());
        let mut line = format!("--dry-run --host 127.0.0.1 {group} {command}");
        line += &" 1".repeat(operation.ids().count());
        line.extend(flags().map(|flag| format!(" --param-{}=1", flag.flag())));
        if let Some(body) = smallest_body(operation) {
            std::fs::write(&file, body).unwrap();
            line += &format!(" --body={}", file.path().display());
        }
        let request = lab.bare(&line).text();

        let first_line = request.lines().next().unwrap();
        let (start, query) = first_line.split_once('?').unwrap_or((first_line, ""));
        let (method, path) = (
            operation.route.method.as_str(),
            operation.route.shape().replace("{}", "1"),
        );
        assert_eq!(
            start,
            format!("{method} https://127.0.0.1{}{path}", api.base_path)
        );
        let has_body = request.trim_end().contains("\n\n");
        assert_eq!(has_body, operation.body().is_some(), "{request}");
        flags().for_each(|flag| assert_has(query, &format!("{}=", flag.wire)));
    }
}
