//! Removes secrets and control characters from text before it is shown.

mod escapes;
mod labelled;

use std::collections::BTreeSet;
use std::iter;
use std::ops::Range;

use self::escapes::{UNKNOWN, Unescaped, readable};
use self::labelled::Labelled;
use crate::sort::sort_by_key;
pub(crate) use crate::wire::shorten;
use crate::wire::{REDACTED, is_worth_hiding};

/// How many layers of escapes are undone. A URL in JSON in an HTML page has three.
const MAX_LAYERS: usize = 3;
/// How many secrets are taken from one body. Each one costs a search of the text.
const MAX_SECRETS_PER_BODY: usize = 100;
/// A longer value in a body is hidden where it is labelled, but is not searched for elsewhere.
const LONGEST_SECRET_IN_BODY: usize = 16 << 10;
/// A longer secret must match exactly, because the search for near matches is slower.
const LONGEST_NEAR_MATCH: usize = 256;
/// Text shorter than this turns up by chance, whatever its characters.
const TINY: usize = 4;
/// Letters and digits shorter than this may be a word, a name or a code.
const SHORT: usize = 8;

type Place = Range<usize>;

/// Hides the secrets that it was given, and any value that the text itself labels as secret.
#[derive(Clone, Default)]
pub(crate) struct Redactor {
    secrets: BTreeSet<String>,
}

/// Where the secrets are in a text.
struct Matches {
    /// Values after a label such as `password=`.
    labelled: Vec<Place>,
    /// Occurrences of the secrets that the redactor was given.
    known: Vec<Place>,
}

impl Redactor {
    /// Adds a secret to look for, plain or escaped.
    pub fn add(&mut self, secret: &str) {
        if !is_worth_hiding(secret) {
            return;
        }
        // A secret may itself look like an escape, and is then decoded along with the text.
        let layers = iter::successors(Some(secret.to_owned()), |it| Some(Unescaped::of(it)?.text));
        for layer in layers.take(MAX_LAYERS + 1) {
            self.secrets.extend([layer.replace(' ', "+"), layer]);
        }
    }

    /// Adds the values that a body labels as secret, so that they are also hidden where it is quoted.
    pub fn add_from(&mut self, body: &str) {
        let mut seen = BTreeSet::new();
        let secrets = Labelled::find(body).secrets().map(|place| &body[place]);
        let secrets = secrets.filter(|it| it.len() <= LONGEST_SECRET_IN_BODY && seen.insert(*it));
        (secrets.take(MAX_SECRETS_PER_BODY)).for_each(|secret| self.add(secret));
    }

    /// Hides the secrets in something that the appliance said.
    ///
    /// If a secret could be an ordinary word of the text, the whole text is hidden. A reader could
    /// fill the gap in "The password is [redacted]", and so learn that the password is `wrong`.
    pub fn hide(&self, text: &str) -> String {
        let (places, guessable) = self.places(text);
        let hidden = merged(places);
        let is_hidden = |place: &Place| {
            let earlier = &hidden[..hidden.partition_point(|it| it.start <= place.start)];
            earlier.last().is_some_and(|it| place.end <= it.end)
        };
        if guessable.iter().all(is_hidden) {
            blank_out(text, &hidden)
        } else {
            REDACTED.to_owned()
        }
    }

    /// Hides the secrets in a request's body.
    ///
    /// A word that only happens to equal a secret stays. Hiding a user name because it is also the
    /// password would reveal the password.
    pub fn hide_in_request(&self, body: &str) -> String {
        blank_out(body, &merged(self.places(body).0))
    }

    /// The text as one line that is safe to log.
    pub fn clean(&self, text: &str) -> String {
        let hidden = readable(&self.hide(text));
        let words: Vec<_> = hidden.split_whitespace().map(printable).collect();
        words.join(" ")
    }

    /// The places that can be blanked out, and those where a blank could be guessed.
    fn places(&self, text: &str) -> (Vec<Place>, Vec<Place>) {
        let Matches { labelled, known } = self.matches(text, MAX_LAYERS);
        let (guessable, distinctive): (_, Vec<_>) =
            (known.into_iter()).partition(|place| could_be_prose(&text[place.clone()]));
        ([labelled, distinctive].concat(), guessable)
    }

    /// Searches the text as it is, and again after each layer of escapes is undone.
    fn matches(&self, text: &str, layers: usize) -> Matches {
        let mut found = Matches {
            labelled: Labelled::find(text).places,
            known: Vec::new(),
        };
        let has_unknown = text.contains(UNKNOWN);
        for secret in &self.secrets {
            let exact = text.match_indices(secret.as_str());
            let exact = exact.map(|(at, _)| at..at + secret.len());
            (found.known).extend(exact.filter(|place| !is_part_of_a_word(text, place)));
            found.known.extend(cut_matches(text, secret));
            if has_unknown && secret.len() <= LONGEST_NEAR_MATCH {
                found.known.extend(near_matches(text, secret));
            }
        }
        if layers > 0
            && let Some(unescaped) = Unescaped::of(text)
        {
            let inner = self.matches(&unescaped.text, layers - 1);
            let source_of = |place| unescaped.source_of(place);
            (found.labelled).extend(inner.labelled.into_iter().map(source_of));
            found.known.extend(inner.known.into_iter().map(source_of));
        }
        found
    }
}

/// Where the start of the secret stands before an ellipsis, in a quotation that was shortened.
fn cut_matches<'a>(text: &'a str, secret: &'a str) -> impl Iterator<Item = Place> + 'a {
    text.match_indices('…').filter_map(move |(end, _)| {
        let lengths = (SHORT..secret.len().min(LONGEST_NEAR_MATCH)).rev();
        let mut starts = lengths.filter_map(|length| secret.get(..length));
        starts
            .find(|it| text[..end].ends_with(it))
            .map(|it| end - it.len()..end)
    })
}

/// Where the secret stands with some of its accents or punctuation as undecoded escapes.
fn near_matches<'a>(text: &'a str, secret: &'a str) -> impl Iterator<Item = Place> + 'a {
    let starts = text.match_indices([secret.chars().next().unwrap_or(UNKNOWN), UNKNOWN]);
    starts.filter_map(move |(start, _)| {
        let mut rest = text[start..].chars();
        let fits = |wanted: char| {
            let stands_for_it = |it| it == UNKNOWN && !wanted.is_ascii_alphanumeric();
            rest.next()
                .is_some_and(|it| it == wanted || stands_for_it(it))
        };
        let is_match = secret.chars().all(fits);
        let place = start..text.len() - rest.as_str().len();
        (is_match && text[place.clone()].contains(UNKNOWN)).then_some(place)
    })
}

/// Whether a reader could guess this text from the words around it.
fn could_be_prose(text: &str) -> bool {
    let length = text.chars().take(SHORT).count();
    let only = |is_kind: fn(char) -> bool| text.chars().all(|it| is_kind(it) || it == ' ');
    length < TINY
        || length < SHORT && only(char::is_alphanumeric)
        || only(char::is_alphabetic)
        || only(char::is_numeric)
}

/// Whether a match is there by chance, as `admin` is in "administrator".
fn is_part_of_a_word(text: &str, place: &Place) -> bool {
    let found = &text[place.clone()];
    let is_common =
        found.len() < TINY || found.len() < SHORT && found.chars().all(char::is_alphabetic);
    is_common
        && (text[..place.start].ends_with(char::is_alphanumeric)
            || text[place.end..].starts_with(char::is_alphanumeric))
}

/// The places in order, with those that overlap joined.
fn merged(mut places: Vec<Place>) -> Vec<Place> {
    sort_by_key(&mut places, |place| place.start);
    places.dedup_by(|next, last| {
        let overlaps = next.start < last.end;
        if overlaps {
            last.end = last.end.max(next.end);
        }
        overlaps
    });
    places
}

fn blank_out(text: &str, places: &[Place]) -> String {
    let (mut shown, mut copied) = (String::new(), 0);
    for place in places {
        shown.push_str(&text[copied..place.start]);
        shown.push_str(REDACTED);
        copied = place.end;
    }
    shown + &text[copied..]
}

/// Hides the values that a text of any format labels as secret, as in `password=x`.
pub fn hide_labelled(text: &str) -> String {
    Redactor::default().hide_in_request(text)
}

/// Escapes the characters that a terminal or a log viewer would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    fn knowing(secrets: &[&str]) -> Redactor {
        let mut redactor = Redactor::default();
        secrets.iter().for_each(|secret| redactor.add(secret));
        redactor
    }

    #[test]
    fn a_secret_is_found_however_it_was_escaped() {
        let redactor = knowing(&["a\"b </ä"]);
        for quoted in [
            "a\"b </ä",
            r#"a\"b <\/\u00e4"#,
            "a&quot;b &lt;/&auml;",
            "a&quot;b &lt;&sol;&#xE4;",
            "a&amp;quot;b &amp;lt;/&amp;auml;",
            "a%22b+%3C%2F%C3%A4",
            "a%22b%20%3c%2f%c3%a4",
            "a%2522b%2B%253c%252f%25c3%25a4",
            "a%22b+%3C/%E4",
        ] {
            let shown = redactor.hide(&format!("x{quoted}y"));
            assert_eq!(shown, format!("x{REDACTED}y"), "{quoted}");
        }
    }

    #[test]
    fn a_secret_that_looks_escaped_is_found_as_it_is_and_escaped() {
        let redactor = knowing(&[r"a&lt;\/b"]);
        for quoted in [r"a&lt;\/b", r"a&amp;lt;\&#47;b", r"a\u0026lt;\\\/b"] {
            assert_eq!(redactor.clean(quoted), REDACTED, "{quoted}");
        }
        assert_eq!(redactor.clean(r"R&D; \u12 &é; \"), r"R&D; \u12 &é; \");
    }

    #[test]
    fn a_secret_is_found_where_our_own_error_has_escaped_or_shortened_it() {
        let secret = "a\0b'c\u{7f}-tulip-77";
        let redactor = knowing(&[secret]);
        assert_eq!(redactor.hide(&secret.escape_debug().to_string()), REDACTED);
        let shown = redactor.hide(&format!("at {}: bad", shorten(secret, 10).escape_debug()));
        assert_eq!(shown, format!("at {REDACTED}…: bad"));
    }

    #[test]
    fn overlapping_secrets_leave_nothing() {
        let shown = knowing(&["a-b-c", "b-c-d"]).hide("(a-b-c-d)");
        assert_eq!(shown, format!("({REDACTED})"));
    }

    #[test]
    fn a_gap_that_could_be_guessed_hides_the_whole_text() {
        let text = "The password of ops7 is wrong - see page 12";
        for secret in ["wrong", "password", "is wrong", "ops7", "12", "-"] {
            assert_eq!(knowing(&[secret]).hide(text), REDACTED, "{secret}");
        }
        for secret in ["word", "a", "true"] {
            assert_eq!(knowing(&[secret]).hide(text), text, "{secret}");
        }
        let shown = knowing(&["wrong"]).hide("Refused password=wrong");
        assert_eq!(shown, format!("Refused password={REDACTED}"));
    }

    #[test]
    fn values_are_hidden_by_their_label() {
        for text in [
            "/export?encPassword=#&x=1",
            "/login?next=%2Fexport%3FencPassword%3D#",
            r##"{"password" : "#", "id": 1}"##,
            r##"{"root password":"#"}"##,
            r##"{"detail":"{\"apiSecret\":\"#\"}"}"##,
            r##"{"detail":"Bad <password>#</password>"}"##,
            "<p>{&quot;password&quot;:&quot;#&quot;}",
            "<osPassword>#</osPassword> stays",
            r##"<a:password kind="x">#</a:password><password value="#"/>"##,
            "User[name=ops, password='#']",
            "Setting[id=root_password, value=#] Setting[id=host, value=stays]",
            r##"[{"name":"root_password","value":"#"},{"name":"host","value":"stays"}]"##,
            r##"{"value":"#","hint":"a } b","options":["{"],"type":"PASSWORD"}"##,
            r##"{"name":"root_password","value":"#"##,
            "<m><entry><key>password</key><value>#</value></entry><value>stays</value></m>",
            r##"<p type="PASSWORD" value="#"/><p type="STRING" value="stays"/>"##,
            r##"<p name='rootPassword'>#</p>"##,
            r##"{"password":{#},"tokens":[#],"id":1}"##,
            "Cannot read ftp://ops:#@files.example/cat.xml",
        ] {
            let shown = Redactor::default().hide(&text.replace('#', "tulip"));
            assert_eq!(shown, text.replace('#', REDACTED));
        }
    }

    #[test]
    fn a_labelled_secret_is_also_hidden_where_it_is_quoted() {
        for body in [
            r#"{"password":{"value":"tu\/lip"}}"#,
            r#"{"passwords":["other-one", "tu/lip"]}"#,
            "<password><old>other-one</old><new><![CDATA[tu/lip]]></new></password>",
            r#"<p value="tu&#47;lip" type="PASSWORD"/>"#,
            r#"{"source":"ftp://ops:tu%2Flip@files.example"}"#,
        ] {
            let mut redactor = Redactor::default();
            redactor.add_from(body);
            assert_eq!(
                redactor.hide("Bad tu/lip"),
                format!("Bad {REDACTED}"),
                "{body}"
            );
        }
    }

    #[test]
    fn text_without_a_secret_stays() {
        for text in [
            "Invalid password: too short",
            r#"{"updatePassword":true,"password":null,"tokens":[],"secret":""}"#,
            r#"{"id":"use_password","value":"false"}"#,
            "<password/><a>https://host:8443/users/ops@lab</a>",
        ] {
            assert_eq!(Redactor::default().hide(text), text);
        }
    }

    /// At this size, quadratic work would take minutes.
    #[test]
    fn a_repeated_fragment_is_no_burden() {
        let fragments =
            r#"password= value= id= <token> <a> { "a":" a=\" ://a: &a; %25 <![CDATA[ \"#;
        for fragment in fragments.split(' ') {
            let text = format!("{} tu/lip", fragment.repeat(100_000 / fragment.len()));
            let mut redactor = knowing(&["tu/lip"]);
            redactor.add_from(&text);
            assert!(!redactor.hide(&text).contains("tu/lip"), "{fragment}");
        }
    }

    #[test]
    fn no_mixture_of_syntax_causes_a_panic() {
        let pieces = r#"< > </ /> { } [ ] " \" ' \ = : , & ; % %c3 &auml; é password value a ://a: @ <![CDATA[ ]]>"#;
        let pieces: Vec<_> = pieces.split(' ').chain([" "]).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let piece = |_| pieces[random.usize(..pieces.len())];
            let text: String = (0..24).map(piece).collect();
            let mut redactor = knowing(&["tu/lip"]);
            redactor.add_from(&text);
            let shown = redactor.clean(&format!("{text} tu/lip"));
            assert!(!shown.contains("tu/lip"), "{text}");
        }
    }
}
