use std::io::{BufRead, BufReader, Read, Write};

use client::api::pet::CreateReply;
use client::models::*;
use client::{Client, ErrorKind, Model, Value};

fn main() {
    integer_enums_are_numbers();
    bases_are_joined();
    scalars_choose_the_narrowest_kind();
    objects_are_told_apart();
    nested_unions_are_read_in_polynomial_time();
    the_tag_is_always_written();
    unions_go_anywhere();
    xml_keeps_or_refuses();
    null_is_sent_only_if_set_or_nullable();
    any_text_is_a_name();
    the_status_chooses_the_type();
    errors_have_types();
    text_is_taken_as_it_is();
}

const JSON: &str = "application/json";

fn json(text: &str) -> Value {
    Value::from_json(text).unwrap()
}

/// Reads a model, and checks that it is written back with the same content.
fn round_trip<M: Model>(text: &str) -> M {
    let model = M::from_json(text).unwrap();
    assert_eq!(json(&model.to_json().unwrap()), json(text));
    model
}

fn integer_enums_are_numbers() {
    let cage = Cage::new().with_priorities([Priority::N0, Priority::Minus1, 7.into()]);
    assert_eq!(cage.to_json().unwrap(), r#"{"priorities":[0,-1,7]}"#);
    assert_eq!(cage.member("priorities"), Some(json("[0,-1,7]")));
    let cage: Cage = round_trip(r#"{"priority":-1,"priorities":[1,"1",1.0,9]}"#);
    assert_eq!(cage.priority, Some(Priority::Minus1));
    let numbers = Vec::from_iter(cage.priorities().iter().map(Priority::as_i64));
    assert_eq!(numbers, [1, 1, 1, 9].map(Some));
    let error = Cage::from_json(r#"{"priority":"high"}"#).unwrap_err();
    assert!(error.to_string().contains("expected an integer"), "{error}");
    let from_xml = Cage::from_xml("<Cage><priority>01</priority></Cage>").unwrap();
    assert_eq!(from_xml.to_json().unwrap(), r#"{"priority":1}"#);
}

fn bases_are_joined() {
    let text = r#"{"id":1,"name":"Tom","born":"2020-01-02","label":"x","lives":9}"#;
    let cat = Cat::from_json(text).unwrap();
    assert_eq!(cat.unknown_members(), []);
    assert_eq!(cat.to_json().unwrap(), text);
}

fn scalars_choose_the_narrowest_kind() {
    let text = r#"{"sizes":["7",7,7.50,true,"2020-01-02","purr","Purr",null,[1],123456789012345678901]}"#;
    let cage: Cage = round_trip(text);
    let expected = [
        Size::Text("7".into()),
        Size::Count(7),
        Size::Number(7.5),
        Size::Flag(true),
        Size::Day("2020-01-02".parse().unwrap()),
        Size::Sound(Sound::Purr),
        Size::Text("Purr".into()),
        Size::Unlisted(Value::null()),
        Size::Unlisted(json("[1]")),
        Size::Unlisted(json("123456789012345678901")),
    ];
    assert_eq!(cage.sizes(), expected);

    // The spelling of a number does not outlive a change of kind.
    let cage = round_trip::<Cage>(r#"{"size":7.50}"#).with_size("7.50");
    assert_eq!(cage.to_json().unwrap(), r#"{"size":"7.50"}"#);
    assert!(!format!("{:?}", Cage::new().with_token("hunter2")).contains("hunter2"));
}

fn objects_are_told_apart() {
    for (text, kind) in [
        (r#"{"name":"Tom","lives":9}"#, "Cat("),
        (r#"{"name":"Rex","tricks":[]}"#, "Dog("),
        (r#"{"name":"Rex","tricks":[],"label":"x"}"#, "Dog("),
        (r#"{"name":"Rex","tricks":[],"new":{"a":1}}"#, "Dog("),
        (r#"{"tricks":["sit"]}"#, "Dog("),
        (r#"{"name":"Nemo","fins":2}"#, "Unlisted("),
        (r#"{"name":"Tom","lives":"many"}"#, "Unlisted("),
        (r#"{"new":1,"name":"Tom","lives":9,"id":[]}"#, "Unlisted("),
        ("{}", "Unlisted("),
        ("3", "Unlisted("),
    ] {
        let cage: Cage = round_trip(&format!(r#"{{"animal":{text}}}"#));
        let shown = format!("{:?}", cage.animal.unwrap());
        assert!(shown.starts_with(kind), "{text} is {shown}");
    }
    let order = |word| Order::from_json(&format!(r#"{{"seconds":3,"order":"{word}"}}"#)).unwrap();
    assert!(matches!(order("sit"), Order::Sit(_)));
    assert!(matches!(order("stay"), Order::Stay(_)));
    assert!(matches!(order("roll"), Order::Unlisted(_)));
    for malformed in [r#"{"order":"sit""#, r#"{"order":"sit","order":"sit"}"#, ""] {
        Order::from_json(malformed).unwrap_err();
    }
}

/// Trying each kind in turn would take 2^100 steps here.
fn nested_unions_are_read_in_polynomial_time() {
    let nested = |depth| r#"{"next":"#.repeat(depth) + "{}" + &r#","right":true}"#.repeat(depth);
    let (mut step, mut depth) = (Step::from_json(&nested(100)).unwrap(), 0);
    assert_eq!(step.to_json().unwrap(), nested(100));
    while let Step::Right(right) = step {
        (step, depth) = (right.next.unwrap(), depth + 1);
    }
    assert_eq!(depth, 100);
    let error = Step::from_json(&nested(5000)).unwrap_err();
    assert!(error.to_string().contains("nest more than"), "{error}");
}

fn the_tag_is_always_written() {
    let cat = Pet::from(Cat::new().with_lives(9));
    assert_eq!(cat.to_json().unwrap(), r#"{"type":"cat","lives":9}"#);
    assert_eq!(Pet::from_json(r#"{"lives":9,"type":"cat"}"#).unwrap(), cat);
    assert_eq!(Pet::Puppy(Box::default()).to_json().unwrap(), r#"{"type":"🐕"}"#);

    let Pet::Dog(dog) = Pet::from_json(r#"{"type":"dog"}"#).unwrap() else {
        panic!("not a dog");
    };
    assert_eq!(Pet::Dog(dog.clone()).to_json().unwrap(), r#"{"type":"dog"}"#);
    let error = Pet::Puppy(dog).to_json().unwrap_err();
    assert!(error.to_string().contains("its tag says otherwise"), "{error}");

    let fish = Pet::from_json(r#"{"type":"fish","fins":2}"#).unwrap();
    assert_eq!(fish.kind(), Some("fish"));
    assert_eq!(fish, Pet::Unlisted(json(r#"{"type":"fish","fins":2}"#)));
}

fn unions_go_anywhere() {
    let pets = r#"{"a":{"type":"cat","new":1},"b":{"type":"eel"},"c":null}"#;
    let figures = r#""roof":{"form":"ring"},"walls":[{"form":"ring","radius":1},{"form":"star"}]"#;
    let cage: Cage = round_trip(&format!(r#"{{"pets":{pets},{figures}}}"#));
    assert_eq!(cage.member("pets"), Some(json(pets)));
    assert!(matches!(cage.walls(), [Figure::Ring(_), Figure::Unlisted(_)]));

    let text = r#"[1,[2,{"a":[]}],{"type":"cat","lives":9}]"#;
    let tree = Tree::from_json(text).unwrap();
    assert_eq!(tree.to_json().unwrap(), text);
    assert!(matches!(&tree, Tree::Branches(it)
        if matches!(it[..], [Tree::Leaf(1), Tree::Branches(_), Tree::Pet(Pet::Cat(_))])));
}

fn xml_keeps_or_refuses() {
    let text = r#"<Cage><size unit="m">7</size><pet><type>cat</type></pet></Cage>"#;
    let cage = Cage::from_xml(text).unwrap();
    assert!(matches!(cage.pet, Some(Pet::Unlisted(_))));
    assert!(cage.to_xml().unwrap().ends_with(text));
    let plain = Cage::new().with_size(7).to_xml().unwrap();
    assert!(plain.ends_with("<Cage><size>7</size></Cage>"), "{plain}");
    for refused in [
        Cage::new().with_pet(Cat::new()).to_xml(),
        Cage::new().with_roof(Ring::new()).to_xml(),
        Cage::new().with_walls([Ring::new()]).to_xml(),
        Odd::new().with_user_name("ann").to_xml(),
    ] {
        assert!(refused.unwrap_err().to_string().ends_with("use JSON"));
    }
}

fn null_is_sent_only_if_set_or_nullable() {
    let cat = Cat::new().with_name("Tom").with_null("name").unwrap();
    assert_eq!(cat.to_json().unwrap(), r#"{"name":null}"#);
    let mut cage = Cage::new().with_pet(cat.clone());
    cage.set_null("size").unwrap();
    assert_eq!(cage.member("pet"), Some(json(r#"{"type":"cat","name":null}"#)));
    assert_eq!(cage.to_json().unwrap(), r#"{"size":null,"pet":{"type":"cat","name":null}}"#);
    assert_eq!(cat.with_name("Tim").to_json().unwrap(), r#"{"name":"Tim"}"#);

    let job = Job::from_json(r#"{"jobId":null,"error":null}"#).unwrap();
    assert_eq!(job.to_json().unwrap(), r#"{"error":null}"#);
    assert_eq!(job.with_error("x").to_json().unwrap(), r#"{"error":"x"}"#);

    let error = Cat::new().with_null("nmae").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert_eq!(error.to_string(), r#"Cat has no property "nmae"; the nearest is "name""#);
}

fn any_text_is_a_name() {
    let odd: Odd = round_trip(
        r#"{"User Name":"a","id":"b"," id":"c","+1":1,"-1":2,"$ref":"d","@odata.id":"e","":"f","a\"\t\r\n\u202e":"g"}"#,
    );
    assert_eq!(odd.unknown_members(), []);
    assert_eq!((odd.spaced_id(), odd.minus_one()), (Some("c"), Some(2)));
    let howl = Sound::Howl.as_str();
    assert!(howl.len() > 200 && howl.contains("on\r\nfor"), "{howl}");
    for sound in [Sound::Silence, Sound::Plus1, Sound::Minus1, Sound::LoudPurr, Sound::Howl] {
        let cage = Cage::new().with_sound(sound);
        assert_eq!(Cage::from_json(&cage.to_json().unwrap()).unwrap(), cage);
    }
}

/// A client of a server that answers one request, and that request's head and body.
fn answering(status: u16, label: &str, body: &str) -> (Client, std::thread::JoinHandle<String>) {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let length = body.len();
    let reply =
        format!("HTTP/1.1 {status} X\r\ncontent-type: {label}\r\ncontent-length: {length}\r\n\r\n{body}");
    let server = std::thread::spawn(move || {
        let (stream, _) = listener.accept().unwrap();
        let (mut reader, mut request) = (BufReader::new(&stream), String::new());
        while reader.read_line(&mut request).unwrap() > 2 {}
        let length = request.lines().find_map(|it| it.strip_prefix("content-length: "));
        let mut body = reader.take(length.map_or(0, |it| it.parse().unwrap()));
        body.read_to_string(&mut request).unwrap();
        (&stream).write_all(reply.as_bytes()).unwrap();
        request
    });
    let client = Client::builder(url).login("ann", "unused").build().unwrap();
    (client, server)
}

fn create(status: u16, body: &str) -> Result<CreateReply, client::Error> {
    let (zoo, request) = answering(status, JSON, body);
    let reply = zoo.pet().create(&Cat::new().into()).send_blocking();
    assert!(request.join().unwrap().ends_with(r#"{"type":"cat"}"#));
    reply
}

fn the_status_chooses_the_type() {
    let job = Job::new().with_job_id("j1").with_error("none yet");
    for (status, body, expected) in [
        (200, r#"{"lives":9}"#, CreateReply::Ok(Cat::new().with_lives(9).into())),
        (202, r#"{"jobId":"j1","error":"none yet"}"#, CreateReply::Accepted(job.into())),
        (204, "", CreateReply::NoContent),
        (201, "[1]", CreateReply::Unlisted(201, json("[1]"))),
    ] {
        let reply = create(status, body).unwrap();
        assert_eq!((reply.status(), reply), (status, expected));
    }
    assert_eq!(create(200, r#"{"jobId":"j1"}"#).unwrap_err().kind(), ErrorKind::Decode);

    let (url, _) = serve_once(r#"[{"type":"cat","id":1},{"type":"eel"}]"#);
    let zoo = Client::builder(url).login("ann", "unused").build().unwrap();
    let page = Vec::from_iter(zoo.pet().list().page_blocking().unwrap());
    assert!(matches!(page[..], [Pet::Cat(_), Pet::Unlisted(_)]));
}

fn errors_have_types() {
    let error = create(404, r#"{"what":"cage"}"#).unwrap_err();
    assert_eq!(error.body_as(), Some(Missing::new().with_what("cage")));
    assert_eq!(error.body_as::<Problem>(), None);
    let error = create(500, r#"["no food"]"#).unwrap_err();
    assert_eq!(error.body_as(), Some(vec!["no food".to_owned()]));
    assert_eq!(create(500, "").unwrap_err().body_as::<Vec<String>>(), None);

    // A value of the wrong type costs none of its neighbours.
    let walls = r#"{"walls":[{"form":"ring"},7]}"#;
    let cage: Cage = create(400, walls).unwrap_err().body_as().unwrap();
    assert_eq!((cage.walls().len(), cage.to_json().unwrap().as_str()), (1, walls));
}

fn text_is_taken_as_it_is() {
    for text in [" two\nlines\n", "\"quoted\"", "null", "<b>", ""] {
        let (zoo, request) = answering(200, "text/plain", text);
        assert_eq!(zoo.pet().log().send_blocking().unwrap(), text);
        assert!(request.join().unwrap().contains("accept: text/plain\r\n"));
    }
    let report = |label, body| answering(200, label, body).0.pet().report().send_blocking();
    assert_eq!(report("text/plain", "{ 1 }\n").unwrap(), "{ 1 }\n".into());
    let job = Job::new().with_job_id("j1");
    assert_eq!(report(JSON, r#"{"jobId":"j1"}"#).unwrap(), job.into());
    assert_eq!(report(JSON, r#"{"jobId":"#).unwrap_err().kind(), ErrorKind::Decode);

    let status = |label, body| answering(200, label, body).0.pet().status().send_blocking();
    assert_eq!(status("text/plain", "[INFO] up").unwrap(), "[INFO] up".into());
    assert_eq!(status(JSON, "[1]").unwrap(), json("[1]"));
    assert_eq!(status(JSON, "[INFO] up").unwrap_err().kind(), ErrorKind::Decode);
}
