//! Answers requests (see peers.py) with the library named by the first argument.

mod arkworks;
mod halo2;
mod msm;
mod plonky3;

use serde_json::{json, Value};
use std::{env, io, panic};

fn main() {
    let answer: fn(&Value) -> Option<Value> = match env::args().nth(1).as_deref() {
        Some("arkworks") => arkworks::answer,
        Some("ark-ec") => msm::answer,
        Some("halo2curves") => halo2::answer,
        Some("plonky3") => plonky3::answer,
        _ => panic!("usage: peers arkworks|ark-ec|halo2curves|plonky3"),
    };
    panic::set_hook(Box::new(|cause| eprintln!("  refused: {cause}")));
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line.unwrap()).unwrap();
        // These libraries refuse by returning None or by panicking.
        let output = panic::catch_unwind(|| answer(&request)).ok().flatten();
        println!("{}", json!(output));
    }
}
