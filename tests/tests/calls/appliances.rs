//! The client against the simulator's kinds of appliance, and the simulator against a recorded body.

use asm_generated::models::Deployment;
use asm_generated::{ErrorKind, Format, Model};
use asm_sim::Simulator;

use crate::support::*;

#[tokio::test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
async fn a_recorded_deployment_is_accepted_given_enough_free_servers() {
    let folder = std::env::var("ASM_CAPTURES").unwrap();
    let json = std::fs::read_to_string(format!("{folder}/powerflex-deployment.json")).unwrap();
    let recorded = Deployment::from_json(&json).unwrap();
    for format in [Format::Json, Format::Xml] {
        let sim = Simulator::builder().devices(3).start().unwrap();
        let asm = builder(sim.url()).format(format).build().unwrap();
        let job = asm.deployment().create(&recorded).send_and_wait();
        let deployed = job.interval(MOMENT).await.unwrap();
        assert_eq!(deployed.deployment_device().len(), 3);

        let second = recorded.clone().with_deployment_name("second");
        let outcome = asm.deployment().create(&second).await;
        failure(
            outcome,
            ErrorKind::Rejected,
            "needs 3 servers, and 0 are free",
        );
    }
}
