//! Files and variables as other tools leave them.

use serde_json::json;

use crate::deploy::{VALUES, deploy, settings, web};
use crate::support::{Lab, assert_has, utf16};

const USER: &str = "format: 1\nusers:\n- {userName: ann, role: Administrator, password: SOURCE}\n";

#[test]
fn every_file_may_end_in_ctrl_z() {
    let endings: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("{text}\x1a").into(),
        |text| format!("{text}\r\n\x1a\r\n").into(),
        |text| utf16(&format!("{text}\x1a")),
        |text| [utf16(text), vec![0x1A]].concat(),
        |text| {
            format!("\u{feff}{text}\x1a")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    let lab = Lab::new();
    let profile = format!(
        "format = 1\n[profiles.a]\nhost = '{}'\nuser = 'admin'\npassword-file = 'pw'",
        lab.sim.url()
    );
    for ending in endings {
        lab.write("config.toml", ending(&profile));
        lab.write("pw", ending("admin"));
        lab.write(
            "site.yaml",
            ending("format: 1\nntp:\n  preferredNTPServer: a.test"),
        );
        lab.bare("--config config.toml --profile a apply site.yaml -y")
            .exits(0);
        assert_eq!(lab.asm("ntp get").json()["preferredNTPServer"], "a.test");
        for body in [
            r#"{"name": "lab"}"#,
            "name: lab",
            "<Network><name>lab</name></Network>",
        ] {
            lab.write("body", ending(body));
            assert_eq!(
                lab.bare("convert Network body --to json").json(),
                json!({"name": "lab"})
            );
        }
        lab.write("values.yaml", ending(VALUES.trim_end()));
        deploy(&lab, "--name web --values values.yaml --dry-run").exits(0);
    }

    let lab = Lab::with(asm_sim::Simulator::builder().tls(true));
    let pem = lab.sim.certificate().unwrap().pem();
    for pem in [pem, pem.trim_end()] {
        lab.write("ca.pem", format!("{pem}\x1a"));
        lab.asm("ntp get --ca-file ca.pem").exits(0);
    }
}

#[test]
fn json_may_write_a_character_as_a_surrogate_pair() {
    let lab = Lab::new();
    let site = "{\n\t\"format\": 1,\n\t\"networks\": [{\"name\":\"PXE\", \"description\": \"\\ud83d\\ude80\\/\"}]\n}";
    lab.asm("apply - -y").stdin(site).exits(0);
    assert_eq!(
        lab.asm("network get --name PXE").json()["description"],
        "🚀/"
    );
    let values = r#"{"format": 1, "components": {"\ud83d\ude80": {"os_host_name": "a"}}}"#;
    deploy(&lab, "--name web --values - -y")
        .stdin(values)
        .fails(2, "🚀");
}

#[cfg(unix)]
#[test]
fn a_path_may_start_at_the_home_folder() {
    let lab = Lab::new();
    let home = lab.path("home");
    lab.write("home/pw", "from home");
    let site = USER.replace("SOURCE", "{secret-file: ~/pw}");
    lab.asm("apply - -y")
        .env("HOME", &home)
        .stdin(site)
        .exits(0);
    assert_has(&lab.changes()[0].text(), "from home");
    lab.asm("proxy edit --set-file password=~/pw")
        .env("HOME", &home)
        .exits(0);
    assert_has(&lab.changes()[0].text(), "from home");

    lab.write(
        "values.yaml",
        VALUES.replace("env: ESX_PASSWORD", "file: ~/pw"),
    );
    deploy(&lab, "--name web --values values.yaml -y")
        .env("HOME", &home)
        .exits(0);
    assert_eq!(settings(&web(&lab), "admin_password"), ["from home"; 2]);
}

#[test]
fn a_variable_loses_its_line_end_with_a_warning() {
    for ending in ["\r", "\r\n"] {
        let (lab, secret) = (Lab::new(), format!("pass word{ending}"));
        let warning = "ends in a carriage return";
        lab.asm("ntp get")
            .env("ASM_PASSWORD", format!("admin{ending}"))
            .fails(0, warning);
        let site = USER.replace("SOURCE", "{secret-env: ANN}");
        lab.asm("apply - -y")
            .env("ANN", &secret)
            .stdin(&site)
            .fails(0, warning);
        assert_has(&lab.changes()[0].text(), r#""pass word""#);

        lab.write("values.yaml", VALUES);
        let start = || deploy(&lab, "--name web --values values.yaml -y");
        start().env("ESX_PASSWORD", ending).fails(2, "is not set");
        start().env("ESX_PASSWORD", &secret).fails(0, warning);
        assert_eq!(settings(&web(&lab), "admin_password"), ["pass word"; 2]);
    }
}
