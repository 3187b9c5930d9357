//! The flags that choose a deployment's servers and name them, as values for the template's settings.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::terminal::count;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_generated::models::{ServiceTemplate, ServiceTemplateComponent};

use super::Session;
use super::deployment::{HOST_NAME, setting, with_effect};
use crate::template_values::Values;

/// A recorded PowerFlex Manager deployment has these three, and takes its servers from a pool.
const SOURCE: &str = "server_source";
const POOL: &str = "server_pool";
const CHOSEN_SERVER: &str = "server_select";
/// The appliance's own pattern, which wins over a host name.
const HOST_NAME_PATTERN: &str = "os_host_name_template";

const DEDUCED_POOL: &str =
    "That `server_pool` takes the id of a device group is deduced from one recorded deployment.";
const DEDUCED_TAGS: &str =
    "That `server_select` takes the id of a device is only deduced. No source shows its value.";

#[derive(clap::Args)]
#[group(id = "placement")]
pub struct Flags {
    /// Take the servers from this device group
    #[arg(long, value_name = "GROUP", value_parser = not_blank, conflicts_with = "print_values")]
    pool: Option<String>,
    /// Take these servers, one for each component in order
    #[arg(long, value_name = "TAGS", value_delimiter = ',', value_parser = not_blank, conflicts_with_all = ["pool", "print_values"])]
    service_tags: Vec<String>,
    /// Name the hosts by a pattern such as esx-{nn}, with an n for each digit of the number
    #[arg(long, value_name = "PATTERN", value_parser = Pattern::parse, conflicts_with = "print_values")]
    host_names: Option<Pattern>,
}

#[derive(Clone)]
struct Pattern {
    before: String,
    digits: usize,
    after: String,
}

impl Pattern {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let parts = text
            .split_once('{')
            .and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
        match parts {
            Some((before, (number, after)))
                if !number.is_empty()
                    && number.chars().all(|letter| letter == 'n')
                    && !after.contains('{') =>
            {
                Ok(Self {
                    before: before.to_owned(),
                    digits: number.len(),
                    after: after.to_owned(),
                })
            }
            _ => Err("it needs one place for the number, as in esx-{nn}"),
        }
    }

    fn name(&self, number: usize) -> String {
        let Self {
            before,
            digits,
            after,
        } = self;
        format!("{before}{number:0digits$}{after}")
    }
}

impl Flags {
    /// Adds the values for the template's servers, or only for those with these ids.
    pub fn imply(
        &self,
        session: &Session,
        template: &ServiceTemplate,
        only: Option<&[String]>,
        values: &mut Values,
    ) -> Result<()> {
        let is_new = |server: &&ServiceTemplateComponent| {
            only.is_none_or(|ids| server.id.as_ref().is_some_and(|id| ids.contains(id)))
        };
        let new = Vec::from_iter(template.servers().filter(is_new));
        let keys = Vec::from_iter(
            new.iter()
                .map(|server| server.id().or(server.name()).unwrap_or_default()),
        );
        if let Some(pool) = &self.pool {
            let id = session.items("device_group")?.id_named(pool)?;
            for (server, key) in new.iter().zip(&keys) {
                if setting(server, SOURCE).is_some() {
                    values.imply("--pool", key, SOURCE, "pool");
                }
                values.imply("--pool", key, POOL, &id);
            }
        }
        if !self.service_tags.is_empty() {
            let devices = (session.client.managed_device())
                .find_with_compliance_blocking(&self.service_tags)?;
            if devices.len() != keys.len() {
                let (given, needed) = (count(devices.len(), "server"), keys.len());
                return Err(Failure::usage(format!(
                    "--service-tags names {given}, and must name {needed}"
                )));
            }
            for (device, key) in devices.iter().zip(&keys) {
                values.imply("--service-tags", key, SOURCE, "manual");
                values.imply(
                    "--service-tags",
                    key,
                    CHOSEN_SERVER,
                    device.ref_id().unwrap_or_default(),
                );
            }
        }
        if let Some(pattern) = &self.host_names {
            let taken = host_names_in_use(session)?;
            let is_free =
                |name: &String| !taken.iter().any(|other| other.eq_ignore_ascii_case(name));
            let names = (1..).map(|number| pattern.name(number)).filter(is_free);
            for ((server, key), name) in new.iter().zip(&keys).zip(names) {
                values.imply("--host-names", key, HOST_NAME, &name);
                if setting(server, HOST_NAME_PATTERN).is_some() {
                    values.imply("--host-names", key, HOST_NAME_PATTERN, "");
                }
            }
        }
        Ok(())
    }

    /// Asks, with the choice of servers and what is deduced about it.
    pub fn confirm(&self, session: &Session, mut question: Confirmation) -> Result<()> {
        let choice = match (&self.pool, &self.service_tags[..]) {
            (Some(pool), _) => Some(("pool", format!("{pool:?}"), DEDUCED_POOL)),
            (None, []) => None,
            (None, tags) => Some(("service tags", tags.join(", "), DEDUCED_TAGS)),
        };
        if let Some((label, text, deduced)) = choice {
            question = with_effect(session, question.detail(label, &text), deduced);
        }
        question.ask(session.context, &session.connection)
    }
}

/// The host names of every deployment's servers.
fn host_names_in_use(session: &Session) -> Result<Vec<String>> {
    let (deployments, mut names) = (session.client.deployment(), Vec::new());
    for listed in deployments.list().all_blocking()? {
        // A list may show only a part of each deployment.
        let whole = match listed.id() {
            Some(id) => deployments.get(id).send_blocking()?,
            None => listed,
        };
        let servers = whole
            .service_template()
            .into_iter()
            .flat_map(ServiceTemplate::servers);
        names.extend(servers.filter_map(|server| setting(server, HOST_NAME).map(str::to_owned)));
    }
    Ok(names)
}
