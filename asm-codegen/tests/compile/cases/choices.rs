//! Constants, enums of several types, and nulls, which are the same in both editions.

macro_rules! cases {
    ($edition:ident, $client:ty, $($models:ident)::+) => {
        mod $edition {
            use $($models)::+::{Level, Outcome, Settings, Switch};

            use crate::client;
            use crate::server::Server;

            #[test]
            fn a_boolean_constant_tells_kinds_apart() {
                let server = Server::json(&[r#"{"ok":false}"#, r#"{"ok":true}"#]);
                let client = client!($client, server);
                let run = || client.calls().run(&Settings::new()).send_blocking().unwrap();
                assert!(matches!(run(), Outcome::Failed(_)));
                assert!(matches!(run(), Outcome::Worked(_)));
            }

            #[test]
            fn numbers_and_booleans_of_a_mixed_enum_are_sent_as_such() {
                let body = r#"{"level":2,"switches":[true,"inherit"]}"#;
                let server = Server::json(&[body]);
                let settings = (Settings::new().with_level(Level::from("2")))
                    .with_switches([Switch::True, Switch::Inherit]);
                let call = client!($client, server).calls().echo(&settings);
                assert_eq!(call.send_blocking().unwrap(), settings);
                assert_eq!(server.request().body, body);
            }

            #[test]
            fn a_null_that_was_read_goes_back() {
                let body = r#"{"listed":null,"either":null,"joined":null}"#;
                let server = Server::json(&[body, body]);
                let client = client!($client, server);
                let read = client.calls().echo(&Settings::new()).send_blocking().unwrap();
                client.calls().echo(&read).send_blocking().unwrap();
                assert_eq!([server.request().body, server.request().body], ["{}", body]);
            }
        }
    };
}

cases!(one, choices_1::Client, choices_1::models);
cases!(two, choices_2::Client, choices_2::models);
