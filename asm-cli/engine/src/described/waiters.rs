//! The rules by which the runtime follows a described job.

use asm_description::{Accepted, Operation, Resource, Type, Waiter};
use asm_runtime::__private::wire::{Blank, Factory};
use asm_runtime::__private::{
    AcceptedRule, AnyWaitRule, FollowUp, PartsRule, ReasonRule, WaitRule,
};

use super::{Described, leak, leak_all, pairs, words};

impl Described {
    /// The waiters that may follow a call of this operation. The last is the default.
    pub fn follow_ups(
        &'static self,
        resource: &'static Resource,
        operation: &'static Operation,
    ) -> &'static [FollowUp<Factory>] {
        let reply = match &operation.returns {
            Some(Type::Model(model)) => Some(self.factory(model)),
            _ => None,
        };
        leak_all(operation.follow_ups.iter().map(|follow_up| FollowUp {
            rule: {
                let (holder, waiter) = self.api.waiter_for(resource, follow_up);
                self.wait_rule(holder, waiter)
            },
            when: leak_all(follow_up.when.iter().map(|(name, value)| (&**name, *value))),
            ids: leak_all(follow_up.ids.iter().map(Option::as_deref)),
            reply,
        }))
    }

    /// How one of a resource's waiters polls, and when it ends.
    pub fn wait_rule(
        &'static self,
        resource: &'static Resource,
        waiter: &'static Waiter,
    ) -> &'static AnyWaitRule {
        leak(self.rule_for(resource, waiter, &waiter.item))
    }

    fn rule_for(
        &'static self,
        resource: &'static Resource,
        waiter: &'static Waiter,
        item: &Type,
    ) -> WaitRule<Blank> {
        WaitRule {
            name: [&resource.key, &waiter.key],
            poll: self.route(&resource.operations[waiter.poll]),
            item: self.value_type(item).blank,
            status: &waiter.status,
            success: words(&waiter.success),
            failure: words(&waiter.failure),
            running: words(&waiter.running),
            needs_action: pairs(&waiter.needs_action),
            reason: waiter.reason.as_ref().map(|reason| ReasonRule {
                text: &reason.text,
                log: reason.list.as_deref(),
                only: pairs(&reason.only),
            }),
            parts: waiter.parts.as_ref().map(|parts| PartsRule {
                list: &parts.list,
                status: &parts.status,
                failure: words(&parts.failure),
                names: words(&parts.names),
                reason: parts.reason.as_deref(),
            }),
            accepted: (waiter.accepted.as_ref()).and_then(|accepted| self.accepted_rule(accepted)),
            deadline_minutes: waiter.deadline_minutes,
            settle_seconds: waiter.settle_seconds,
        }
    }

    /// The named job's status is read as text, as a generated client reads it.
    fn accepted_rule(&'static self, accepted: &'static Accepted) -> Option<AcceptedRule> {
        let resource = self.api.resource(&accepted.resource)?;
        let waiter = (resource.waiters.iter()).find(|waiter| waiter.key == accepted.waiter)?;
        Some(AcceptedRule {
            header: &accepted.header,
            prefix: &accepted.prefix,
            rule: leak(self.rule_for(resource, waiter, &Type::String)),
        })
    }
}
