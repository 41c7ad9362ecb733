//! The time of the quotient, from the prover's calls to its commitment scheme and its transcript.

use std::io;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use midnight_proofs::transcript::{CircuitTranscript, Hashable, Sampleable, Transcript};

use crate::protocol::Outcome;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    CommitToValues,
    CommitToCoefficients,
    Write,
    Challenge,
}

struct Mark {
    call: Call,
    start: Instant,
    end: Instant,
}

static MARKS: Mutex<Vec<Mark>> = Mutex::new(vec![]);

/// The calls with which a proof begins, and whether the prover's work just before each is timed.
const SCRIPT: &[(Call, bool)] = {
    use Call::*;
    &[
        (CommitToValues, false), // a
        (CommitToValues, false), // b
        (CommitToValues, false), // c
        (Write, false),
        (Write, false),
        (Write, false),
        (Challenge, false),      // for lookups, of which there are none
        (Challenge, false),      // beta
        (Challenge, false),      // gamma
        (CommitToValues, false), // the only z, whose values have just been computed
        // Here the prover takes z to coefficients.
        (Write, true),
        (Challenge, false),            // for another argument that is not used
        (CommitToCoefficients, false), // a random polynomial
        (Write, false),
        (Challenge, false), // alpha
        // Here it takes a, b and c to coefficients, and them and z to the coset. It evaluates the
        // constraints, divides by the vanishing polynomial, and goes back to coefficients.
        (CommitToCoefficients, true), // the quotient's first piece
    ]
};

pub fn reset() {
    MARKS.lock().unwrap().clear();
}

/// Does the work of a call, and notes when it began and ended.
pub fn marked<T>(call: Call, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    MARKS.lock().unwrap().push(Mark { call, start, end: Instant::now() });
    result
}

/// The timed part of the one proof since `reset`. It fails if the prover has left the script.
pub fn quotient_time() -> Outcome<Duration> {
    let marks = MARKS.lock().unwrap();
    let calls: Vec<Call> = marks.iter().take(SCRIPT.len()).map(|mark| mark.call).collect();
    if !calls.iter().eq(SCRIPT.iter().map(|(call, _)| call)) {
        return Err(format!("the prover's calls have changed to {calls:?}").into());
    }
    let timed = (1..SCRIPT.len()).filter(|&i| SCRIPT[i].1);
    Ok(timed.map(|i| marks[i].start - marks[i - 1].end).sum())
}

pub type PlainTranscript = CircuitTranscript<blake2b_simd::State>;

/// The library's transcript, with its writes and challenges marked.
#[derive(Clone)]
pub struct MarkingTranscript(PlainTranscript);

impl Transcript for MarkingTranscript {
    type Hash = blake2b_simd::State;

    fn squeeze_challenge<T: Sampleable<Self::Hash>>(&mut self) -> T {
        marked(Call::Challenge, || self.0.squeeze_challenge())
    }

    fn write<T: Hashable<Self::Hash>>(&mut self, message: &T) -> io::Result<()> {
        marked(Call::Write, || self.0.write(message))
    }

    fn init() -> Self {
        Self(PlainTranscript::init())
    }

    fn init_from_bytes(bytes: &[u8]) -> Self {
        Self(PlainTranscript::init_from_bytes(bytes))
    }

    fn common<T: Hashable<Self::Hash>>(&mut self, message: &T) -> io::Result<()> {
        self.0.common(message)
    }

    fn read<T: Hashable<Self::Hash>>(&mut self) -> io::Result<T> {
        self.0.read()
    }

    fn finalize(self) -> Vec<u8> {
        self.0.finalize()
    }

    fn assert_empty(&mut self) -> io::Result<()> {
        self.0.assert_empty()
    }
}
