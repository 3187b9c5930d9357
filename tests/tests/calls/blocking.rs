//! Calls without `await`, outside a runtime and inside one.

use asm_generated::{Client, Error, ErrorKind};
use asm_sim::{Fault, Simulator};

use crate::support::*;

fn do_everything(sim: &Simulator, asm: &Client) -> Result<(), Error> {
    asm.login_blocking()?;
    let list = || asm.managed_device().list().page_size(5);
    let all = list().all_blocking()?;
    let one_by_one: Result<Vec<_>, _> = list().prefetch(3).iter_blocking().collect();
    assert_eq!((all.len(), &all), (24, &one_by_one?));
    assert_eq!(list().page_blocking()?.items(), &all[..5]);

    // More operations than Tokio allows a task between two yields.
    for _ in 0..150 {
        assert_eq!(asm.managed_device().count().send_blocking()?, 24);
    }
    let export = asm.managed_device().export_csv().send_blocking()?;
    assert!(export.write_to_blocking(Vec::new())? > 0);

    let polls = [r#"{"status":"pending"}"#, r#"{"status":"complete"}"#];
    script(sim, "GET /Deployment/{id}", polls.map(|it| json(200, it)));
    let waiter = asm.deployment().wait_until_deployed("d1");
    waiter.interval(MOMENT).wait_blocking()?;

    failure(
        asm.deployment().get("d1").send_blocking(),
        ErrorKind::NotFound,
        "404",
    );
    asm.logout_blocking()
}

#[test]
fn it_works_from_plain_threads() {
    let work = || {
        let (sim, asm) = start();
        do_everything(&sim, &asm).unwrap();
    };
    std::thread::scope(|scope| {
        scope.spawn(work);
        scope.spawn(work);
    });
}

#[tokio::test(flavor = "multi_thread")]
async fn it_works_inside_a_task() {
    let (sim, asm) = start();
    let task = tokio::spawn(async move { do_everything(&sim, &asm) });
    task.await.unwrap().unwrap();
}

#[tokio::test]
async fn it_does_not_wait_for_the_runtime_that_it_holds_up() {
    let (sim, asm) = start();
    // This leaves a pooled connection, and then a login under way, on the only thread.
    asm.ntp().get().send().await.unwrap();
    asm.logout().await.unwrap();
    sim.inject(Fault::latency(MOMENT * 200).on(LOGIN).times(1))
        .unwrap();
    let waiting = tokio::spawn(asm.ntp().get().send());
    while received(&sim, LOGIN).len() < 2 {
        tokio::time::sleep(MOMENT).await;
    }
    do_everything(&sim, &asm).unwrap();
    waiting.await.unwrap().unwrap();
}
