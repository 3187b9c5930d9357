//! Lists that are cut short, hold nulls or change between pages.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use asm_generated::{Client, Error, ErrorKind, Model};

use crate::raw_server::{Head, RawServer, ok};
use crate::support::*;

fn parameter(head: &Head, name: &str) -> usize {
    let (_, rest) = head.text.split_once(&format!("{name}=")).unwrap();
    rest.split(['&', ' ']).next().unwrap().parse().unwrap()
}

/// Serves a list of ids that depends on how many requests came before.
fn changing(
    list: impl Fn(usize) -> Vec<i64> + Send + Sync + 'static,
    write: fn(&[i64], usize) -> String,
) -> Client {
    let requests = AtomicUsize::new(0);
    let server = RawServer::start(move |head| {
        let all = list(requests.fetch_add(1, Ordering::Relaxed));
        let rest = all.get(parameter(head, "offset")..).unwrap_or_default();
        ok(&write(
            &rest[..rest.len().min(parameter(head, "limit"))],
            all.len(),
        ))
    });
    server.builder().build().unwrap()
}

/// An id that is a multiple of 1000 stands for a null.
fn entries(ids: &[i64], entry: fn(&i64) -> String) -> String {
    let entry = |id: &i64| {
        if *id > 0 && id % 1000 == 0 {
            "null".into()
        } else {
            entry(id)
        }
    };
    format!("[{}]", Vec::from_iter(ids.iter().map(entry)).join(", "))
}

fn bare(ids: &[i64], _total: usize) -> String {
    entries(ids, |id| format!(r#"{{"refId":"{id}"}}"#))
}

fn counted(ids: &[i64], total: usize) -> String {
    let items = entries(ids, |id| format!(r#"{{"credential":{{"id":"{id}"}}}}"#));
    format!(r#"{{"totalRecords":{total},"credentialList":{items}}}"#)
}

async fn device_ids(asm: &Client, page_size: usize) -> Vec<i64> {
    let devices = asm
        .managed_device()
        .list()
        .page_size(page_size)
        .all()
        .await
        .unwrap();
    devices
        .into_iter()
        .map(|it| it.ref_id.unwrap().parse().unwrap())
        .collect()
}

async fn credential_ids(asm: &Client) -> Result<Vec<i64>, Error> {
    let all = asm.credential().list().all().await?;
    let id =
        |it: &asm_generated::models::AsmCredential| it.member("credential")?.get("id")?.as_i64();
    Ok(all.iter().map(|it| id(it).unwrap()).collect())
}

fn ids(range: Range<i64>) -> Vec<i64> {
    range.collect()
}

#[tokio::test]
async fn a_list_that_ends_before_its_count_is_an_error() {
    let endings: [fn(&[i64], usize) -> String; 3] = [
        |ids, _| counted(ids, 120),
        |ids, _| counted(ids, if ids.is_empty() { 0 } else { 120 }),
        |ids, _| {
            if ids.is_empty() {
                String::new()
            } else {
                counted(ids, 120)
            }
        },
    ];
    for write in endings {
        let outcome = credential_ids(&changing(|_| ids(0..50), write)).await;
        failure(
            outcome,
            ErrorKind::Protocol,
            "ends after 50 items, but the server counts 120",
        );
    }
    let outcome = credential_ids(&changing(|_| Vec::new(), |ids, _| counted(ids, 3))).await;
    failure(outcome, ErrorKind::Protocol, "counts 3");
}

#[tokio::test]
async fn a_count_of_the_page_alone_raises_no_alarm() {
    let asm = changing(|_| ids(0..120), |ids, _| counted(ids, ids.len()));
    assert_eq!(credential_ids(&asm).await.unwrap(), ids(0..120));
}

#[tokio::test]
async fn the_offset_counts_a_null() {
    let list = |_| vec![1, 1000, 2, 3, 2000, 3000, 4];
    for page_size in 1..5 {
        assert_eq!(
            device_ids(&changing(list, bare), page_size).await,
            [1, 2, 3, 4]
        );
    }
    assert_eq!(
        credential_ids(&changing(list, counted)).await.unwrap(),
        [1, 2, 3, 4]
    );
    let page = changing(list, bare)
        .managed_device()
        .list()
        .page_size(3)
        .page()
        .await
        .unwrap();
    assert_eq!((page.len(), page.next_offset()), (2, Some(3)));
}

#[tokio::test]
async fn items_added_at_the_front_give_no_duplicate_and_no_error() {
    for (page_size, length, added) in [(50, 120, 1), (50, 100, 1), (1, 5, 1), (10, 60, 25)] {
        let list = move |requests| {
            ids(if requests < 3.min(100 / page_size) {
                0
            } else {
                -added
            }..length)
        };
        assert_eq!(
            device_ids(&changing(list, bare), page_size).await,
            ids(0..length)
        );
    }
}

#[tokio::test]
async fn items_removed_from_a_counted_list_hide_no_other() {
    for (length, removed) in [(120, 1), (51, 1), (120, 30)] {
        let list = move |requests| ids(if requests == 0 { 0 } else { removed }..length);
        assert_eq!(
            credential_ids(&changing(list, counted)).await.unwrap(),
            ids(0..length)
        );
    }
}

#[tokio::test]
async fn items_without_ids_overlap_without_duplicates() {
    let zones = |ids: &[i64], _| {
        format!(
            r#"{{"availableTimeZones":{}}}"#,
            entries(ids, |id| format!(r#"{{"timeZoneId":"{id}"}}"#))
        )
    };
    let asm = changing(
        |requests| ids(if requests == 0 { 0 } else { -1 }..70),
        zones,
    );
    assert_eq!(asm.timezone().list().all().await.unwrap().len(), 70);
}
