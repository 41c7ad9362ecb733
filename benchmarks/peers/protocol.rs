//! The line protocol that native.py describes, for the peers in Rust.

#![allow(dead_code)] // Each peer uses only a part of it.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs, io};

pub const ELEMENT_BYTES: usize = 32;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub struct Job {
    pub modulus: String,
    pub call: String,
    pub threads: usize,
    pub inputs: Vec<Vec<u8>>,
}

/// The job on the command line, or None if the caller only wants the version.
pub fn job() -> Outcome<Option<Job>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [modulus, call, threads, paths @ ..] = arguments.as_slice() else {
        return Ok(None);
    };
    Ok(Some(Job {
        modulus: modulus.clone(),
        call: call.clone(),
        threads: threads.parse()?,
        inputs: paths.iter().map(fs::read).collect::<Result<_, _>>()?,
    }))
}

/// The version of a crate that Cargo resolved.
pub fn version<'a>(lock_file: &'a str, name: &str) -> Outcome<&'a str> {
    let entry = lock_file.split_once(&format!("name = \"{name}\""));
    let number = entry.and_then(|(_, rest)| rest.split('"').nth(1));
    Ok(number.ok_or("the crate is not in Cargo.lock")?)
}

/// Answers requests. `turn` makes one call and gives its time, and `save` gives the reply to `save`.
pub fn answer_requests<State>(
    mut state: State,
    turn: impl Fn(&mut State) -> Outcome<Duration>,
    save: impl Fn(&mut State, &str) -> Outcome<&'static str>,
) -> Outcome {
    println!("ready");
    for request in io::stdin().lines() {
        match request?.split_once(' ') {
            Some(("time", loops)) => {
                let times = (0..loops.parse::<u64>()?).map(|_| turn(&mut state));
                println!("{}", times.sum::<Outcome<Duration>>()?.as_secs_f64());
            }
            Some(("save", path)) => println!("{}", save(&mut state, path)?),
            _ => return Err("unknown request".into()),
        }
    }
    Ok(())
}

/// Serves a plain call. Only `call` is timed: `reset` restores an input that it works on in place.
pub fn serve<State>(
    state: State,
    reset: impl Fn(&mut State),
    call: impl Fn(&mut State),
    result: impl Fn(&State) -> Vec<u8>,
) -> Outcome {
    let turn = |state: &mut State| {
        reset(state);
        let start = Instant::now();
        call(state);
        Ok(start.elapsed())
    };
    answer_requests(state, turn, |state, path| {
        fs::write(path, result(state))?;
        Ok("saved")
    })
}
