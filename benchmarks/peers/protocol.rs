//! The line protocol that native.py describes, for the peers in Rust.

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

/// Answers requests. Only `call` is timed: `reset` restores an input that it works on in place.
pub fn serve<State>(
    mut state: State,
    reset: impl Fn(&mut State),
    call: impl Fn(&mut State),
    result: impl Fn(&State) -> Vec<u8>,
) -> Outcome {
    println!("ready");
    for request in io::stdin().lines() {
        match request?.split_once(' ') {
            Some(("time", loops)) => {
                let mut elapsed = Duration::ZERO;
                for _ in 0..loops.parse::<u64>()? {
                    reset(&mut state);
                    let start = Instant::now();
                    call(&mut state);
                    elapsed += start.elapsed();
                }
                println!("{}", elapsed.as_secs_f64());
            }
            Some(("save", path)) => {
                fs::write(path, result(&state))?;
                println!("saved");
            }
            _ => return Err("unknown request".into()),
        }
    }
    Ok(())
}
