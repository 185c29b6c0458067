//! `oeis sync` and `oeis fetch` against a mock.

use std::time::Duration;

use super::mock::{Mock, Request, Response, reply};
use super::{ids, packed};
use crate::harness::{Outcome, Sandbox, shared};

const RECORD: &str = r#"[{"number": 900001, "data": "5,3,80,21", "name": "Made up.", "offset": "1,1"}]"#;
const BFILE: &str = "1 5\n2 3\n3 80\n4 21\n5 700\n6 64\n7 911\n";
const STRIPPED: &str = "# OEIS Sequence Data\nA900001 ,5,3,80,21,\n";
const FETCH: [&str; 3] = ["oeis", "fetch", "A900001"];

fn well_behaved(request: &Request, _: usize) -> Response {
    let body = match request.url.as_str() {
        _ if request.header("If-None-Match") == Some("\"1\"") => return reply(304, "", &[]),
        "/search?q=id:A900001&fmt=json" => RECORD.into(),
        "/A900001/b900001.txt" => BFILE.into(),
        "/stripped.gz" => packed(STRIPPED),
        "/names.gz" => packed("A900001 Made up.\n"),
        _ => b"null".to_vec(),
    };
    reply(200, body, &[("ETag", "\"1\"")])
}

#[test]
fn fetch_is_polite_and_caches() {
    let (sandbox, mock) = (Sandbox::new(), Mock::start(well_behaved));
    let run = |args: &[&str]| Outcome::of(mock.command(&sandbox, args).env("PINYON_OEIS_DELAY", "0.2"));
    assert_eq!(run(&FETCH).stdout, "A900001  Made up.\n    4 terms and a b-file of 7\n");
    assert!(run(&FETCH).stdout.contains("from the cache"));
    assert_eq!(mock.requests().len(), 2);
    assert!(run(&["oeis", "fetch", "a900001", "--refresh"]).stdout.contains("a b-file of 7; from the cache"));

    let requests = mock.requests();
    assert!(requests.iter().all(|request| request.header("User-Agent").unwrap().starts_with("pinyon/")));
    assert!(requests[2..].iter().all(|request| request.header("If-None-Match").is_some()));
    assert!(requests.windows(2).all(|pair| pair[1].time - pair[0].time >= Duration::from_millis(200)));
    assert_eq!(ids(&sandbox.run(&["match", "21,700,64,911", "--json"]).json()["matches"]), ["A900001"]);
}

#[test]
fn sync_downloads_only_what_changed_and_a_broken_download_changes_nothing() {
    let (sandbox, mock) = (Sandbox::new(), Mock::start(well_behaved));
    assert_eq!(mock.run(&sandbox, &["oeis", "sync"]).stdout, "imported 1 sequence, 1 name\n");
    assert_eq!(mock.run(&sandbox, &["oeis", "sync"]).stdout, "the local copy is up to date\n");
    let index = || std::fs::read(sandbox.path("data/oeis/dump.index")).unwrap();
    let before = index();
    let newer = packed("A900002 ,1,2,\n");
    for (names, message) in [(&newer[..newer.len() - 3], "cut off"), (b"<html>", "HTML")] {
        let (stripped, names) = (newer.clone(), names.to_vec());
        let broken = Mock::start(move |_, earlier| reply(200, [&stripped, &names][earlier].clone(), &[]));
        let outcome = broken.run(&sandbox, &["oeis", "sync"]);
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(index(), before);
    }
}

#[test]
fn each_refusal_has_its_message_and_retries_are_bounded() {
    for (status, body, headers, message, requests) in [
        (200, "null", &[][..], "no such entry", 1),
        (200, "<!DOCTYPE html>", &[], "web page (HTML)", 1),
        (200, "[{\"number\": 9", &[], "cut off", 1),
        (200, r#"[{"number": 900001, "data": ""}]"#, &[], "reserved", 1),
        (404, "<html>", &[], "no such entry", 1),
        (403, "Go away.", &[], "403 Forbidden (\"Go away.\")", 1),
        (429, "", &[("Retry-After", "3600")], "limits the rate of requests, so try again in 3600 s", 1),
        (503, "Slow down.", &[], "too fast", 4),
        (302, "", &[("Location", "/again")], "in a circle", 6),
    ] {
        let mock = Mock::start(move |_, _| reply(status, body, headers));
        let outcome = mock.run(&Sandbox::new(), &FETCH);
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(mock.requests().len(), requests, "{message}");
    }
}

#[test]
fn a_passing_fault_is_waited_out() {
    let mock = Mock::start(|request, earlier| match earlier {
        0 => reply(429, "", &[("Retry-After", "1")]),
        _ => well_behaved(request, earlier),
    });
    assert_eq!(mock.run(&Sandbox::new(), &FETCH).status, 0);
    assert!(mock.requests()[1].time - mock.requests()[0].time >= Duration::from_secs(1));
}

#[test]
fn a_synthesized_b_file_is_not_taken_for_a_published_one() {
    let bfile = "# A900001 (b-file synthesized from sequence entry)\n1 5\n2 3\n3 80\n4 21\n";
    let (sandbox, mock) = (Sandbox::new(), Mock::start(move |_, earlier| reply(200, [RECORD, bfile][earlier], &[])));
    assert!(mock.run(&sandbox, &FETCH).stdout.contains("synthesized"));
    assert_eq!(sandbox.run(&["oeis", "status", "--json"]).json()["bfiles"], 0);
}

#[test]
fn a_reply_that_is_too_large_or_never_comes_ends_the_request() {
    let mock = Mock::start(|_, _| reply(200, vec![b' '; 9 << 20], &[]));
    assert!(mock.run(&Sandbox::new(), &FETCH).stderr.contains("is larger than"));

    // The system accepts connections for this listener, and nothing answers them.
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let settings = [("PINYON_OEIS_URL", url.as_str()), ("PINYON_OEIS_DELAY", "0"), ("PINYON_OEIS_TIMEOUT", "0.1")];
    assert!(Outcome::of(Sandbox::new().command(&FETCH).envs(settings)).stderr.contains("timed out"));
}

#[test]
fn a_server_chooses_no_file_name_no_other_server_and_no_terminal_code() {
    let record = r#"[{"number": 7, "data": "1"}, {"number": 900001, "data": "5", "name": "\u001b[2J../../x"}]"#;
    let naming = [("Content-Disposition", "attachment; filename=../../x")];
    let (sandbox, mock) =
        (Sandbox::new(), Mock::start(move |_, earlier| reply(200, [record, BFILE][earlier], &naming)));
    assert!(mock.run(&sandbox, &FETCH).stdout.starts_with("A900001  \u{fffd}[2J"));
    let list = |folder| std::fs::read_dir(sandbox.path(folder)).unwrap().map(|file| file.unwrap().file_name());
    assert!(list("").eq(["data"]) && list("data").eq(["oeis"]) && list("data/oeis/bfiles").eq(["b900001.txt"]));
    assert_eq!(sandbox.run(&["oeis", "status", "--json"]).json()["entries"], 1);

    let other = Mock::start(well_behaved);
    let elsewhere = other.url();
    let redirecting = Mock::start(move |_, _| reply(302, "", &[("Location", &elsewhere)]));
    assert!(redirecting.run(&Sandbox::new(), &FETCH).stderr.contains("another server"));
    assert!(other.requests().is_empty());
}

#[test]
fn only_online_asks_the_server() {
    let (sandbox, mock) = (Sandbox::new(), Mock::start(|_, _| reply(200, "%S A900001 5,3,80,21\n", &[])));
    assert_eq!(mock.run(&sandbox, &["match", "5,3,_,21"]).status, 1);
    assert!(mock.requests().is_empty());
    assert!(mock.run(&sandbox, &["match", "5,3,_,21", "--online"]).stdout.starts_with("A900001"));
    assert_eq!(mock.requests()[0].url, "/search?q=5,3,_,21&fmt=text");
}

#[test]
#[ignore = "needs ../shared"]
fn recorded_replies_are_understood() {
    for (file, status, id, expected) in [
        (
            "recorded/object-search-id-A153080.json",
            200,
            "A153080",
            "a(n) = 13*n + 2.\n    54 terms and a b-file of 1001",
        ),
        ("recorded/object-search-A321580.json", 200, "A321580", "and a b-file of"),
        ("recorded/text-id-A000045.txt", 200, "A000045", "Fibonacci numbers"),
        ("recorded/text-fibonacci-start90.txt", 200, "A152163", "a(0)=1, a(1)=-1"),
        ("rebuilt/array-one.json", 200, "A217785", "Smallest integer s>n"),
        ("rebuilt/array-one.json", 200, "A217786", "other entries"),
        ("rebuilt/null.json", 200, "A000001", "`null`"),
        ("rebuilt/text-no-results.txt", 200, "A000001", "no such entry"),
        ("rebuilt/text-too-many.txt", 200, "A000001", "too many results"),
        ("rebuilt/403-sign-in.txt", 403, "A000001", "Sign in"),
        ("rebuilt/503-crawling-too-fast.txt", 503, "A000001", "crawling too fast"),
    ] {
        let mock = Mock::start(move |request, _| match request.url.rsplit_once("/b") {
            None => reply(status, std::fs::read(shared("oeis/api").join(file)).unwrap(), &[]),
            Some((_, name)) => std::fs::read(shared(&format!("oeis/bfiles/other/b{name}")))
                .map_or_else(|_| reply(404, "", &[]), |bfile| reply(200, bfile, &[])),
        });
        let outcome = mock.run(&Sandbox::new(), &["oeis", "fetch", id]);
        assert!(outcome.stdout.contains(expected) || outcome.stderr.contains(expected), "{file}: {outcome:?}");
    }
}
