//! `asm describe`.

use std::fmt;
use std::io::{self, Write};

use asm_cli_engine::commands::Context;
use asm_cli_engine::terminal::failure::Result;
use asm_generated::__private::printable;
use asm_generated::__private::wire::{Body, Field, concealed, decode_leniently};
use asm_generated::Value;
use asm_generated::models::{
    Deployment, DeploymentDevice, DeploymentStatusType, LogEntry, ServiceTemplate,
    ServiceTemplateComponent,
};

use super::deployment::{self, Named};
use super::{Session, cell};

const EXAMPLES: &str = "\
Examples:
  asm describe web
  asm describe web --lines 50 -o json";

/// The log keeps the errors of earlier jobs too, so only the latest count as reasons.
const MAX_LOGGED_REASONS: usize = 3;

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    /// How many of the log's last entries to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    lines: usize,
}

/// A server component, and the device that fills it.
pub struct Server<'a> {
    component: &'a ServiceTemplateComponent,
    device: Option<&'a DeploymentDevice>,
}

impl<'a> Server<'a> {
    pub fn of(deployment: &'a Deployment, component: &'a ServiceTemplateComponent) -> Self {
        let devices = || deployment.deployment_device().iter();
        let by_component = devices()
            .find(|device| device.component_id.is_some() && device.component_id == component.id);
        let by_device = || {
            devices().find(|device| device.ref_id.is_some() && device.ref_id == component.asm_guid)
        };
        let device = by_component.or_else(by_device);
        Self { component, device }
    }

    /// Whether this is its name, host name, service tag or the like, in any case.
    pub fn is_known_as(&self, word: &str) -> bool {
        let facts = self.facts().map(|(_, fact)| fact).into_iter();
        (facts.chain([self.component.id()]).flatten())
            .any(|fact| fact.eq_ignore_ascii_case(word.trim()))
    }

    fn facts(&self) -> [(&'static str, Option<&'a str>); 5] {
        let (component, device) = (self.component, self.device);
        [
            ("component", component.name().or(component.id())),
            (
                "hostName",
                deployment::setting(component, deployment::HOST_NAME),
            ),
            ("serviceTag", device.and_then(DeploymentDevice::service_tag)),
            ("ipAddress", device.and_then(DeploymentDevice::ip_address)),
            (
                "status",
                device.and_then(|device| Some(device.status()?.as_str())),
            ),
        ]
    }
}

/// Such as `Server 1, esx-01, 7XK2M92, 10.0.0.11`.
impl fmt::Display for Server<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lack = self
            .device
            .is_none()
            .then_some("no device is listed for it");
        let facts = self
            .facts()
            .into_iter()
            .filter_map(|(_, fact)| fact)
            .chain(lack);
        formatter.write_str(&Vec::from_iter(facts).join(", "))
    }
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let session = Session::open(context, deployment::NAME)?;
    let fetched =
        (session.client.deployment()).find_by_name_blocking(arguments.deployment.name())?;
    // The log may quote a password of the template.
    let mut shown = Deployment::default();
    decode_leniently(
        &mut shown,
        Body::from_text(&concealed(fetched.view()).to_json()),
    )?;
    let report = report(&shown, arguments.lines);
    if context.options.asks_for_format() {
        return session.printer.value(&report, session.printer.wire());
    }
    let out = &mut io::stdout().lock();
    Ok(lines(&report)
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?)
}

fn report(deployment: &Deployment, most_lines: usize) -> Value {
    let template = deployment.service_template();
    let servers = template
        .into_iter()
        .flat_map(ServiceTemplate::servers)
        .map(|component| {
            let facts = Server::of(deployment, component).facts();
            Value::from_iter(facts.map(|(name, fact)| (name, cell(fact))))
        });
    let log = deployment.job_details();
    let log = log[log.len().saturating_sub(most_lines)..]
        .iter()
        .map(|entry| {
            Value::from_iter([
                ("timestamp", cell(entry.timestamp())),
                ("level", cell(entry.level())),
                ("message", cell(entry.message())),
            ])
        });
    let health = deployment.deployment_health_status_type();
    Value::from_iter([
        ("reasons", reasons(deployment).into()),
        (deployment::NAME, cell(deployment.deployment_name())),
        ("id", cell(deployment.id())),
        (
            "status",
            cell(deployment.status().map(|status| status.as_str())),
        ),
        ("health", cell(health.map(|health| health.as_str()))),
        (
            "template",
            cell(template.and_then(ServiceTemplate::template_name)),
        ),
        ("servers", servers.collect()),
        ("log", log.collect()),
    ])
}

/// Why it failed: the latest errors of the log, and then what each failed device says.
fn reasons(deployment: &Deployment) -> Vec<String> {
    let has_failed = !deployment.is_running()
        && !matches!(
            deployment.status(),
            None | Some(DeploymentStatusType::Complete)
        );
    let is_error = |entry: &&LogEntry| {
        has_failed
            && entry
                .level()
                .is_some_and(|level| level.eq_ignore_ascii_case("error"))
    };
    let errors = deployment.job_details().iter().rev().filter(is_error);
    let mut reasons = Vec::from_iter(
        errors
            .filter_map(|entry| entry.message.clone())
            .take(MAX_LOGGED_REASONS),
    );
    for device in deployment.deployment_device() {
        if device.status == Some(DeploymentStatusType::Error) {
            let name = device
                .service_tag()
                .or(device.ip_address())
                .unwrap_or("a device");
            reasons.push(format!(
                "{name}: {}",
                device.status_message().unwrap_or("it failed")
            ));
        }
    }
    if has_failed && reasons.is_empty() {
        reasons.push("the appliance gives none".to_owned());
    }
    reasons
}

fn lines(report: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let entries = |name: &str| report[name].as_list().unwrap_or_default();
    let mut lines = Vec::from_iter(
        entries("reasons")
            .iter()
            .map(|reason| format!("Reason:    {}", text(reason))),
    );
    for (label, name) in [
        ("Name:", deployment::NAME),
        ("Id:", "id"),
        ("Status:", "status"),
        ("Health:", "health"),
        ("Template:", "template"),
    ] {
        lines.push(
            format!("{label:<10} {}", text(&report[name]))
                .trim_end()
                .to_owned(),
        );
    }
    for (heading, name) in [("Servers:", "servers"), ("Log:", "log")] {
        let rows = entries(name)
            .iter()
            .map(|row| Vec::from_iter(row.members().map(|(_, cell)| text(cell))));
        let rows = Vec::from_iter(rows);
        lines.extend(
            rows.first()
                .into_iter()
                .flat_map(|_| [String::new(), heading.to_owned()]),
        );
        let widest = |column: usize| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or_default()
        };
        let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(widest));
        for row in &rows {
            let cells = row.iter().zip(&widths).map(|(cell, width)| {
                format!("  {cell}{}", " ".repeat(width - cell.chars().count()))
            });
            lines.push(String::from_iter(cells).trim_end().to_owned());
        }
    }
    lines
}
