//! What the help says that only holds for ASM.

use asm_cli_engine::commands::Help;

pub const HELP: Help = Help {
    examples: EXAMPLES,
    // A new site needs them in this order.
    first: &[
        "login", "discover", "deploy", "describe", "retry", "scale", "teardown", "firmware",
        "export", "apply", "explain",
    ],
    // The first four repeat `login`, `discover`, `device-group` and `service-template`.
    rare: &[
        "authenticate",
        "discovery-request",
        "node-pool",
        "template",
        "wizard-status",
        "audit",
        "convert",
        "completions",
    ],
    flags: &[
        (
            "base-path",
            "The prefix of every route; /AsmManager implies --kind powerflex-5 [env: ASM_BASE_PATH] [default: that of the kind, else /Api/V1]",
        ),
        (
            "domain",
            "The user's domain [env: ASM_DOMAIN] [default: that of the kind, else ASMLOCAL]",
        ),
        (
            "auth",
            "How to log in: signed on ASM and PowerFlex Manager 3, bearer on 4 and 5 [env: ASM_AUTH] [default: that of the kind, else signed]",
        ),
    ],
};

const EXAMPLES: &[(&str, &[&str])] = &[
    (
        "",
        &[
            "asm login asm.example.com",
            "asm discover 10.0.0.10-10.0.0.40 --credential 'Dell PowerEdge Default' --wait",
            "asm managed-device list --filter health!=GREEN",
            "asm network create --set name=lab --set vlanId=12 --set type=PRIVATE_LAN",
            "asm network get --name lab -o yaml",
            "asm deploy --template 'Two-node ESXi cluster' --name web --values values.yaml",
        ],
    ),
    (
        "api",
        &[
            "asm api GET '/Network?limit=5'",
            "asm api GET /ManagedDevice --query 'filter=co,model,R740' -o table",
            "asm api PUT /NTP --body ntp.json --dry-run",
        ],
    ),
    (
        "audit",
        &[
            "asm audit -o table > report.txt",
            "asm audit --model Deployment one.json two.xml",
        ],
    ),
    (
        "convert",
        &[
            "asm convert ServiceTemplate template.xml --to json",
            "asm network list | asm convert Network - --to xml",
        ],
    ),
    (
        "explain",
        &[
            "asm explain Network",
            "asm explain Network.type",
            "asm explain network.staticNetworkConfiguration.ipRange",
            "asm explain Credential.serverCredential -o json",
        ],
    ),
    (
        "login",
        &[
            "asm login asm.example.com",
            "asm login 10.0.0.20 --kind powerflex-3 --profile flex",
            "asm login asm.example.com --user admin --password-file lab.txt --default",
        ],
    ),
];
