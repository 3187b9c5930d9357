//! Lists, from appliances that page well and badly.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex};
use std::time::Duration;

use asm_generated::api::managed_device::FilterColumn;
use asm_generated::models::ManagedDevice;
use asm_generated::{Client, ErrorKind, Filter, Format};
use asm_sim::{Fault, Reply};

use crate::raw_server::{Head, RawServer, ok};
use crate::support::*;

async fn in_one_page(asm: &Client) -> Vec<ManagedDevice> {
    let page = asm.managed_device().list().limit(500).page();
    page.await.unwrap().into_items()
}

fn offset(head: &Head) -> usize {
    let (_, rest) = head.text.split_once("offset=").unwrap();
    rest.split('&').next().unwrap().parse().unwrap()
}

/// A page of devices whose ids are these numbers.
fn devices(ids: impl Iterator<Item = usize>, name: &str) -> String {
    let device = |id| format!(r#"{{"refId":"{id}","displayName":"{name}"}}"#);
    ok(&format!(
        "[{}]",
        ids.map(device).collect::<Vec<_>>().join(",")
    ))
}

fn ids(devices: Vec<ManagedDevice>) -> Vec<usize> {
    let id = |device: ManagedDevice| device.ref_id.unwrap().parse().unwrap();
    devices.into_iter().map(id).collect()
}

#[tokio::test]
async fn capped_pages_give_every_item_with_the_filter_on_every_request() {
    let (sim, asm) = with_devices(101);
    let expected = in_one_page(&asm).await;
    sim.inject(Fault::page_cap(50)).unwrap();
    sim.take_requests();
    let list = asm.managed_device().list().page_size(200);
    let all = list
        .filter(Filter::contains(FilterColumn::IpAddress, "."))
        .all();
    assert_eq!(all.await.unwrap(), expected);
    assert_eq!(expected.len(), 101);

    let requests = sim.requests();
    let offsets: Vec<_> = requests.iter().map(|it| it.parameter("offset")).collect();
    assert_eq!(offsets, ["0", "50", "100", "101"].map(Some));
    assert!(
        requests
            .iter()
            .all(|it| it.parameter("filter") == Some("co,ipAddress,."))
    );
}

#[tokio::test]
async fn every_mix_of_settings_and_caps_gives_the_same_items() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..150 {
        let (total, skip, limit) = (random.usize(..60), random.usize(..20), random.usize(..80));
        // The size of a page depends on where it starts, and never on the limit.
        let (usual, odd) = (random.usize(1..12), random.usize(1..12));
        let server = RawServer::start(move |head| {
            let start = offset(head);
            let size = if start.is_multiple_of(7) { odd } else { usual };
            devices((start..total).take(size), "")
        });
        let list = server.builder().build().unwrap().managed_device().list();
        let list = list
            .offset(skip)
            .limit(limit)
            .page_size(random.usize(1..12));
        let all = list.prefetch(random.usize(..9)).all().await.unwrap();
        assert_eq!(ids(all), Vec::from_iter((skip..total).take(limit)));
    }
}

#[tokio::test]
async fn an_ignored_limit_gives_the_right_items() {
    let (sim, asm) = with_devices(30);
    let expected = in_one_page(&asm).await;
    sim.inject(Fault::ignore_limit()).unwrap();
    let list = || asm.managed_device().list().page_size(7).prefetch(4);
    assert_eq!(list().all().await.unwrap(), expected);
    assert_eq!(list().limit(9).all().await.unwrap(), expected[..9]);

    let page = list().offset(2).page().await.unwrap();
    assert_eq!(
        (page.items(), page.next_offset()),
        (&expected[2..9], Some(9))
    );
}

#[tokio::test]
async fn an_ignored_offset_is_an_error_before_any_duplicate() {
    for prefetch in [1, 8] {
        let (sim, asm) = with_devices(30);
        sim.inject(Fault::ignore_offset()).unwrap();
        let list = asm.managed_device().list().page_size(10).limit(15);
        let mut stream = list.prefetch(prefetch).stream();
        for _ in 0..10 {
            stream.next().await.unwrap().unwrap();
        }
        failure(
            stream.next().await.unwrap(),
            ErrorKind::Protocol,
            "ignores the offset",
        );
        assert!(stream.next().await.is_none());
    }
}

#[tokio::test]
async fn repeats_are_noticed_in_any_guise() {
    static CLOCK: AtomicUsize = AtomicUsize::new(0);
    let appliances: [fn(&Head) -> String; 4] = [
        |_| devices(0..5, &CLOCK.fetch_add(1, Ordering::Relaxed).to_string()),
        |head| devices((offset(head).min(11)..12).take(5), "clamped"),
        |head| devices((offset(head) % 15..).take(5), "wrapped"),
        |_| ok(r#"[{"displayName":"without an id"}]"#),
    ];
    for appliance in appliances {
        let asm = RawServer::start(appliance).builder().build().unwrap();
        let all = asm.managed_device().list().limit(100).all().await;
        failure(all, ErrorKind::Protocol, "repeats");
    }
}

#[tokio::test]
async fn every_kind_of_nothing_ends_a_list() {
    for nothing in [json(200, "[]"), Reply::new(200), Reply::new(204)] {
        let (sim, asm) = start();
        sim.inject(Fault::reply(nothing).after(1)).unwrap();
        let devices = asm.managed_device().list().page_size(5).all();
        assert_eq!(devices.await.unwrap().len(), 5);
        assert!(asm.credential().list().all().await.unwrap().is_empty());
    }
}

#[tokio::test]
async fn wrapped_lists_are_paged_too() {
    let (sim, _) = start();
    for format in [Format::Json, Format::Xml] {
        let asm = builder(sim.url()).format(format).build().unwrap();
        let page = asm.credential().list().page().await.unwrap();
        assert!(page.len() > 2 && page.total() == Some(page.len()));
        let all = asm.credential().list().page_size(2).all().await.unwrap();
        assert_eq!(all, page.items());
    }

    let pages = [
        r#"{"availableTimeZones":[{"timeZoneId":"1"},{"timeZoneId":"2"}]}"#,
        r#"{"availableTimeZones":[{"timeZoneId":"3"}]}"#,
        r#"{"availableTimeZones":null}"#,
    ];
    script(&sim, "GET /Timezone/all", pages.map(|it| json(200, it)));
    let zones = client(&sim).timezone().list().all().await.unwrap();
    assert_eq!(zones.len(), 3);
}

#[tokio::test]
async fn items_under_an_unexpected_name_do_not_pass_for_an_empty_list() {
    let (sim, asm) = start();
    let zones = async |reply| {
        script(&sim, "GET /Timezone/all", [reply]);
        asm.timezone().list().all().await
    };
    for reply in [
        json(200, r#"{"zones":[{"timeZoneId":"1"}]}"#),
        Reply::new(200).xml("<all><zones><timeZoneId>1</timeZoneId></zones></all>"),
    ] {
        failure(zones(reply).await, ErrorKind::Decode, "`zones`");
    }
    let empty = json(200, r#"{"zones":[],"paging":{"offset":0},"version":2}"#);
    assert!(zones(empty).await.unwrap().is_empty());
}

#[tokio::test]
async fn a_failed_page_fails_the_whole() {
    let (sim, asm) = start();
    sim.inject(Fault::status(500).after(2).times(1)).unwrap();
    let all = asm.managed_device().list().page_size(2).prefetch(4).all();
    failure(all.await, ErrorKind::Server, "GET /ManagedDevice failed");
}

#[tokio::test]
async fn a_stream_fetches_only_what_is_read() {
    let (sim, asm) = start();
    let mut stream = asm.managed_device().list().page_size(2).stream();
    for _ in 0..4 {
        stream.next().await.unwrap().unwrap();
    }
    assert_eq!(received(&sim, LIST_DEVICES).len(), 2);
}

#[tokio::test]
async fn prefetch_has_that_many_pages_under_way() {
    // The second page is held back until the seven after it have been asked for.
    let (asked, change) = (Mutex::new(0), Condvar::new());
    let server = RawServer::start(move |head| {
        let mut count = asked.lock().unwrap();
        *count += 1;
        change.notify_all();
        if offset(head) == 1 {
            let wait = change.wait_timeout_while(count, Duration::from_secs(20), |it| *it < 9);
            assert_eq!(*wait.unwrap().0, 9);
        }
        devices((offset(head)..20).take(1), "")
    });
    let asm = server.builder().max_attempts(1).build().unwrap();
    let all = asm.managed_device().list().page_size(1).prefetch(8).all();
    assert_eq!(ids(all.await.unwrap()), Vec::from_iter(0..20));
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_stream_takes_flat_memory() {
    if !is_alone() {
        run_alone("paging::a_stream_takes_flat_memory", &[]);
        return;
    }
    let name = "x".repeat(10_000);
    let server = RawServer::start(move |head| devices((offset(head)..).take(20), &name));
    let list = server.builder().build().unwrap().managed_device().list();
    let (mut stream, mut count) = (list.limit(10_000).prefetch(4).stream(), 0);
    while let Some(device) = stream.next().await {
        count += device.unwrap().display_name.unwrap().len();
    }
    assert_eq!(count, 100_000_000);
    assert!(peak_memory() < 60, "{} MiB", peak_memory());
}
