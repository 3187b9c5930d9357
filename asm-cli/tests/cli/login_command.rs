//! `asm login`, and the default profile.

use std::fs;

use asm_sim::Simulator;

use crate::support::{Asm, Lab, assert_has, utf16};

const CONFIG: &str = "asm/config.toml";
const PASSWORD: &str = "canary";

fn lab(tls: bool) -> Lab {
    let lab = Lab::with(Simulator::builder().user("ops", PASSWORD).tls(tls));
    lab.write("password", PASSWORD);
    lab
}

fn login(lab: &Lab, flags: &str) -> Asm {
    lab.bare(&format!("login {} {flags}", lab.sim.url()))
}

/// A login that needs no terminal, and saves no source of the password.
fn scripted(lab: &Lab, flags: &str) -> Asm {
    login(lab, &format!("--user ops {flags}")).env("ASM_PASSWORD", PASSWORD)
}

fn config(lab: &Lab) -> String {
    fs::read_to_string(lab.path(CONFIG)).unwrap()
}

fn fingerprint(lab: &Lab) -> &str {
    lab.sim.certificate().unwrap().fingerprint()
}

#[cfg(unix)]
#[test]
fn a_first_login_asks_for_trust_user_and_password() {
    let lab = lab(true);
    let asked = login(&lab, "")
        .on_terminal()
        .shows(fingerprint(&lab))
        .shows("Trust it? [y/N]");
    assert!(lab.sim.requests().is_empty());
    let asked = asked
        .types("y")
        .shows("User:")
        .types("ops")
        .shows("Password for ops");
    asked
        .types(PASSWORD)
        .shows("[Y/n]")
        .types("")
        .shows("It is the default")
        .exits(0);
    let (name, url, pin) = (lab.sim.addr(), lab.sim.url(), fingerprint(&lab));
    assert_eq!(
        config(&lab),
        format!(
            "format = 1\ndefault = \"{name}\"\n\n[profiles.\"{name}\"]\n\
             host = \"{url}\"\nuser = \"ops\"\nfingerprint = \"{pin}\"\nhide-secrets = true\n"
        )
    );
    lab.bare("ntp get --password-file password").text();
}

#[cfg(unix)]
#[test]
fn yes_never_trusts_a_certificate() {
    let lab = lab(true);
    scripted(&lab, "--yes")
        .stdin("y\n")
        .fails(11, fingerprint(&lab));
    scripted(&lab, "--yes")
        .on_terminal()
        .shows("Trust it?")
        .types("")
        .exits(11);
    // What a flag chose to trust is not overridden by a question.
    let wrong = format!("--fingerprint {}", "AB".repeat(32));
    scripted(&lab, &wrong)
        .on_terminal()
        .shows("not the pinned one")
        .exits(6);
    assert!(lab.sim.requests().is_empty() && !lab.path(CONFIG).exists());

    scripted(&lab, "--fingerprint")
        .arg(fingerprint(&lab))
        .text();
    assert_has(&config(&lab), fingerprint(&lab));
}

#[cfg(unix)]
#[test]
fn a_changed_certificate_is_announced_and_needs_a_whole_yes() {
    let lab = lab(true);
    let (url, old) = (lab.sim.url(), "AB".repeat(32));
    let before = format!(
        "format = 1\n[profiles.lab]\nhost = '{url}/'\nuser = 'ops'\nfingerprint = '{old}' # rack 4\n"
    );
    lab.write(CONFIG, &before);
    for flags in ["--yes", "--yes --profile other"] {
        assert_has(&scripted(&lab, flags).fails(11, "HAS CHANGED").stderr, &old);
    }
    let with_path = lab.bare(&format!("login {url}/Api/V1 --profile other"));
    with_path.fails(11, "HAS CHANGED");
    let asked = || {
        scripted(&lab, "--yes")
            .on_terminal()
            .shows("HAS CHANGED")
            .shows("Type `yes`")
    };
    asked().types("y").exits(11);
    let pinned = scripted(&lab, "--fingerprint").arg(fingerprint(&lab));
    assert_has(
        &pinned.fails(11, "changes its fingerprint").stderr,
        "HAS CHANGED",
    );
    assert!(lab.calls().iter().all(|it| it.method() == "HEAD"));
    assert_eq!(config(&lab), before);

    asked().types("yes").exits(0);
    let new = format!("\"{}\"", fingerprint(&lab));
    assert_eq!(config(&lab), before.replace(&format!("'{old}'"), &new));
}

#[test]
fn the_flags_are_saved_and_work_from_any_folder() {
    let simulator = Simulator::builder().domain("LAB").base_path("/AsmManager");
    let lab = Lab::with(simulator.tls(true));
    lab.write("ca.pem", lab.sim.certificate().unwrap().pem());
    lab.write("password", "admin");
    let flags = "--user admin --password-file password --ca-file ca.pem --domain LAB --timeout 90s \
                 --base-path /AsmManager --default";
    for (auth, header) in [("signed", "x-dell-auth-key"), ("bearer", "authorization")] {
        let result = login(&lab, &format!("{flags} --auth {auth} --profile {auth}")).json();
        assert_eq!(
            (&result["profile"], &result["default"]),
            (&auth.into(), &true.into())
        );
        let mut get = lab.bare("ntp get");
        get.command.current_dir(lab.path("asm"));
        get.text();
        assert!(lab.last_call().header(header).is_some());
    }
    // The same login again changes nothing, so it needs no confirmation.
    let before = config(&lab);
    login(&lab, &format!("{flags} --auth bearer --profile bearer")).text();
    login(&lab, "").text();
    assert_eq!(config(&lab), before);
}

#[test]
fn no_password_is_saved_or_shown() {
    let lab = lab(false);
    let outcomes = [
        scripted(&lab, "--profile a -v").exits(0),
        login(&lab, "--profile b --user ops --password-file -")
            .stdin(PASSWORD)
            .exits(0),
        login(&lab, "--profile c --user ops --password-env LAB")
            .env("LAB", PASSWORD)
            .exits(0),
        login(&lab, &format!("--user ops --password-env {PASSWORD}"))
            .fails(2, "variable that is set"),
        scripted(&lab, "--password-env ASM_PASSWORD").fails(2, "of its own"),
        lab.bare(&format!(
            "login http://ops:{PASSWORD}@127.0.0.1:1 --dry-run"
        ))
        .fails(2, "cannot hold"),
    ];
    outcomes.iter().for_each(|it| it.never_shows(PASSWORD));
    assert_eq!(
        Vec::from_iter(config(&lab).lines().filter(|it| it.contains("password"))),
        [r#"password-env = "LAB""#]
    );
    assert!(!config(&lab).contains(PASSWORD));
}

#[test]
fn a_failed_login_and_a_dry_run_save_nothing() {
    let lab = lab(false);
    scripted(&lab, "--dry-run").fails(0, r#"user = "ops""#);
    assert!(lab.sim.requests().is_empty());
    scripted(&lab, "")
        .env("ASM_PASSWORD", "wrong")
        .fails(3, "401");
    scripted(&lab, "--auth bearer --base-path /Wrong").fails(4, "check --base-path");
    login(&lab, "").fails(2, "pass --user");
    scripted(&lab, "")
        .env("ASM_HOST", "http://127.0.0.1:1")
        .fails(2, "no password");
    assert!(!lab.path(CONFIG).exists());

    lab.write(CONFIG, "format = 2\n");
    scripted(&lab, "").fails(2, "only format 1");
    assert_eq!(config(&lab), "format = 2\n");
}

#[test]
fn the_rest_of_the_file_is_kept_in_its_own_encoding() {
    let lab = lab(false);
    let head = "# Zürich\nformat = 1   # keep\n";
    let rest = "\n[profiles.z]\nuser='a'  # why\n  host = 'z.test'\n\n[profiles.a]\nhost = 'a.test'\n# timeout = '5m'\n";
    let added = format!(
        "\n[profiles.new]\nhost = \"{}\"\nuser = \"ops\"\nhide-secrets = true\n",
        lab.sim.url()
    );
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |it| it.into(),
        |it| it.replace('\n', "\r\n").into(),
        |it| format!("\u{feff}{it}").into(),
        |it| utf16(&it.replace('\n', "\r\n")),
    ];
    for form in forms {
        lab.write(CONFIG, form(&format!("{head}{rest}")));
        scripted(&lab, "--profile new --default").text();
        let expected = form(&format!("{head}default = \"new\"\n{rest}{added}"));
        let saved = fs::read(lab.path(CONFIG)).unwrap();
        assert!(saved == expected, "{}", String::from_utf8_lossy(&saved));
    }
    for before in [
        "",
        "# only a comment",
        "format = 1\nprofiles = { a = { host = 'a.test' } }\n",
        "format = 1\nprofiles.a.host = 'a.test'",
        "format = 1\n[profiles]\na = { host = 'a.test' }\n",
    ] {
        lab.write(CONFIG, before);
        scripted(&lab, "--profile new").text();
        lab.bare("ntp get --profile new --password-file password")
            .text();
        assert_eq!(
            config(&lab).contains("'a.test'"),
            before.contains("'a.test'")
        );
        assert_eq!(config(&lab).starts_with('#'), before.starts_with('#'));
    }
}

#[test]
fn another_hosts_profile_is_replaced_only_with_consent_and_lends_no_password() {
    let lab = lab(false);
    let before = "format = 1\n[profiles.lab]\nhost = 'old.test'\n# in the safe\n\
                  password-file = '../password' # 0600\nuser = 'ops'\ndomain = 'OLD' # AD\n";
    lab.write(CONFIG, before);
    scripted(&lab, "--profile lab").fails(11, "needs --yes");
    login(&lab, "--profile lab --user ops --yes").fails(2, "no password");
    assert!(lab.sim.requests().iter().all(|it| it.method() == "HEAD"));
    #[cfg(unix)]
    (scripted(&lab, "--profile lab").on_terminal())
        .shows(r#"in place of "old.test""#)
        .shows("[y/N]")
        .types("n")
        .exits(11);
    assert_eq!(config(&lab), before);

    scripted(&lab, "--profile lab --yes").text();
    let url = lab.sim.url();
    let after = format!(
        "format = 1\n[profiles.lab]\nhost = \"{url}\"\n# in the safe\n# 0600\nuser = 'ops'\n# AD\n"
    );
    assert_eq!(config(&lab), after);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let lab = lab(false);
    let mode = |name| fs::metadata(lab.path(name)).unwrap().permissions().mode() & 0o777;
    let set_mode =
        |mode| fs::set_permissions(lab.path(CONFIG), PermissionsExt::from_mode(mode)).unwrap();
    scripted(&lab, "--profile a").text();
    assert_eq!(mode(CONFIG), 0o600);

    set_mode(0o640);
    symlink(CONFIG, lab.path("link.toml")).unwrap();
    scripted(&lab, "--profile b --config link.toml").text();
    assert!(lab.path("link.toml").is_symlink() && config(&lab).contains("[profiles.b]"));
    assert_eq!(mode(CONFIG), 0o640);

    set_mode(0o440);
    scripted(&lab, "--profile c").fails(1, "read-only");
    assert_eq!(fs::read_dir(lab.path("asm")).unwrap().count(), 1);
}

#[test]
fn the_default_is_used_only_where_nothing_names_an_appliance() {
    let (lab, other) = (lab(false), Lab::new());
    lab.bare("ntp get").fails(2, "asm login");
    login(&lab, "--user ops --password-file password").text();
    lab.bare("ntp get").fails(2, "no appliance is named");
    login(&lab, "--default").text();
    lab.calls();

    let url = other.sim.url();
    lab.asm("ntp get").env("ASM_HOST", url).text();
    lab.bare("ntp get --user admin --host")
        .arg(url)
        .fails(2, "no password");
    for variable in ["ASM_HOST", "ASM_PROFILE"] {
        lab.bare("ntp get")
            .env(variable, "")
            .fails(2, "no appliance is named");
    }
    assert_eq!((lab.calls().len(), other.calls().len()), (0, 1));
    lab.bare("ntp get")
        .env("ASM_PASSWORD", "for another host")
        .text();
    assert_eq!(lab.calls().len(), 1);

    lab.write(CONFIG, "format = 1\ndefault = 'gone'\n");
    lab.bare("ntp get").fails(2, "its `default` is `gone`");
    lab.write(CONFIG, "not TOML");
    lab.asm("ntp get").env("ASM_HOST", url).text();
}

#[test]
fn a_pasted_profile_gets_a_message_that_names_the_cause() {
    let lab = lab(false);
    let good = format!(
        "format = 1\n[profiles.lab]\nhost = '{}'\nuser = 'ops'\n",
        lab.sim.url()
    );
    let get = || lab.bare("ntp get --profile lab --password-file password");
    for (text, cause) in [
        (
            format!("```toml\n{good}```\n"),
            "line 1: it is a Markdown code fence",
        ),
        (
            format!("{good}~~~\n"),
            "line 5: it is a Markdown code fence",
        ),
        (
            good.replace("user =", "user\u{a0}="),
            "line 4: it holds a no-break space",
        ),
        (
            good.replace("host", "\u{a0}\u{a0}host"),
            "line 3: it holds a no-break space",
        ),
        (
            good.replace("= 1", "= 1\u{200b}"),
            "line 1: it holds an invisible character",
        ),
        (
            good.replace("'ops'", "\u{201c}ops\u{201d}"),
            "line 4: it holds a curly quotation mark",
        ),
    ] {
        lab.write(CONFIG, text);
        get().fails(2, cause);
        scripted(&lab, "").fails(2, cause);
    }
    lab.write(CONFIG, good.replace("'ops'", "'ops\u{a0}'"));
    get().fails(3, "`user` holds a no-break space");
    lab.write(CONFIG, format!("# a\u{a0}comment\n{good}"));
    get().text();
}

#[test]
fn a_new_profile_hides_secrets_and_an_old_one_keeps_its_choice() {
    let lab = lab(false);
    let old = format!(
        "format = 1\n[profiles.old]\nhost = '{}'\nuser = 'ops'\n",
        lab.sim.url()
    );
    lab.write(CONFIG, &old);
    scripted(&lab, "--profile old").text();
    assert_eq!(config(&lab), old);
    scripted(&lab, "--profile shown --hide-secrets=false").text();
    scripted(&lab, "--profile shown").text();
    assert!(config(&lab).ends_with("hide-secrets = false\n"));
    scripted(&lab, "--profile new").text();
    assert!(config(&lab).ends_with("hide-secrets = true\n"));

    let shows = |flags: &str, variable: &str| {
        lab.answer("GET /Proxy", r#"{"userName": "u", "password": "stored"}"#);
        let get = lab.bare("proxy get --password-file password").args(flags);
        get.env("ASM_HIDE_SECRETS", variable)
            .text()
            .contains("stored")
    };
    assert!(shows("--profile old", "") && !shows("--profile new", ""));
    assert!(!shows("--profile old", "1") && shows("--profile new", "false"));
    assert!(!shows("--profile old --hide-secrets", "false"));
    assert!(shows("--profile new --hide-secrets=false", "true"));
    lab.asm("proxy get")
        .env("ASM_HIDE_SECRETS", "maybe")
        .fails(2, "ASM_HIDE_SECRETS");
}

/// Runs the logins at once, and returns their exit codes.
fn at_once(logins: impl Iterator<Item = Asm>) -> Vec<i32> {
    use std::process::Stdio;

    let start = |mut login: Asm| {
        let command = login.command.stdin(Stdio::null()).stdout(Stdio::null());
        command.stderr(Stdio::null()).spawn().unwrap()
    };
    let children: Vec<_> = logins.map(start).collect();
    let codes = children
        .into_iter()
        .map(|mut child| child.wait().unwrap().code().unwrap());
    codes.collect()
}

#[test]
fn logins_at_once_lose_nothing() {
    let lab = lab(false);
    let apart = (0..8).map(|number| scripted(&lab, &format!("--profile p{number}")));
    assert_eq!(at_once(apart), [0; 8]);
    assert_eq!(config(&lab).matches("[profiles.p").count(), 8);
    assert_eq!(fs::read_dir(lab.path("asm")).unwrap().count(), 1);

    // Of those that want one name, the first gets it, and the others say that they did not.
    let rivals =
        (1..9).map(|number| scripted(&lab, &format!("--profile one --max-attempts {number}")));
    for (number, code) in (1..).zip(at_once(rivals)) {
        let is_saved = config(&lab).contains(&format!("max-attempts = {number}"));
        assert!(
            if is_saved {
                code == 0
            } else {
                code == 11 || code == 14
            },
            "{code}"
        );
    }
    assert_has(&config(&lab), "max-attempts");
}

#[test]
fn a_windows_path_in_double_quotes_gets_an_error_that_names_the_backslashes() {
    let lab = lab(true);
    let start = format!(
        "format = 1\n[profiles.lab]\nhost = '{}'\nuser = 'ops'\n",
        lab.sim.url()
    );
    for line in [
        r#"ca-file = "C:\Users\me\ca.pem""#,
        r#"ca-file = "\\server\share\ca.pem" # ours"#,
        r#"ca-file = "C:\temp\""#,
        // These are valid TOML, with a tab and a line end in the path.
        r#"ca-file = "C:\temp\root.pem""#,
        r#"password-file = "D:\new\token.txt""#,
    ] {
        lab.write(CONFIG, format!("{start}{line}\n"));
        lab.bare("ntp get --profile lab").fails(2, "backslashes");
    }
}
