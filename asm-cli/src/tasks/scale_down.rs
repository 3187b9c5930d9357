//! `asm scale --remove`.

use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_cli_engine::terminal::{self, count, suggestion};
use asm_generated::__private::wire::remove_masks;
use asm_generated::models::{Deployment, ServiceTemplateComponent};

use super::describe::Server;
use super::{Session, deployment, preview};

#[derive(clap::Args)]
#[group(id = "removal")]
pub struct Flags {
    /// Take out this server, by the name or id of its component, and wipe it; repeatable
    #[arg(
        long,
        value_name = "COMPONENT",
        conflicts_with_all = ["servers", "like", "template values", "placement"]
    )]
    remove: Vec<String>,
    /// With --remove, succeed if the deployment has no such component
    #[arg(long, conflicts_with = "servers")]
    if_exists: bool,
}

pub fn run(
    session: &Session,
    flags: &Flags,
    following: &Following,
    fetched: Deployment,
) -> Result<()> {
    let name = fetched.deployment_name().unwrap_or_default().to_owned();
    let mut leaving = Vec::<(_, &ServiceTemplateComponent)>::new();
    for key in &flags.remove {
        let meant = components(&fetched).find(|other| Server::of(&fetched, other).is_known_as(key));
        match component(&fetched, key) {
            Some(found) if leaving.iter().any(|(_, other)| *other == found) => {}
            Some(found) => leaving.push((key, found)),
            None if flags.if_exists && meant.is_none() => {
                terminal::say(&format!("{name:?} has no component {key:?}."))
            }
            None => {
                let nearest = match meant.and_then(|meant| meant.name().or(meant.id())) {
                    Some(meant) => format!("; did you mean `{meant}`?"),
                    None => suggestion(key, components(&fetched).filter_map(|other| other.name())),
                };
                let message =
                    format!("{name:?} has no component {key:?}, so nothing was sent{nearest}");
                return Err(Failure::new(Exit::NotFound, message));
            }
        }
    }
    if leaving.is_empty() {
        return deployment::print(session, &fetched);
    }

    let is_under_way = fetched.is_running()
        && fetched.individual_teardown == Some(true)
        && leaving
            .iter()
            .all(|(_, server)| server.teardown == Some(true));
    let ended = if is_under_way {
        terminal::say("The removal is running already, so nothing was sent.");
        Some(deployment::follow_earlier(
            session,
            following,
            fetched.clone(),
        )?)
        .filter(|now| !now.is_running())
    } else {
        let keys = Vec::from_iter(leaving.iter().map(|(key, _)| key));
        let call = session.client.deployment().scale_down(&fetched, &keys)?;
        deployment::warn_of_masks(&remove_masks(&mut fetched.clone()));
        if session.context.options.dry_run {
            return preview(&call.into_call());
        }
        let servers = count(leaving.len(), "server");
        let action =
            format!("Takes {servers} out of a deployment. Expect the data there to be lost.");
        let question = Confirmation::new(&action).item("deployment", Some(&name), fetched.id());
        let question = leaving.iter().fold(question, |question, (_, server)| {
            question.detail("wipes", &Server::of(&fetched, server).to_string())
        });
        let marks = Deployment::default()
            .with_teardown(true)
            .with_individual_teardown(true);
        deployment::confirm_update(session, question, &marks)?;
        deployment::send_update(session, following, &fetched, call)?
    };
    let Some(ended) = ended else {
        return Ok(());
    };
    // The request is deduced, so a job that ends well does not show that it did what was meant.
    let stays =
        |server: &ServiceTemplateComponent| components(&ended).any(|other| other.id == server.id);
    if let Some((key, _)) = leaving.iter().find(|(_, server)| stays(server)) {
        let message = format!("the job has ended, but {name:?} still has the component {key:?}");
        return Err(Failure::new(Exit::OutcomeUnknown, message));
    }
    deployment::print(session, &ended)
        .map_err(|failure| failure.after(format!("{name:?} was scaled down")))
}

fn components(deployment: &Deployment) -> impl Iterator<Item = &ServiceTemplateComponent> {
    (deployment.service_template().into_iter()).flat_map(|template| template.components())
}

/// One component's id wins over another's name, as it does in the library.
fn component<'a>(deployment: &'a Deployment, key: &str) -> Option<&'a ServiceTemplateComponent> {
    (components(deployment).find(|component| component.id() == Some(key)))
        .or_else(|| components(deployment).find(|component| component.name() == Some(key)))
}
