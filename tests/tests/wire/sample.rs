//! A model with the types that the spec allows and does not use, declared as generated code would.

use std::collections::BTreeMap;

use asm_generated::__private::{self as rt, Evidence::Guide, Property};
use asm_generated::models::DeploymentStatusType;
use asm_generated::{DateTime, Secret, Value};

#[derive(Clone, Default, PartialEq)]
pub struct Sample {
    pub name: Option<String>,
    pub size: Option<i64>,
    pub ratio: Option<f64>,
    pub on: Option<bool>,
    pub at: Option<DateTime>,
    pub pin: Option<Secret>,
    pub any: Option<Value>,
    pub child: Option<Box<Sample>>,
    pub counts: Option<Vec<i64>>,
    pub states: Option<Vec<DeploymentStatusType>>,
    pub grid: Option<Vec<Vec<f64>>>,
    pub tags: Option<Vec<String>>,
    pub labels: Option<BTreeMap<String, String>>,
    pub groups: Option<BTreeMap<String, Vec<Sample>>>,
    pub rank: Option<i64>,
    extras: rt::Extras,
}

static TABLE: rt::Table = rt::Table::new(
    "Sample",
    "sample",
    &[
        Property::new("name", Guide).also(&["title"]),
        Property::new("size", Guide),
        Property::new("ratio", Guide),
        Property::new("on", Guide),
        Property::new("at", Guide),
        Property::new("pin", Guide),
        Property::new("any", Guide),
        Property::new("child", Guide),
        Property::new("counts", Guide),
        Property::new("states", Guide),
        Property::new("grid", Guide),
        Property::new("tags", Guide)
            .xml_name("Tags")
            .xml_item("tag"),
        Property::new("labels", Guide),
        Property::new("groups", Guide),
        Property::new("rank", Guide).xml_attribute(),
    ],
);

rt::model!(
    Sample, TABLE,
    0 => name, 1 => size, 2 => ratio, 3 => on, 4 => at, 5 => pin, 6 => any, 7 => child, 8 => counts,
    9 => states, 10 => grid, 11 => tags, 12 => labels, 13 => groups, 14 => rank,
);
