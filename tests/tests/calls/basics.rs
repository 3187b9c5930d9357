//! Ordinary use.

use std::time::Duration;

use asm_generated::api::managed_device::{FilterColumn, SortColumn};
use asm_generated::models::{Deployment, ManagedDevice, NtpSettings};
use asm_generated::{Client, Error, ErrorKind, Filter, Format, Model, Sort};
use asm_sim::Reply;

use crate::support::*;

#[tokio::test]
async fn everyday_calls_work_in_both_formats() -> Result<(), Error> {
    for (format, media_type) in [
        (Format::Json, "application/json"),
        (Format::Xml, "application/xml"),
    ] {
        let (sim, _) = start();
        let asm = builder(sim.url()).format(format).build()?;

        let racks: Vec<ManagedDevice> = (asm.managed_device().list())
            .filter(Filter::eq(FilterColumn::DeviceType, "RackServer"))
            .sort(Sort::desc(SortColumn::ServiceTag))
            .all()
            .await?;
        assert!((2..24).contains(&racks.len()));
        assert!(racks.is_sorted_by(|a, b| a.service_tag >= b.service_tag));

        let id = racks[0].ref_id.clone().unwrap();
        let device = asm.managed_device().get(id).send().await?;
        assert_eq!(device.service_tag, racks[0].service_tag);
        assert_eq!(asm.managed_device().count().send().await?, 24);

        let ntp = NtpSettings::new().with_preferred_ntp_server("10.0.0.1");
        asm.ntp().update(&ntp).send().await?;
        let stored = asm.ntp().get().send().await?;
        assert_eq!(stored.preferred_ntp_server, ntp.preferred_ntp_server);

        let deletion = asm.deployment().delete("d1").send().await;
        failure(
            deletion,
            ErrorKind::NotFound,
            "DELETE /Deployment/d1 failed",
        );

        assert_eq!(received(&sim, LOGIN).len(), 1);
        for request in sim.requests() {
            assert_eq!(request.header("accept"), Some(media_type));
            let sent = Some(media_type).filter(|_| !request.body().is_empty());
            assert_eq!(request.header("content-type"), sent);
        }
    }
    Ok(())
}

#[tokio::test]
async fn any_2xx_is_success() {
    let (sim, asm) = start();
    let replies = [200, 201, 202, 204].map(Reply::new);
    script(&sim, "DELETE /NTP", replies);
    for _ in 0..4 {
        asm.ntp().delete().send().await.unwrap();
    }

    script(&sim, "POST /Deployment", [Reply::new(204)]);
    let named = Deployment::new().with_deployment_name("web");
    let created = asm.deployment().create(&named).send().await;
    assert_eq!(created.unwrap(), Deployment::default());
}

/// An empty model would erase the item when it is edited and sent again.
#[tokio::test]
async fn an_update_answered_204_gives_the_model_that_was_sent() {
    let (sim, _) = start();
    let sent = Deployment::from_json(r#"{"deploymentName":"web","rack":"B"}"#).unwrap();
    for format in [Format::Json, Format::Xml] {
        let asm = builder(sim.url()).format(format).build().unwrap();
        script(&sim, "PUT /Deployment/{id}", [Reply::new(204)]);
        let update = asm.deployment().update("d1", &sent);
        assert_eq!(update.send().await.unwrap(), sent);
    }
}

#[tokio::test]
async fn the_user_agent_that_is_sent_is_signed() {
    let (sim, _) = start();
    let asm = builder(&format!("{}/api/v1/", sim.url())).user_agent("inventory/2 (ops)");
    asm.build().unwrap().ntp().get().send().await.unwrap();
    let request = &received(&sim, GET_NTP)[0];
    assert_eq!(request.header("user-agent"), Some("inventory/2 (ops)"));
    assert_eq!(request.path(), "/Api/V1/NTP");
}

#[test]
fn unusable_settings_are_refused() {
    let start = || Client::builder("127.0.0.1");
    for (builder, says) in [
        (
            Client::builder("http://asm.test"),
            "danger_allow_plain_http",
        ),
        (start().max_attempts(0), "at least 1"),
        (start().user_agent("a\r\nb: c"), "user agent"),
        (start().timeout(Duration::ZERO), "timeout"),
        (start().login(" ", "tulip"), "user name"),
        (start().api_key("key\n", "tulip"), "API key"),
    ] {
        failure(builder.build(), ErrorKind::InvalidInput, says);
    }
}

#[test]
fn a_call_outside_a_runtime_fails_and_does_not_panic() {
    use std::task::{Context, Poll, Waker};

    let (_sim, asm) = start();
    let call = std::pin::pin!(asm.ntp().get().send());
    let Poll::Ready(outcome) = call.poll(&mut Context::from_waker(Waker::noop())) else {
        panic!("the call is waiting, and nothing will wake it");
    };
    failure(outcome, ErrorKind::InvalidInput, "Tokio runtime");
}
