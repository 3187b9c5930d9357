use crate::http::{Answer, JSON, Session, XML};

#[track_caller]
fn assert_refused(answer: &Answer, status: u16, cause: &str) {
    assert_eq!(answer.status, status, "{answer:?}");
    assert!(answer.text.contains("displayMessage"), "{answer:?}");
    assert!(answer.text.contains(cause), "{answer:?}");
}

#[test]
fn routes_parameters_and_columns_must_be_in_the_spec() {
    let asm = Session::new();
    for (route, status, cause) in [
        ("GET /Nothing", 404, "no route"),
        ("PATCH /NTP", 405, "no route"),
        ("GET /NTP?limit=1", 400, "no parameter limit"),
        ("GET /User/ten", 400, "userId is not an integer"),
        ("GET /Network/%FF", 400, "not UTF-8"),
        ("GET /Deployment?full=yes", 400, "full is not true or false"),
        ("GET /Network?limit=1&limit=2", 400, "more than once"),
        ("GET /Network?offset=-1", 400, "offset is negative"),
        (
            "PUT /Network/ipAddress/release",
            400,
            "usageGUID is required",
        ),
        ("GET /Network?sort=colour", 400, "colour"),
        ("GET /Network?filter=eq,colour,red", 400, "colour"),
        ("GET /Network?filter=gt,vlanId,1", 400, "eq or co"),
        ("GET /Network?filter=eq,name", 400, "no value"),
        ("GET /Network?filter=co,createdDate,2016", 400, "only eq"),
        (
            "GET /Network?filter=eq,createdDate,2016-11-01",
            400,
            "30-07-2015",
        ),
    ] {
        assert_refused(&asm.call(route), status, cause);
    }
    assert!(asm.sim.requests().iter().all(|request| !request.acted()));
}

#[test]
fn a_body_must_be_the_operations_model() {
    let asm = Session::new();
    let deep = "<Network>".repeat(10_000);
    for (headers, body, cause) in [
        (&[JSON][..], "", "needs a Network"),
        (&[JSON], "{", "EOF"),
        (&[JSON], "[]", "not an object"),
        (&[JSON], r#"{"templateName": "t"}"#, "none of its members"),
        (
            &[JSON],
            r#"{"vlanId": "blue"}"#,
            "$.vlanId is not an integer",
        ),
        (
            &[JSON],
            r#"{"staticNetworkConfiguration": {"ipRange": [7]}}"#,
            "ipRange[0]",
        ),
        (&XML, "<User/>", "its root is"),
        (
            &XML,
            "<Network><vlanId>blue</vlanId></Network>",
            "not an integer",
        ),
        (&XML, "<Network><name/><name/></Network>", "twice"),
        (&XML, "<Network/><Network/>", "not one XML element"),
        (&XML, "<Network>", "never closed"),
        (&XML, &deep, "too deeply"),
    ] {
        assert_refused(&asm.raw("POST /Network", headers, body), 400, cause);
    }
    assert_refused(&asm.raw("DELETE /NTP", &[JSON], "{}"), 400, "takes no body");
    assert_refused(
        &asm.raw("POST /Credential", &[JSON], "{}"),
        415,
        "application/json",
    );
    assert_refused(
        &asm.raw("GET /NTP", &[("accept", "text/csv")], ""),
        406,
        "Accept",
    );
}

#[test]
fn a_word_wins_over_a_placeholder_and_near_misses_are_refused() {
    let asm = Session::new();
    for (line, route) in [
        (
            "GET /Api/V1/ManagedDevice/count",
            Some("GET /ManagedDevice/count"),
        ),
        (
            "GET /Api/V1/ManagedDevice/a%2Fb",
            Some("GET /ManagedDevice/{refId}"),
        ),
        ("GET /ManagedDevice", None),
        ("GET /Api/V1/ManagedDevice/", None),
        ("POST /Api/V1/rest/auth/login", None),
    ] {
        let answer = asm.at(line, &[], "");
        assert_eq!(asm.sim.take_requests()[0].route(), route);
        if route.is_none() {
            assert_refused(&answer, 404, "no route");
        }
    }
}
