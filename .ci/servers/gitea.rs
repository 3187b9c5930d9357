//! An ordinary day's work on Gitea, through the client that was generated from its document.

mod sweep;

use client::models::*;
use client::{Client, Error, ErrorKind, Model, Upload};

const OWNER: &str = "ann";
const REPO: &str = "notes";

fn main() -> Result<(), Error> {
    let url = std::env::args().nth(1).unwrap();
    let by_password = Client::builder(&url)
        .basic_auth(OWNER, "some-password")
        .build()?;
    let wish = CreateAccessTokenOption::new("work").with_scopes(["all".to_owned()]);
    let token = by_password
        .user()
        .create_token(OWNER)
        .body(&wish)
        .send_blocking()?;
    let builder = Client::builder(&url)
        .strict_replies(true)
        .reuse_connections(true);
    let gitea = builder
        .authorization_header_token_key(token.sha1.unwrap())
        .build()?;
    assert_eq!(
        gitea.user().get_current().send_blocking()?.login(),
        Some(OWNER)
    );

    let repository = CreateRepoOption::new(REPO).with_auto_init(true);
    let create = || {
        gitea
            .repository()
            .create_current_user_repo()
            .body(&repository)
            .send_blocking()
    };
    create()?;
    let conflict = create().unwrap_err();
    assert_eq!(
        (conflict.kind(), conflict.outcome_unknown()),
        (ErrorKind::Conflict, false)
    );
    assert!(
        conflict.to_string().contains("already exists"),
        "{conflict}"
    );
    assert!(conflict.header("Content-Type").unwrap().contains("json"));

    issues(&gitea)?;
    let archive = gitea.repository().repo_get_archive(OWNER, REPO, "main.zip");
    let archive = archive.send().bytes().wait_blocking()?;
    assert!(archive.starts_with(b"PK") && archive.windows(9).any(|name| name == b"README.md"));

    // Only a password may list tokens.
    let reader = Client::builder(&url)
        .strict_replies(true)
        .basic_auth(OWNER, "some-password")
        .build()?;
    sweep::every_get(&reader, &one_of_each(&gitea)?, 180);

    gitea
        .repository()
        .repo_delete(OWNER, REPO)
        .send_blocking()?;
    assert!(
        gitea
            .repository()
            .repo_get(OWNER, REPO)
            .send_blocking()
            .unwrap_err()
            .is_not_found()
    );
    Ok(())
}

fn issues(gitea: &Client) -> Result<(), Error> {
    let issues = gitea.issue();
    for number in 1..=120 {
        let issue = CreateIssueOption::new(format!("Issue {number}"));
        issues
            .create_issue(OWNER, REPO)
            .body(&issue)
            .send_blocking()?;
    }
    // Gitea sends 30 at a time unless it is asked, and never more than 50.
    for size in [None, Some(7), Some(100)] {
        let listed = issues
            .list_issues(OWNER, REPO)
            .maybe_page_size(size)
            .all_blocking()?;
        let mut numbers = Vec::from_iter(listed.iter().filter_map(|issue| issue.number));
        numbers.sort_unstable();
        assert_eq!(numbers, Vec::from_iter(1..=120), "with the size {size:?}");
    }

    let edit = EditIssueOption::new().with_title("Größer 🚀");
    issues
        .edit_issue(OWNER, REPO, 7)
        .body(&edit)
        .send_blocking()?;
    assert_eq!(
        issues.get_issue(OWNER, REPO, 7).send_blocking()?.title(),
        Some("Größer 🚀")
    );

    let file = Upload::from_bytes("line\n".repeat(20_000)).file_name("log.txt");
    let attachment = issues
        .create_issue_attachment(OWNER, REPO, 1, file)
        .send_blocking()?;
    assert_eq!(
        (attachment.name(), attachment.size),
        (Some("log.txt"), Some(100_000))
    );
    Ok(())
}

fn from_json<T: Model>(json: &str) -> T {
    T::from_json(json).unwrap()
}

/// Creates more kinds of items, and gives the arguments by which they are read.
fn one_of_each(gitea: &Client) -> Result<Vec<(&'static str, String)>, Error> {
    let (issues, repositories, organizations) =
        (gitea.issue(), gitea.repository(), gitea.organization());
    let label = from_json(r##"{"name": "bug", "color": "#ff0000"}"##);
    issues
        .create_label(OWNER, REPO)
        .body(&label)
        .send_blocking()?;
    issues
        .create_milestone(OWNER, REPO)
        .body(&from_json(r#"{"title": "One"}"#))
        .send_blocking()?;
    let comment = issues
        .create_comment(OWNER, REPO, 1)
        .body(&from_json(r#"{"body": "Seen"}"#))
        .send_blocking()?;
    let file = from_json(r#"{"content": "aGk=", "new_branch": "topic"}"#);
    let commit = repositories
        .repo_create_file(OWNER, REPO, "hi.txt", &file)
        .send_blocking()?
        .commit
        .unwrap();
    let pull = from_json(r#"{"title": "Say hi", "head": "topic", "base": "main"}"#);
    repositories
        .repo_create_pull_request(OWNER, REPO)
        .body(&pull)
        .send_blocking()?;
    repositories
        .repo_create_release(OWNER, REPO)
        .body(&from_json(r#"{"tag_name": "v1"}"#))
        .send_blocking()?;
    let page = from_json(r#"{"title": "Home", "content_base64": "aGk="}"#);
    repositories
        .repo_create_wiki_page(OWNER, REPO)
        .body(&page)
        .send_blocking()?;
    organizations
        .org_create(&from_json(r#"{"username": "acme"}"#))
        .send_blocking()?;
    let given = [
        ("{owner}", OWNER),
        ("{repo}", REPO),
        ("{username}", OWNER),
        ("{user}", OWNER),
        ("{collaborator}", OWNER),
        ("{org}", "acme"),
        ("teams/{id}", "1"),
        ("pulls/{index}", "121"),
        ("{index}", "1"),
        ("labels/{id}", "1"),
        ("milestones/{id}", "1"),
        ("releases/{id}", "1"),
        ("repositories/{id}", "1"),
        ("{attachment_id}", "1"),
        ("{tag}", "v1"),
        ("{branch}", "topic"),
        ("{base}", "main"),
        ("{head}", "topic"),
        ("{basehead}", "main...topic"),
        ("refs/{ref}", "heads"),
        ("{ref}", "main"),
        ("{filepath}", "README.md"),
        ("{archive}", "main.tar.gz"),
        ("{pageName}", "Home"),
        ("{diffType}", "diff"),
        ("{user-id}", "1"),
        ("licenses/{name}", "MIT"),
        ("gitignore/templates/{name}", "Rust"),
        ("label/templates/{name}", "Default"),
        ("?q", "notes"),
    ];
    let mut arguments = Vec::from_iter(given.map(|(place, value)| (place, value.to_owned())));
    arguments.extend([
        ("comments/{id}", comment.id.unwrap().to_string()),
        ("{sha}", commit.sha.unwrap()),
    ]);
    Ok(arguments)
}
