//! Infers from the routes what each operation does to an API's items.
//!
//! A *collection* is a path that ends in a word, such as `/repos/{owner}/{repo}/issues`. The path of an
//! item adds placeholders to it. Collections of one model share their items.

mod address;

use std::collections::HashMap;

pub use self::address::property_at;
use crate::{Api, Location, Method, Operation, Property, Route, Segment, Simulate, Type, fold};

/// How the last word starts, in a route that searches the collection above it.
const SEARCHES: [&str; 7] = [
    "all", "filter", "find", "list", "paginate", "query", "search",
];

/// The segments of a path, with `{}` for each placeholder and without a final slash.
pub type Shape = Vec<String>;

/// What each route of an API does to its items.
#[derive(Default)]
pub struct Plan {
    /// By the shape of an item's path.
    pub homes: HashMap<Shape, Home>,
    /// By route. A route without an entry is canned.
    pub actions: HashMap<String, Action>,
}

/// A path at which the items of a model are found.
pub struct Home {
    /// The model's Rust name.
    pub model: &'static str,
    /// The dotted path of the property that each of its own placeholders holds.
    pub address: Vec<String>,
}

/// What one route does.
#[derive(Clone, Copy)]
pub struct Action {
    /// What it does to the items.
    pub role: Simulate,
    /// The Rust name of their model.
    pub model: &'static str,
    /// Whether it is about a single object that is in no collection, such as a user's settings.
    pub is_setting: bool,
}

impl Action {
    /// Whether it writes a whole item at its own path, and so adds it where no other call does.
    pub fn may_add(self, method: Method) -> bool {
        self.role == Simulate::Update
            && !self.is_setting
            && matches!(method, Method::Put | Method::Post)
    }
}

/// The shape of a route's path.
pub fn shape(route: &Route) -> Shape {
    let path = route.shape();
    path.split_terminator('/')
        .skip(1)
        .map(str::to_owned)
        .collect()
}

/// The model of a success, if that is one model.
pub fn returned(operation: &Operation) -> Option<&str> {
    match operation.success().1? {
        Type::Model(name) if operation.paging.is_none() && operation.stream.is_none() => Some(name),
        _ => None,
    }
}

/// The model of a list's items, and the property that holds them if the reply is an object.
pub fn listed<'a>(
    api: &'a Api,
    operation: &'a Operation,
) -> Option<(&'a str, Option<&'a Property>)> {
    if let Some(paging) = &operation.paging {
        return Some((paging.item.model()?, paging.within.as_ref()));
    }
    match operation
        .success()
        .1
        .filter(|_| operation.stream.is_none())?
    {
        Type::Model(name) if api.models[name].id_property.is_none() => {
            let mut lists = api.models[name]
                .properties
                .iter()
                .filter(|property| matches!(property.ty, Type::List(_)));
            let list = lists.next().filter(|_| lists.next().is_none())?;
            Some((list.ty.model()?, Some(list)))
        }
        ty @ Type::List(_) => Some((ty.model()?, None)),
        _ => None,
    }
}

/// The operations, by the shape of their path.
struct Routes(&'static Api, HashMap<Shape, Vec<&'static Operation>>);

impl Routes {
    fn at(&self, shape: &[String], method: Method) -> Option<&'static Operation> {
        self.1
            .get(shape)?
            .iter()
            .copied()
            .find(|operation| operation.route.method == method)
    }

    fn listed_at(&self, shape: &[String]) -> Option<&'static str> {
        Some(listed(self.0, self.at(shape, Method::Get)?)?.0)
    }
}

impl Plan {
    /// Infers the plan. The spec's `simulate` and `property` correct it.
    pub fn new(api: &'static Api) -> Self {
        let originals = api
            .resources
            .iter()
            .flat_map(|resource| resource.originals());
        let mut operations =
            Vec::from_iter(originals.map(|operation| (shape(&operation.route), operation)));
        // A parent must be known before its children, and a `GET` says best what an item is.
        operations
            .sort_by_key(|(shape, operation)| (shape.len(), operation.route.method != Method::Get));
        let mut routes = Routes(api, HashMap::new());
        for (shape, operation) in &operations {
            routes.1.entry(shape.clone()).or_default().push(operation);
        }
        let mut plan = Self {
            homes: HashMap::new(),
            actions: HashMap::new(),
        };
        for (shape, operation) in &operations {
            if !plan.homes.contains_key(shape)
                && let Some(home) = plan.home(&routes, shape, operation)
            {
                plan.homes.insert(shape.clone(), home);
            }
        }
        for (shape, operation) in &operations {
            let action = plan
                .action(&routes, shape, operation)
                .filter(|action| action.role != Simulate::Canned);
            plan.actions
                .extend(action.map(|action| (operation.route.to_string(), action)));
        }
        plan
    }

    /// The home of the last item that a path names.
    pub fn last_home(&self, shape: &[String]) -> Option<&Home> {
        (1..=shape.len())
            .rev()
            .find_map(|length| self.homes.get(&shape[..length]))
    }

    /// The home of the items of a collection.
    pub fn home_under(&self, collection: &[String]) -> Option<&Home> {
        let mut shape = collection.to_vec();
        (0..4).find_map(|_| {
            shape.push("{}".to_owned());
            self.homes.get(&shape)
        })
    }

    /// Whether some call adds items of this model to a collection.
    pub fn can_create(&self, model: &str) -> bool {
        self.actions
            .values()
            .any(|action| action.role == Simulate::Create && action.model == model)
    }

    /// Whether a member is the id of an item, or a part of its address.
    pub fn identifies(&self, api: &Api, model: &str, name: &str) -> bool {
        let homes = self.homes_of(model);
        let mut paths = homes
            .iter()
            .flat_map(|(_, home)| &home.address)
            .chain(&api.models[model].id_property);
        paths.any(|path| path.split('.').next() == Some(name))
    }

    /// The models of which a call makes items: in a collection, at an item's path, or as its job.
    pub fn made_by_calls(&self, api: &'static Api) -> impl Iterator<Item = &'static str> {
        let makers = api.operations().filter_map(|operation| {
            let action = self.actions.get(&operation.route.to_string())?;
            (action.role == Simulate::Create || action.may_add(operation.route.method))
                .then_some(action.model)
        });
        let jobs = api.calls().filter_map(|(resource, operation)| {
            let (_, waiter) = api.waiter_for(resource, operation.follow_ups.last()?);
            waiter.item.model().filter(|_| !waiter.gone)
        });
        makers.chain(jobs)
    }

    /// The list that has the item whose id is the last placeholder of an operation's path, and that
    /// item's home. The list needs no argument but the placeholders before that one.
    pub fn list_for(
        &self,
        api: &'static Api,
        operation: &Operation,
    ) -> Option<(&'static Operation, &Home)> {
        let own = shape(&operation.route);
        let last = own.iter().rposition(|segment| segment.contains("{}"))?;
        let home = self
            .homes
            .get(&own[..=last])
            .filter(|home| home.address.len() == 1)?;
        let is_list = |list: &&Operation| {
            list.route.method == Method::Get
                && list.route.segments.len() >= last
                && list.item_type().and_then(Type::model) == Some(home.model)
                && list
                    .arguments()
                    .all(|input| input.location == Location::Path)
                && shape(&list.route) == own[..last]
        };
        Some((api.operations().find(is_list)?, home))
    }

    /// The homes of a model, in a fixed order.
    pub fn homes_of(&self, model: &str) -> Vec<(&Shape, &Home)> {
        let mut homes = Vec::from_iter(self.homes.iter().filter(|(_, home)| home.model == model));
        homes.sort_by_key(|(shape, _)| *shape);
        homes
    }

    fn home(
        &self,
        routes: &Routes,
        shape: &[String],
        operation: &'static Operation,
    ) -> Option<Home> {
        let starts_address = |length: &usize| {
            shape[length - 1] != "{}" || self.homes.contains_key(&shape[..*length])
        };
        let start = (1..shape.len()).rev().find(starts_address).unwrap_or(0);
        let (collection, own) = shape.split_at(start);
        if own.is_empty() || own.iter().any(|segment| segment != "{}") {
            return None;
        }
        // Without a `GET`, an item may still be created, listed and deleted.
        let is_get =
            operation.route.method == Method::Get || operation.simulate == Some(Simulate::Get);
        let model = returned(operation).filter(|_| is_get).or_else(|| {
            let created = returned(routes.at(collection, Method::Post)?);
            created.filter(|_| {
                routes
                    .listed_at(collection)
                    .is_none_or(|listed| Some(listed) == created)
            })
        })?;
        let names = operation.route.segments[start..]
            .iter()
            .flat_map(Segment::placeholders);
        let inputs = names.filter_map(|name| {
            operation
                .inputs_in(Location::Path)
                .find(|input| input.wire == name)
        });
        let address = inputs
            .map(|input| address::property_for(routes.0, model, input))
            .collect::<Option<_>>()?;
        Some(Home { model, address })
    }

    fn action(
        &self,
        routes: &Routes,
        shape: &[String],
        operation: &'static Operation,
    ) -> Option<Action> {
        let of = |role, model| Action {
            role,
            model,
            is_setting: false,
        };
        let (method, reply) = (operation.route.method, returned(operation));
        let (list, in_collection) = (
            listed(routes.0, operation).map(|(model, _)| model),
            self.home_under(shape).map(|home| home.model),
        );
        match operation.simulate {
            Some(role @ Simulate::Create) => {
                return Some(of(
                    role,
                    in_collection.or(reply).or(operation.body_model())?,
                ));
            }
            Some(role @ Simulate::List) => return Some(of(role, list?)),
            Some(role) => return Some(of(role, self.last_home(shape)?.model)),
            None => {}
        }
        if let Some(home) = self.homes.get(shape) {
            let role = match method {
                Method::Get | Method::Head => Simulate::Get,
                Method::Put | Method::Patch | Method::Post => Simulate::Update,
                Method::Delete => Simulate::Delete,
                Method::Options | Method::Trace => return None,
            };
            return Some(of(role, home.model));
        }
        let created = self.created(routes, shape);
        let (last, above) = shape.split_last()?;
        let is_search = SEARCHES.iter().any(|word| fold(last).starts_with(word));
        let searched = || {
            self.home_under(above)
                .map(|home| home.model)
                .or(self.created(routes, above))
        };
        let is_own_list = method == Method::Get && (list == created || list == in_collection);
        if let Some(model) = list.filter(|_| {
            is_own_list
                || is_search && list == searched() && matches!(method, Method::Get | Method::Post)
        }) {
            return Some(of(Simulate::List, model));
        }
        let setting = routes
            .at(shape, Method::Get)
            .and_then(returned)
            .filter(|_| {
                [Method::Put, Method::Patch].iter().any(|write| {
                    routes
                        .at(shape, *write)
                        .is_some_and(|write| write.body().is_some())
                })
            });
        let as_setting = |role| {
            Some(Action {
                is_setting: true,
                ..of(role, setting?)
            })
        };
        match method {
            Method::Post if created.is_some() => Some(of(Simulate::Create, created?)),
            // The body names the item, as in the Petstore's `PUT /pet`.
            Method::Put if in_collection.is_some() && operation.body_model() == in_collection => {
                Some(of(Simulate::Update, in_collection?))
            }
            Method::Get if setting.is_some() => as_setting(Simulate::Get),
            Method::Put | Method::Patch if setting.is_some() => as_setting(Simulate::Update),
            // An action such as `POST /machines/{id}/start` returns its item.
            _ => Some(of(
                Simulate::Get,
                reply.filter(|_| reply == self.homes.get(above).map(|home| home.model))?,
            )),
        }
    }

    /// The model that a `POST` to this path creates.
    fn created(&self, routes: &Routes, shape: &[String]) -> Option<&'static str> {
        let post = routes.at(shape, Method::Post).filter(|post| {
            post.paging.is_none() && !shape.last().is_some_and(|last| last.contains("{}"))
        })?;
        let own = self
            .home_under(shape)
            .map(|home| home.model)
            .or(routes.listed_at(shape));
        let sends_item = post
            .body()
            .is_some_and(|body| !matches!(body.ty, Type::List(_)))
            || post.inputs_in(Location::Form).next().is_some();
        match (own, returned(post)) {
            (Some(own), reply) if reply == Some(own) => Some(own),
            (Some(own), _) => {
                Some(own).filter(|_| sends_item && !matches!(post.success().1, Some(Type::List(_))))
            }
            // It makes an item that is found elsewhere, as `POST /repos/migrate` does.
            (None, Some(reply)) => {
                let is_action = shape
                    .split_last()
                    .and_then(|(_, above)| self.homes.get(above))
                    .is_some_and(|home| home.model == reply);
                (post.success().0 == 201 && !is_action && !self.homes_of(reply).is_empty())
                    .then_some(reply)
            }
            (None, None) => None,
        }
    }
}
