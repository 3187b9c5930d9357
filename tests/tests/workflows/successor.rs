//! The calls that only PowerFlex Manager is known to have.

use std::time::Duration;

use asm_generated::api::{job_history, node_pool};
use asm_generated::models::{
    Compatibility, Deployment, DeploymentStatusType, DeviceGroup, FirmwareRepository,
    FirmwareUpdateRequest, JobStatus, ManagedDevice, RepositoryState, ScheduleType,
    ServiceTemplate, ServiceTemplateExportRequest,
};
use asm_generated::{Client, ErrorKind, Filter, Sort};
use asm_sim::Fault;

const MOMENT: Duration = Duration::from_millis(1);

#[tokio::test]
async fn approval_lets_an_unsigned_catalogue_be_copied() {
    let (asm, sim) = crate::start();
    sim.inject(Fault::job_ends_in("needsApproval").times(1))
        .unwrap();
    let repositories = asm.firmware_repository();
    let copy = repositories
        .create(&FirmwareRepository::new())
        .send_and_wait();
    let error = copy.interval(MOMENT).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NeedsAction, "{error}");

    let approval = repositories.allow_unsigned_file(error.job_id().unwrap());
    let repository = approval.send_and_wait().interval(MOMENT).await.unwrap();
    assert_eq!(repository.state, Some(RepositoryState::Available));
}

#[tokio::test]
async fn a_job_can_be_followed_by_its_name_alone() {
    let (asm, _sim) = crate::start();
    let repositories = asm.firmware_repository();
    let id = repositories
        .create(&FirmwareRepository::new())
        .await
        .unwrap()
        .id
        .unwrap();
    let status = asm.job_history().wait_until_finished("Job-00000001");
    assert_eq!(
        status.interval(MOMENT).await.unwrap(),
        JobStatus::Successful
    );
    assert_eq!(
        repositories.get(id).await.unwrap().state,
        Some(RepositoryState::Available)
    );
    assert!(
        asm.job_history()
            .get_status("Job-00000002")
            .await
            .unwrap_err()
            .is_not_found()
    );
}

async fn deployment(asm: &Client, name: &str) -> Deployment {
    let mut template = asm.template().get("template-esxi").await.unwrap();
    for server in ["server-1", "server-2"] {
        for setting in ["os_host_name", "admin_password"] {
            template
                .set_setting(server, "asm::server", setting, format!("{name}-{server}"))
                .unwrap();
        }
    }
    template.into_deployment(name)
}

#[tokio::test]
async fn validation_refuses_what_creation_would_and_deploys_nothing() {
    let (asm, sim) = crate::start();
    let (deployments, web) = (asm.deployment(), deployment(&asm, "web").await);
    deployments.validate(&web).await.unwrap();
    assert!(sim.ids("/Deployment").unwrap().is_empty());

    let unfilled = asm
        .template()
        .get("template-esxi")
        .await
        .unwrap()
        .into_deployment("db");
    let created = deployments.create(&web).await.unwrap();
    for (body, status) in [(unfilled, 400), (created, 409)] {
        assert_eq!(
            deployments.validate(&body).await.unwrap_err().status(),
            Some(status)
        );
        assert_eq!(
            deployments.create(&body).await.unwrap_err().status(),
            Some(status)
        );
    }
}

#[tokio::test]
async fn cancelling_stops_a_job_that_would_never_end() {
    let (asm, sim) = crate::start();
    sim.inject(Fault::job_hangs().times(1)).unwrap();
    let deployments = asm.deployment();
    let web = deployments
        .create(&deployment(&asm, "web").await)
        .await
        .unwrap();
    let id = web.id.as_deref().unwrap();

    let cancelled = deployments
        .cancel(id, &web)
        .send_and_wait()
        .interval(MOMENT)
        .await
        .unwrap();
    assert_eq!(cancelled.status, Some(DeploymentStatusType::Cancelled));
    let jobs = asm.job_history().list().await.unwrap();
    let statuses = Vec::from_iter(jobs.into_iter().filter_map(|it| it.status));
    assert_eq!(statuses, [JobStatus::Cancelled, JobStatus::Successful]);
    let summaries = deployments.list_summaries().await.unwrap();
    assert_eq!(summaries[0]["status"].as_str(), Some("cancelled"));
    assert_eq!(
        deployments.cancel(id, &web).await.unwrap_err().status(),
        Some(400)
    );
}

#[tokio::test]
async fn a_cancellation_that_comes_too_late_is_no_success() {
    let (asm, sim) = crate::start();
    let deployments = asm.deployment();
    let web = deployments
        .create(&deployment(&asm, "web").await)
        .await
        .unwrap();
    sim.inject(Fault::job_ends_in("complete")).unwrap();
    let cancel = deployments
        .cancel(web.id.as_deref().unwrap(), &web)
        .send_and_wait();
    assert_eq!(
        cancel.interval(MOMENT).await.unwrap_err().kind(),
        ErrorKind::JobFailed
    );
}

#[tokio::test]
async fn the_job_history_is_filtered_sorted_and_paged() {
    let (asm, sim) = crate::start();
    sim.inject(Fault::job_fails("No route").after(1).times(1))
        .unwrap();
    for _ in 0..3 {
        let copy = asm
            .firmware_repository()
            .create(&FirmwareRepository::new())
            .send_and_wait();
        copy.interval(MOMENT).await.ok();
    }
    let history = asm.job_history();
    let ids = async |list: job_history::ListCall| {
        let runs = list.page_size(2).await.unwrap().into_iter();
        Vec::from_iter(runs.filter_map(|it| it.job_execution_history_id))
    };
    let newest_first = Sort::desc(job_history::SortColumn::named("jobId"));
    assert_eq!(ids(history.list().sort(newest_first)).await, [3, 2, 1]);
    assert_eq!(ids(history.list().status(JobStatus::Failed)).await, [2]);
    assert_eq!(
        ids(history.list().job_name("Job-00000003").started_by("admin")).await,
        [3]
    );
    assert!(
        ids(history.list().since_epoch_time(i64::MAX))
            .await
            .is_empty()
    );
    assert!(history.get(2).await.unwrap().end_time.is_some());
    assert!(history.get(0).await.unwrap_err().is_not_found());

    sim.inject(Fault::short_list(2)).unwrap();
    let error = history.list().await.unwrap_err();
    assert!(error.to_string().contains("the server counts 3"), "{error}");
}

#[tokio::test]
async fn a_scheduled_update_is_cancelled_by_its_jobs_name() {
    let (asm, sim) = crate::start();
    let (devices, history) = (asm.managed_device(), asm.job_history());
    let update = FirmwareUpdateRequest::new()
        .with_id_list(sim.ids("/ManagedDevice").unwrap())
        .with_schedule_type(ScheduleType::Schedule);
    devices.update_firmware(&update).await.unwrap();
    let name = history.list().await.unwrap().remove(0).job_name.unwrap();

    devices.cancel_scheduled_job(&name).await.unwrap();
    assert_eq!(
        history.get_status(&name).await.unwrap(),
        JobStatus::Cancelled
    );
    assert_eq!(
        devices
            .cancel_scheduled_job(&name)
            .await
            .unwrap_err()
            .status(),
        Some(400)
    );
    assert_eq!(
        devices.cancel_scheduled_job(" ").await.unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
}

#[tokio::test]
async fn node_pools_are_the_device_groups() {
    let (asm, _sim) = crate::start();
    let group = DeviceGroup::new().with_group_name("Rack 4");
    let group = asm.device_group().create(&group).await.unwrap();
    let id = group.group_seq_id.unwrap().to_string();
    assert_eq!(asm.node_pool().get(id).await.unwrap(), group);
    let named = Filter::eq(node_pool::FilterColumn::named("name"), "Rack 4");
    assert_eq!(asm.node_pool().list().filter(named).await.unwrap(), [group]);
}

#[tokio::test]
async fn the_template_list_has_a_filter_grammar_of_its_own() {
    let (asm, _sim) = crate::start();
    let web = ServiceTemplate::new().with_template_name("web, large");
    let web = asm.service_template().create(&web).await.unwrap();
    let list = |expression| asm.template().list().filter_expression(expression);
    assert_eq!(list(r#"name eq "web, large""#).await.unwrap(), [web]);
    assert_eq!(list("eq,name,web").await.unwrap_err().status(), Some(400));
}

#[tokio::test]
async fn a_network_is_found_by_its_name() {
    let (asm, _sim) = crate::start();
    let network = asm.network().get_by_name("OS installation").await.unwrap();
    assert_eq!(network.id.unwrap(), "network-pxe");
    assert!(
        asm.network()
            .get_by_name("network-pxe")
            .await
            .unwrap_err()
            .is_not_found()
    );
}

#[tokio::test]
async fn the_appliance_reports_on_itself_and_keeps_its_compatibility_file() {
    let (asm, _sim) = crate::start();
    let appliance = asm.appliance();
    assert_eq!(appliance.get_status().await.unwrap(), "READY");
    assert_eq!(
        appliance
            .get_health()
            .await
            .unwrap()
            .fullest_partition_utilization,
        Some(41.5)
    );
    assert!(
        appliance
            .get_lcm_status()
            .await
            .unwrap()
            .cluster_version
            .is_some()
    );

    let file = Compatibility::new().with_compatibility_data_bytes("e30=");
    asm.compatibility().update(&file).await.unwrap();
    assert_eq!(asm.compatibility().get().await.unwrap(), file);
}

#[tokio::test]
async fn devices_are_added_one_at_a_time_or_as_a_list() {
    let (asm, sim) = crate::start();
    let devices = asm.managed_device();
    let [one, two, three] =
        [1, 2, 3].map(|it| ManagedDevice::new(format!("TAG{it}"), format!("10.9.0.{it}")));
    assert_eq!(devices.create(&one).await.unwrap().len(), 1);
    assert_eq!(devices.create_many(&[two, three]).await.unwrap().len(), 2);
    assert_eq!(
        devices.create_many(&[one]).await.unwrap_err().status(),
        Some(409)
    );
    assert_eq!(sim.ids("/ManagedDevice").unwrap().len(), 24 + 3);
}

#[tokio::test]
async fn a_template_is_exported_as_a_file_with_the_password_in_the_body() {
    let (asm, sim) = crate::start();
    let template = ServiceTemplate::new().with_template_name("web");
    let request = ServiceTemplateExportRequest::new(template).with_encryption_password("canary");
    let file = asm.service_template().export_file(&request).await.unwrap();
    let mut content = Vec::new();
    file.write_to(&mut content).await.unwrap();
    assert_eq!(content, br#"{"templateName":"web"}"#);
    let sent = sim.requests().pop().unwrap();
    assert!(sent.query().is_empty() && sent.text().contains(r#""encryptionPassword":"canary""#));
}
