//! The time of one step of Vega's prover, from its tracing calls.
//!
//! Vega makes a span when a step begins, but leaves it at once and drops it only when the whole
//! proof is done. What marks the step's end is an event whose message is the span's name.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tracing::span::{Attributes, Id};
use tracing::{field::Field, Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use crate::protocol::Outcome;

#[derive(Clone)]
pub struct Stopwatch {
    step: &'static str,
    marks: Arc<Mutex<Vec<Instant>>>,
}

impl Stopwatch {
    pub fn install(step: &'static str) -> Outcome<Self> {
        let stopwatch = Self { step, marks: Arc::default() };
        let subscriber = tracing_subscriber::registry().with(stopwatch.clone());
        tracing::subscriber::set_global_default(subscriber)?;
        Ok(stopwatch)
    }

    /// The time of the step, which must have run exactly once since the last call.
    pub fn take_time(&self) -> Outcome<Duration> {
        match std::mem::take(&mut *self.marks.lock().unwrap())[..] {
            [start, end] => Ok(end - start),
            _ => Err(format!("Vega did not mark one start and one end of {}", self.step).into()),
        }
    }

    fn mark_if_named(&self, name: &str) {
        if name == self.step {
            self.marks.lock().unwrap().push(Instant::now());
        }
    }
}

impl<S: Subscriber> Layer<S> for Stopwatch {
    fn on_new_span(&self, span: &Attributes, _: &Id, _: Context<S>) {
        self.mark_if_named(span.metadata().name());
    }

    fn on_event(&self, event: &Event, _: Context<S>) {
        event.record(&mut |field: &Field, value: &dyn Debug| {
            if field.name() == "message" {
                self.mark_if_named(&format!("{value:?}"));
            }
        });
    }
}
