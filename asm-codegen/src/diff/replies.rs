//! Compares the types that an operation gives by status.

use super::{Class, Comparison};
use crate::ir::{ErrorEnum, Operation};

impl Comparison<'_> {
    pub(super) fn replies(&mut self, subject: &str, old: &Operation, new: &Operation) {
        let [before, after] = [old, new].map(|it| it.replies.as_ref().map_or("", |it| &it.name));
        self.value(
            Class::Breaking,
            subject,
            "the enum of replies",
            before,
            after,
        );
        if before.is_empty() || after.is_empty() {
            return;
        }
        for reply in old.reply_variants() {
            let what = format!("the reply {}", reply.status);
            match new.reply_variants().find(|it| it.status == reply.status) {
                Some(kept) => self.ty(subject, &what, reply.ty.as_ref(), kept.ty.as_ref()),
                None => self.report(Class::Breaking, subject, format!("{what} was removed")),
            }
        }
        for reply in new.reply_variants() {
            if !old.reply_variants().any(|it| it.status == reply.status) {
                let detail = format!("the reply {} was added", reply.status);
                self.report(Class::Compatible, subject, detail);
            }
        }
    }

    fn error_enums(&mut self, subject: &str, old: &ErrorEnum, new: Option<&ErrorEnum>) {
        let variants = new.map_or(&[][..], |errors| &errors.variants);
        if let Some(new) = new {
            self.value(
                Class::Breaking,
                subject,
                "the enum of errors",
                &old.name,
                &new.name,
            );
        }
        for error in &old.variants {
            let what = format!("the error {}", error.status);
            match variants.iter().find(|kept| kept.status == error.status) {
                Some(kept) => self.ty(subject, &what, error.ty.as_ref(), kept.ty.as_ref()),
                None => self.report(Class::Breaking, subject, format!("{what} was removed")),
            }
        }
        for error in variants {
            if !old
                .variants
                .iter()
                .any(|known| known.status == error.status)
            {
                let detail = format!("the error {} was added", error.status);
                self.report(Class::Compatible, subject, detail);
            }
        }
    }

    /// Without an enum, callers name an error's type themselves, so their programs compile whatever it is.
    pub(super) fn errors(&mut self, subject: &str, old: &Operation, new: &Operation) {
        if let Some(errors) = &old.error_enum {
            return self.error_enums(subject, errors, new.error_enum.as_ref());
        }
        for (status, ty) in &old.errors {
            let kept = new.errors.iter().find(|it| it.0 == *status);
            let after = kept.map(|(_, ty)| ty.to_string()).unwrap_or_default();
            let what = format!("the error {status}");
            self.value(Class::Wire, subject, &what, self.carried_over(ty), after);
        }
        for (status, _) in &new.errors {
            if !old.errors.iter().any(|it| it.0 == *status) {
                self.report(
                    Class::Compatible,
                    subject,
                    format!("the error {status} was added"),
                );
            }
        }
    }
}
