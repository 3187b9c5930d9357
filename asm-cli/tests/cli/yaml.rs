//! YAML bodies and `-o yaml`, checked against serde_yaml as an independent reader.

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::support::{Lab, assert_has, utf16};

fn sent(lab: &Lab, yaml: &str) -> Value {
    lab.asm("network create --body -").stdin(yaml).text();
    serde_json::from_slice(lab.last_call().body()).unwrap()
}

fn read_by_others(yaml: &str) -> Value {
    serde_yaml::from_str(yaml).unwrap_or_else(|error| panic!("{error}:\n{yaml}"))
}

#[test]
fn the_spec_decides_what_a_plain_scalar_is() {
    let lab = Lab::new();
    for text in ["NO", "007", "1.10", "true", "0x10", "1e3", "12:30", "Null"] {
        assert_eq!(sent(&lab, &format!("name: {text}"))["name"], text);
    }
    let body = sent(
        &lab,
        "name: a\nvlanId: 010\nstatic: yes\nzip: 007\nland: NO\nmtu: 9000",
    );
    let expected =
        json!({"name": "a", "vlanId": 10, "static": true, "zip": "007", "land": "NO", "mtu": 9000});
    assert_eq!(body, expected);

    let digits = "name: b\nratio: 1.10\nserial: 123456789012345678901234567890";
    lab.asm("network create --body -").stdin(digits).text();
    assert_has(
        &lab.last_call().text(),
        r#""ratio":1.10,"serial":123456789012345678901234567890"#,
    );
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let lab = Lab::new();
    let text = "# Zürich\n---\nname: Zürich\ndescription: |-\n  a\n  b\n...\n";
    let files = [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\u{FEFF}{text}").into_bytes(),
        utf16(text),
    ];
    for file in files {
        lab.write("n.yaml", file);
        let network = lab.bare("convert Network n.yaml --to json").json();
        assert_eq!(network, json!({"name": "Zürich", "description": "a\nb"}));
    }
    let merged = "- &first {name: a, vlanId: 1}\n- {<<: *first, name: 2}";
    assert_eq!(
        lab.bare("convert Network - --to json").stdin(merged).json(),
        json!([{"name": "a", "vlanId": 1}, {"name": "2", "vlanId": 1}])
    );
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    let lab = Lab::new();
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
    let bomb = format!("a0: &a0 [x]\n{}", (1..12).map(level).collect::<String>());
    let nested = "name: a\nstaticNetworkConfiguration:\n  ipRange:\n  - id: r\n  - startingIp: [a]";
    for (body, cause) in [
        (
            "name: a\nvlanId: 1\nname: b",
            "line 3: `name` is given twice, first on line 1",
        ),
        ("name: a\n---\nname: b", "line 3: a second YAML document"),
        (
            "name: a\nlink:\n\thref: b",
            "line 3: this line is indented with a tab",
        ),
        (
            "name: a\nlink:\n\u{A0}\u{A0}href: b",
            "line 3: this line is indented with a no-break space",
        ),
        ("name:\u{A0}a", "line 1: a no-break space follows this key"),
        ("name: !canary", "line 1: YAML tags are not read"),
        ("name: &canary", "line 1: an anchor has no value"),
        ("name: *canary", "quote text that starts with `*`"),
        ("name: a\n\0vlanId: 2", "line 2: a zero byte"),
        (
            "name: a\nvlanId: blue",
            "line 2: vlanId: expected an integer",
        ),
        (
            nested,
            "line 5: staticNetworkConfiguration.ipRange[1].startingIp: expected a string",
        ),
        (
            &format!("name: {}", "[".repeat(100_000)),
            "nest more than 128 deep",
        ),
        (
            &format!("{}a", "- ".repeat(100_000)),
            "nest more than 128 deep",
        ),
        (&bomb, "aliases expand this file past"),
        ("# nothing yet\n", "it is empty"),
        ("userName: a", "none of its members"),
        ("name,vlanId\nlab,12\n", "it looks like CSV"),
        ("\"name\";\"vlanId\"\n\"lab\";12\n", "it looks like CSV"),
        (
            "```json\n{\"name\": \"a\"}\n```\n",
            "line 1: this is a Markdown code fence",
        ),
        (
            "Here it is:\n\n```yaml\nname: a\n```\n",
            "line 3: this is a Markdown code fence",
        ),
        ("name=lab", "neither JSON, XML nor YAML"),
    ] {
        lab.write("n.yaml", body);
        let outcome = lab.asm("network create --body n.yaml").fails(2, cause);
        assert_has(&outcome.stderr, "n.yaml: ");
        outcome.never_shows("canary");
    }
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn broken_json_is_not_read_as_yaml() {
    let lab = Lab::new();
    for body in [
        r#"{"name": "a",}"#,
        "{name: a}",
        "{'name': 'a'}",
        "// a\n{}",
    ] {
        let outcome = lab
            .asm("network create --body -")
            .stdin(body)
            .fails(2, "at line 1, column");
        outcome.never_shows("YAML");
    }
}

/// Pieces that mean something to YAML, to one of its versions, or to a terminal.
const PIECES: &[&str] = &[
    "a",
    "é",
    "東",
    "🙂",
    " ",
    "  ",
    "\n",
    "\n\n",
    "\r",
    "\t",
    ":",
    ": ",
    "#",
    " #",
    "-",
    "- ",
    "---",
    "...",
    "?",
    ",",
    "[",
    "]",
    "{",
    "}",
    "&",
    "*",
    "!",
    "|",
    ">",
    "'",
    "\"",
    "\\",
    "%",
    "@",
    "`",
    "<<",
    "=",
    "~",
    "/",
    "null",
    "NO",
    "y",
    "On",
    "True",
    "007",
    "1.10",
    "0x1F",
    "1e3",
    "1_000",
    "12:30",
    ".inf",
    "2024-05-09",
    "\0",
    "\u{1b}",
    "\u{7f}",
    "\u{85}",
    "\u{a0}",
    "\u{2028}",
    "\u{202e}",
    "\u{feff}",
    "\u{ffff}",
];

fn random_text(random: &mut fastrand::Rng) -> String {
    let length = random.usize(0..5);
    (0..length)
        .map(|_| *random.choice(PIECES).unwrap())
        .collect()
}

fn random_value(random: &mut fastrand::Rng, depth: usize) -> Value {
    let children = 0..random.usize(0..4);
    match random.usize(0..if depth == 0 { 7 } else { 11 }) {
        0 => Value::Null,
        1 => random.bool().into(),
        2 => random.i64(..).into(),
        3 => (f64::from(random.i16(..)) / 8.0).into(),
        4..7 => random_text(random).into(),
        7..9 => children.map(|_| random_value(random, depth - 1)).collect(),
        _ => children
            .map(|_| (random_text(random), random_value(random, depth - 1)))
            .collect(),
    }
}

#[test]
fn random_items_survive_yaml_and_read_the_same_elsewhere() {
    let lab = Lab::new();
    let random = &mut fastrand::Rng::with_seed(15);
    let mut networks: Vec<_> = (0..4000)
        .map(|_| json!({"name": random_text(random), "extra": random_value(random, 3)}))
        .collect();
    networks.push(json!({"name": "long key", "k".repeat(2000): {"a": 1}}));
    lab.write("in.json", json!(networks).to_string());
    let yaml = lab.bare("convert Network in.json --to yaml").text();
    assert!(!yaml.contains(['\u{1b}', '\u{85}', '\u{202e}']));
    lab.write("out.yaml", &yaml);
    let ours = lab.bare("convert Network out.yaml --to json").json();
    let theirs = read_by_others(&yaml);
    for (position, network) in networks.iter().enumerate() {
        assert_eq!((&ours[position], &theirs[position]), (network, network));
    }
}

#[test]
fn what_yaml_1_1_would_misread_is_quoted() {
    let lab = Lab::new();
    let words = [
        "NO",
        "y",
        "Off",
        "12:30",
        "1_000",
        "0b1",
        "010",
        "2024-05-09",
        "=",
        "<<",
    ];
    let convert = lab.bare("convert Network - --to yaml");
    let yaml = convert.stdin(json!({"name": "lab 1", "on": words})).text();
    let items: String = words.iter().map(|it| format!("  - \"{it}\"\n")).collect();
    assert_eq!(yaml, format!("name: lab 1\n\"on\":\n{items}"));
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn recorded_bodies_survive_yaml() {
    let lab = Lab::new();
    let folder = std::path::PathBuf::from(std::env::var_os("ASM_CAPTURES").unwrap());
    for (model, file) in [
        ("Deployment", "powerflex-deployment.json"),
        ("ServiceTemplate", "powerflex-template-small.json"),
    ] {
        let convert = |to: &str| lab.bare(&format!("convert {model} --to {to}"));
        let json = convert("json").arg(folder.join(file)).json();
        let yaml = convert("yaml").arg(folder.join(file)).text();
        assert_eq!(read_by_others(&yaml), json);
        lab.write("saved.yaml", yaml);
        assert_eq!(convert("json").arg("saved.yaml").json(), json);
    }
}

#[test]
fn get_and_update_through_yaml_lose_nothing() {
    let lab = Lab::new();
    let ntp =
        json!({"preferredNTPServer": "1.10", "drift": {"peers": [], "note": null, "on": "NO"}});
    lab.answer("GET /NTP", &ntp);
    let yaml = lab.asm("ntp get -o yaml").text();
    assert_eq!(
        lab.asm("ntp update --body -").stdin(yaml).exits(0).stderr,
        ""
    );
    assert_eq!(
        serde_json::from_slice::<Value>(lab.last_call().body()).unwrap(),
        ntp
    );
}

#[test]
fn every_kind_of_result_can_be_yaml() {
    let lab = Lab::new();
    for command in [
        "managed-device list --page-size 3",
        "network list --filter eq,name,none",
        "managed-device count",
        "api GET /NTP",
        "audit",
    ] {
        let yaml = lab.asm(command).arg("-oyaml").text();
        assert_eq!(
            read_by_others(&yaml),
            lab.asm(command).arg("-ojson").json(),
            "{command}"
        );
    }
}

#[test]
fn a_list_that_fails_part_way_is_not_valid_yaml() {
    let lab = Lab::new();
    lab.inject("GET /ManagedDevice", Fault::status(400).after(1));
    let outcome = lab
        .asm("managed-device list --page-size 2 -o yaml")
        .fails(5, "after 2 items");
    assert_has(&outcome.stdout, "serviceTag: ");
    assert!(serde_yaml::from_str::<Value>(&outcome.stdout).is_err());
    lab.bare("convert ManagedDevice - --to json")
        .stdin(outcome.stdout)
        .exits(2);
}

#[test]
fn a_misspelling_in_a_file_is_a_warning_and_is_sent() {
    let lab = Lab::new();
    for body in [
        r#"{"name": "a", "descripton": "x", "vlan_id": 12, "type": "PRIVAT_LAN"}"#,
        "name: b\ndescripton: x\nvlan_id: 12\ntype: PRIVAT_LAN",
        "<Network><name>c</name><descripton>x</descripton><vlan_id>12</vlan_id><type>PRIVAT_LAN</type></Network>",
    ] {
        let warnings = lab
            .asm("network create --body -")
            .stdin(body)
            .exits(0)
            .stderr;
        let request = lab.last_call().text().to_string();
        for (typed, meant) in [
            ("descripton", "description"),
            ("vlan_id", "vlanId"),
            ("PRIVAT_LAN", "PRIVATE_LAN"),
        ] {
            assert_has(&warnings, &format!("`{typed}`; did you mean `{meant}`?"));
            assert_has(&request, typed);
        }
    }
}

#[test]
fn a_flood_of_unknown_members_gets_a_few_lines() {
    let lab = Lab::new();
    let members = (0..100_000).map(|number| (format!("name{number}"), json!(1)));
    let body: Value = members.chain([("name".to_owned(), json!("a"))]).collect();
    lab.write("wide.json", body.to_string());
    let outcome = lab
        .asm("network create --dry-run --wire xml --body wide.json")
        .exits(0);
    assert_has(&outcome.stdout, "<name99999>");
    assert_has(&outcome.stderr, "and 99990 more");
    assert!(outcome.stderr.len() < 1500, "{}", outcome.stderr);

    let list: Value = (0..50)
        .map(|it| json!({"id": it.to_string(), format!("m{it}"): 1}))
        .collect();
    lab.answer("GET /Network", list);
    let outcome = lab
        .asm("network list --limit 50 --wire json -o xml")
        .exits(0);
    assert_eq!(outcome.stderr.lines().count(), 4, "{}", outcome.stderr);
}

#[test]
fn any_call_sends_yaml_as_json() {
    let lab = Lab::new();
    let post = || lab.asm("api POST /Network --yes --body");
    post().arg("-").stdin("name: 12\nvlanId: 12").text();
    assert_eq!(lab.last_call().text(), r#"{"name":"12","vlanId":12}"#);
    lab.write("n.yaml", "name: a\nname: b");
    post()
        .arg("n.yaml")
        .fails(2, "line 2: `name` is given twice");
}
