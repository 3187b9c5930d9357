//! `asm export` and `asm apply`.

mod apply;
mod export;
mod failures;
mod limits;
mod mistakes;
mod paths;
mod plans;
mod prune;
mod restore;
mod templates;
mod variables;

use serde_json::Value;

use crate::support::{Asm, Lab, assert_has};

/// Each item refers to those after it, so the order of the file cannot be that of the writes.
const SITE: &str = r#"
format: 1
templates:
  - templateName: Web
    draft: true
    assignedUsers: [ann]
    firmwareRepository: ASM Minimum Required
    components:
      - id: server-1
        name: Server
        type: SERVER
        resources:
          - id: asm::server
            parameters:
              - {id: os_credential, type: OSCREDENTIAL, value: "${credential:Linux root}"}
              - {id: razor_image, type: ENUMERATED, value: "${os-repository:esxi-6.0}"}
              - {id: server_pool, type: STRING, value: "${device-group:Lab}"}
              - {id: vlans, type: LIST, value: "${network:Storage},${network:Management}"}
              - {id: script, type: TEXT, value: "echo $${user:-root}"}
              - {id: unlock, type: PASSWORD, value: {secret-env: UNLOCK}}
              - id: network_configuration
                type: NETWORKCONFIGURATION
                value: '{"interfaces":[{"interfaces":[{"partitions":[{"networks":["${network:Storage}"]}]}]}]}'
                networkConfiguration:
                  interfaces: [{interfaces: [{partitions: [{networks: ["${network:Storage}"]}]}]}]
deviceGroups:
  - groupName: Lab
    groupUserList: {groupUsers: [ann, admin]}
networks:
  - name: Storage
    description: NO
    type: STORAGE_ISCSI_SAN
    vlanId: 40
    static: true
    staticNetworkConfiguration:
      ipRange:
        - {startingIp: 10.0.4.10, endingIp: 10.0.4.19}
        - {startingIp: 10.0.4.30, endingIp: 10.0.4.39}
    x-unlisted: {rackRow: B}
users:
  - {userName: ann, role: Operator, password: {secret-env: ANN}}
credentials:
  - credential: {label: Linux root, type: OSCredential, username: root, password: {secret-file: root.txt}}
proxy: {enabled: true, proxyServer: proxy.example.com, userName: ops, password: {secret-env: PROXY}}
ntp: {preferredNTPServer: 10.0.0.1}
timezone: {timeZoneId: Europe/Berlin}
dhcp: {enabled: true}
"#;

/// Every secret of [`SITE`] contains this.
const SECRET: &str = "s3cret";

impl Lab {
    /// `asm apply` with these flags, on a file with this text, and with the secrets of [`SITE`].
    fn apply(&self, site: &str, flags: &str) -> Asm {
        self.write("site.yaml", site);
        self.write("root.txt", "root-s3cret\n");
        let asm = self.asm(&format!("apply site.yaml {flags}"));
        (asm.env("ANN", "ann-s3cret").env("PROXY", "proxy-s3cret")).env("UNLOCK", "unlock-s3cret")
    }

    fn with_site() -> Self {
        let lab = Self::new();
        lab.apply(SITE, "--yes").exits(0);
        lab.calls();
        lab
    }

    pub fn named(&self, resource: &str, name: &str) -> Value {
        self.asm(&format!("{resource} get --name")).arg(name).json()
    }

    /// Changes an item as another operator would.
    fn alter(&self, resource: &str, name: &str, change: impl FnOnce(&mut Value)) {
        let mut item = self.named(resource, name);
        change(&mut item);
        let update = self.asm(&format!("{resource} update --body - --yes --name"));
        update.arg(name).stdin(item).exits(0);
        self.calls();
    }

    /// Checks that a plan is refused for exactly these problems, each given by its line and some words.
    #[track_caller]
    fn refuses(&self, site: &str, expected: &[(usize, &str)]) {
        let outcome = self.apply(site, "--yes").exits(2);
        let found = Vec::from_iter(
            outcome
                .stderr
                .lines()
                .filter(|line| line.contains(": line ")),
        );
        assert_eq!(found.len(), expected.len(), "{}", outcome.stderr);
        for (problem, (line, words)) in found.iter().zip(expected) {
            assert_has(problem, &format!("site.yaml: line {line}: "));
            assert_has(problem, words);
        }
        assert_eq!(outcome.stdout, "");
        self.assert_no_writes();
    }

    /// The routes of the calls since the last look, apart from those that only read.
    fn writes(&self) -> Vec<String> {
        let calls = self.calls().into_iter().filter(|it| it.method() != "GET");
        calls.map(|it| it.route().unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn assert_no_writes(&self) {
        assert_eq!(self.writes(), Vec::<String>::new());
    }
}

fn settings(template: &mut Value) -> &mut Vec<Value> {
    template["components"][0]["resources"][0]["parameters"]
        .as_array_mut()
        .unwrap()
}
