//! What the spec says of a model, as static data.

use std::sync::OnceLock;

use super::keys::Keys;
use super::{DateForm, Kind, Record, json, xml};

/// Why a property cannot be written as XML.
const NOT_A_NAME: &str = "the name of this property is not an XML name; use JSON";
pub(super) const AMBIGUOUS_UNION: &str =
    "XML names a union's element after its kind, so it could not be read back from here; use JSON";

/// Where a fact comes from, strongest first.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Evidence {
    /// Legible in the guide for this version.
    Guide,
    /// In the OpenAPI document that the spec was imported from.
    Openapi,
    /// In a body recorded from an appliance.
    Capture,
    /// In the guide for an earlier version.
    EarlierGuide,
    /// In the documents, clients or bodies of the product that took over the API.
    Successor,
    /// Deduced.
    Inferred,
}

impl Evidence {
    /// The level as the spec spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Guide => "guide",
            Self::Openapi => "openapi",
            Self::Capture => "capture",
            Self::EarlierGuide => "earlier-guide",
            Self::Successor => "successor",
            Self::Inferred => "inferred",
        }
    }

    /// Whether the fact was seen neither in this version's guide nor on the wire.
    pub fn is_weak(self) -> bool {
        self > Self::Capture
    }
}

/// One member of a model.
#[derive(Debug)]
pub struct Property {
    /// The JSON key.
    pub name: &'static str,
    /// The evidence that it exists.
    pub evidence: Evidence,
    pub(super) xml_name: &'static str,
    pub(super) xml_item: Option<&'static str>,
    pub(super) is_attribute: bool,
    pub(super) is_required: bool,
    pub(super) is_nullable: bool,
    pub(super) is_expected: bool,
    pub(super) is_read_only: bool,
    pub(super) sends_null: bool,
    pub(super) date_form: Option<DateForm>,
    pub(super) constant: Option<bool>,
    /// Whether the server changes it by itself, as it does a health.
    pub is_volatile: bool,
    /// Whether the server fills it in on a write, as it does a date.
    pub is_assigned: bool,
    /// Whether sending it as true makes the server act.
    pub is_trigger: bool,
    pub(super) also: &'static [&'static str],
    pub(super) secret_when: Option<(&'static str, &'static str)>,
    pub(super) also_type: Option<&'static Kind>,
}

impl Property {
    /// A property with the same name in both formats.
    pub const fn new(name: &'static str, evidence: Evidence) -> Self {
        Self {
            name,
            evidence,
            xml_name: name,
            xml_item: None,
            is_attribute: false,
            is_required: false,
            is_nullable: false,
            is_expected: false,
            is_read_only: false,
            sends_null: false,
            date_form: None,
            constant: None,
            is_volatile: false,
            is_assigned: false,
            is_trigger: false,
            also: &[],
            secret_when: None,
            also_type: None,
        }
    }

    /// Gives it another name in XML.
    pub const fn xml_name(mut self, name: &'static str) -> Self {
        self.xml_name = name;
        self
    }

    /// Wraps the list in one XML element, whose children have this name.
    pub const fn xml_item(mut self, name: &'static str) -> Self {
        self.xml_item = Some(name);
        self
    }

    /// Makes it an XML attribute.
    pub const fn xml_attribute(mut self) -> Self {
        self.is_attribute = true;
        self
    }

    /// Makes null a value of its own, which is written back if it was read.
    pub const fn nullable(mut self) -> Self {
        self.is_nullable = true;
        self
    }

    /// Sets [`is_volatile`](Self::is_volatile).
    pub const fn volatile(mut self) -> Self {
        self.is_volatile = true;
        self
    }

    /// Sets [`is_assigned`](Self::is_assigned).
    pub const fn assigned(mut self) -> Self {
        self.is_assigned = true;
        self
    }

    /// Sets [`is_trigger`](Self::is_trigger).
    pub const fn trigger(mut self) -> Self {
        self.is_trigger = true;
        self
    }

    /// Marks it as required, which helps to tell the kinds of a union without a tag apart.
    pub const fn required(mut self) -> Self {
        self.is_required = true;
        self
    }

    /// Makes a body that lacks it an error.
    pub const fn expected(mut self) -> Self {
        self.is_expected = true;
        self
    }

    /// Leaves it out of requests.
    pub const fn read_only(mut self) -> Self {
        self.is_read_only = true;
        self
    }

    /// Writes null while the field has no value.
    pub const fn sends_null(mut self) -> Self {
        self.sends_null = true;
        self
    }

    /// Converts its dates to this form in a request.
    pub const fn date_form(mut self, form: DateForm) -> Self {
        self.date_form = Some(form);
        self
    }

    /// Gives the only value of a boolean, which tells the kinds of a union without a tag apart.
    pub const fn constant(mut self, value: bool) -> Self {
        self.constant = Some(value);
        self
    }

    /// Adds other names that are read as this property.
    pub const fn also(mut self, names: &'static [&'static str]) -> Self {
        self.also = names;
        self
    }

    /// Records a second type that appliances send, which is accepted in a user's file too.
    pub const fn also_type(mut self, kind: &'static Kind) -> Self {
        self.also_type = Some(kind);
        self
    }

    /// Makes it secret while another property has this value.
    pub const fn secret_when(mut self, property: &'static str, value: &'static str) -> Self {
        self.secret_when = Some((property, value));
        self
    }
}

/// A model's names and properties.
#[derive(Debug)]
pub struct Table {
    /// The Rust name.
    pub name: &'static str,
    /// The root element when the model is a whole body.
    pub xml_root: &'static str,
    /// The properties, in the order of the fields.
    pub properties: &'static [Property],
    also_roots: &'static [&'static str],
    id_property: Option<&'static str>,
    name_property: Option<&'static str>,
    /// Boxed, since every table in a program has room for it.
    index: OnceLock<Box<Index>>,
}

impl Table {
    /// The table of a model.
    pub const fn new(
        name: &'static str,
        xml_root: &'static str,
        properties: &'static [Property],
    ) -> Self {
        Self {
            name,
            xml_root,
            properties,
            also_roots: &[],
            id_property: None,
            name_property: None,
            index: OnceLock::new(),
        }
    }

    /// Adds other root elements that are read as this model.
    pub const fn also_roots(mut self, names: &'static [&'static str]) -> Self {
        self.also_roots = names;
        self
    }

    /// Sets the [id property](Self::id_property).
    pub const fn with_id_property(mut self, path: &'static str) -> Self {
        self.id_property = Some(path);
        self
    }

    /// Sets the [name property](Self::name_property).
    pub const fn with_name_property(mut self, path: &'static str) -> Self {
        self.name_property = Some(path);
        self
    }

    /// The JSON key of the string or integer that identifies an item, such as `refId`.
    ///
    /// Unless the model has a property of exactly that name, a dot reaches into a nested model or
    /// union, as in `credential.id`.
    pub fn id_property(&self) -> Option<&'static str> {
        self.id_property
    }

    /// The JSON key of the name by which people know an item, such as `serviceTag`. Names need not
    /// be unique. A dot means the same as in the [id property](Self::id_property).
    pub fn name_property(&self) -> Option<&'static str> {
        self.name_property
    }

    /// Whether an element of this name holds this model. Case is ignored, as sources disagree.
    pub(crate) fn has_root(&self, name: &str) -> bool {
        let roots = [self.xml_root, self.name];
        let mut roots = roots.iter().chain(self.also_roots);
        roots.any(|root| root.eq_ignore_ascii_case(name))
    }
}

/// Lookup structures for one table. They are built on first use, to keep compile times short.
#[derive(Debug)]
pub(super) struct Index {
    pub properties: &'static [Property],
    pub kinds: Vec<Kind>,
    /// `"name":` for each property.
    pub json_keys: Keys,
    pub json_openings: Vec<json::Opening>,
    /// `name>` for each property, which ends both of its tags.
    pub xml_keys: Keys,
    /// The positions of the properties that are unions.
    pub unions: Vec<usize>,
    /// The positions of the properties that a body must have.
    pub expected: Vec<usize>,
    /// Whether a request leaves out or converts any property.
    pub differs_in_requests: bool,
    /// Whether any property is written as null while it has no value.
    pub sends_nulls: bool,
    /// The properties that XML cannot carry, each with the reason.
    pub json_only: Vec<(&'static str, &'static str)>,
    /// Every name that is read: an open-addressed hash table, at most a quarter full.
    names: Vec<Option<Name>>,
}

/// One of the names by which a property is read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    pub text: &'static str,
    pub position: usize,
    /// Whether it is the name that JSON is written with.
    pub is_json: bool,
    /// Whether it is the name that XML is written with.
    pub is_xml: bool,
}

impl Index {
    #[inline]
    pub fn of(record: &dyn Record) -> &'static Self {
        let index = &record.table().index;
        index.get_or_init(|| Box::new(Self::new(record)))
    }

    fn new(record: &dyn Record) -> Self {
        let properties = record.table().properties;
        let positions = 0..properties.len();
        let kinds: Vec<_> = positions.clone().map(|at| record.slot(at).kind()).collect();
        let is_union = |at: &usize| matches!(kinds[*at], Kind::Union(..));
        let opening = |at: usize| json::Opening::new(properties[at].name, kinds[at]);
        let count: usize = properties.iter().map(|it| 2 + it.also.len()).sum();
        let mut index = Self {
            properties,
            json_keys: Keys::new(properties, &kinds, |it| json::key(it.name)),
            json_openings: positions.clone().map(opening).collect(),
            xml_keys: Keys::new(properties, &kinds, |it| [it.xml_name, ">"].concat()),
            expected: (positions.clone().filter(|at| properties[*at].is_expected)).collect(),
            differs_in_requests: properties
                .iter()
                .any(|property| property.is_read_only || property.date_form.is_some()),
            sends_nulls: properties.iter().any(|property| property.sends_null),
            unions: positions.filter(is_union).collect(),
            kinds,
            json_only: Vec::new(),
            names: vec![None; (count * 4).next_power_of_two()],
        };
        // A property's own name goes in first, so that it wins over another's alias.
        for (position, property) in properties.iter().enumerate() {
            index.insert(property.name, position);
        }
        for (position, property) in properties.iter().enumerate() {
            for name in [property.xml_name].iter().chain(property.also) {
                index.insert(name, position);
            }
        }
        for (position, property) in properties.iter().enumerate() {
            if !property.xml_name.split(':').all(xml::is_local_name) {
                index.json_only.push((property.name, NOT_A_NAME));
            } else if index.is_ambiguous_in_xml(position) {
                index.json_only.push((property.name, AMBIGUOUS_UNION));
            }
        }
        index
    }

    fn insert(&mut self, text: &'static str, position: usize) {
        let property = &self.properties[position];
        let bucket = self.bucket(text);
        self.names[bucket].get_or_insert(Name {
            text,
            position,
            is_json: text == property.name,
            is_xml: text == property.xml_name,
        });
    }

    /// Whether a property can have many elements: it is an unwrapped list, or of unknown type.
    #[inline]
    pub fn repeats_in_xml(&self, position: usize) -> bool {
        matches!(self.kinds[position], Kind::Any | Kind::List(_))
            && self.properties[position].xml_item.is_none()
    }

    /// Whether a property holds a union whose XML element a reader could not trace back to it.
    ///
    /// The element is named after the kind, so the name must be unique to the property.
    fn is_ambiguous_in_xml(&self, position: usize) -> bool {
        let Kind::Union(table, _) = self.kinds[position].innermost() else {
            return false;
        };
        let is_taken = |name: &&str| {
            let mut others = self.unions.iter().filter(|at| **at != position);
            self.find(name).is_some_and(|it| it.position != position)
                || others.any(
                    |at| matches!(self.kinds[*at], Kind::Union(it, _) if it.kinds.contains(name)),
                )
        };
        !self.unions.contains(&position) || table.kinds.iter().any(is_taken)
    }

    /// Whether null items are skipped, because the property's type cannot hold them.
    pub fn drops_nulls(&self, position: usize) -> bool {
        match self.kinds[position] {
            Kind::List(item) => !item.holds_null(),
            kind => !kind.holds_null(),
        }
    }

    /// The property that is read under this name.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Name> {
        self.names[self.bucket(text)]
    }

    /// The bucket that holds the name, or else the empty one where it would be inserted.
    #[inline]
    fn bucket(&self, text: &str) -> usize {
        let mask = self.names.len() - 1;
        let mut bucket = hash(text.as_bytes()) & mask;
        while self.names[bucket].is_some_and(|name| name.text != text) {
            bucket = (bucket + 1) & mask;
        }
        bucket
    }
}

/// Hashes a few bytes. Collision attacks do not apply: only the spec's names are inserted.
#[inline]
fn hash(name: &[u8]) -> usize {
    let (Some(first), Some(last)) = (name.first(), name.last()) else {
        return 0;
    };
    let sample = u32::from_le_bytes([*first, name[name.len() / 2], *last, name.len() as u8]);
    (sample.wrapping_mul(0x9E37_79B1) >> 16) as usize
}
