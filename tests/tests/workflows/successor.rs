//! The calls that only PowerFlex Manager is known to have.

use std::time::Duration;

use asm_generated::ErrorKind;
use asm_generated::models::{FirmwareRepository, JobStatus, RepositoryState};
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
