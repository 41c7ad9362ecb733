//! The NTTs of arkworks, behind the line protocol that ../../native.py describes.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use ark_ff::PrimeField;
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};

const ELEMENT_BYTES: usize = 32;

fn serve<F: PrimeField>(call: &str, path: &str) -> Result<(), Box<dyn Error>> {
    let input = fs::read(path)?
        .chunks(ELEMENT_BYTES)
        .map(F::deserialize_uncompressed)
        .collect::<Result<Vec<F>, _>>()?;
    let mut domain = Radix2EvaluationDomain::<F>::new(input.len()).ok_or("no such domain")?;
    if call.starts_with("coset-") {
        domain = domain.get_coset(F::GENERATOR).ok_or("no such coset")?;
    }
    let transform = match call.trim_start_matches("coset-") {
        "ntt" => Radix2EvaluationDomain::fft_in_place::<F>,
        "intt" => Radix2EvaluationDomain::ifft_in_place::<F>,
        _ => return Err(format!("unknown call {call}").into()),
    };
    let mut work = input.clone();
    println!("ready");

    for request in io::stdin().lines() {
        match request?.split_once(' ') {
            Some(("time", loops)) => {
                let mut elapsed = Duration::ZERO;
                for _ in 0..loops.parse::<u64>()? {
                    work.copy_from_slice(&input);
                    let start = Instant::now();
                    transform(&domain, &mut work);
                    elapsed += start.elapsed();
                }
                println!("{}", elapsed.as_secs_f64());
            }
            Some(("save", path)) => {
                let mut bytes = Vec::with_capacity(work.len() * ELEMENT_BYTES);
                for element in &work {
                    element.serialize_uncompressed(&mut bytes)?;
                }
                fs::write(path, bytes)?;
                println!("saved");
            }
            _ => return Err("unknown request".into()),
        }
    }
    Ok(())
}

/// The version of ark-poly that Cargo resolved.
fn version() -> Option<&'static str> {
    let (_, entry) = include_str!("../Cargo.lock").split_once("name = \"ark-poly\"")?;
    entry.split('"').nth(1)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [modulus, call, threads, path] = arguments.as_slice() else {
        println!("{}", version().ok_or("ark-poly is not in Cargo.lock")?);
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.parse()?)
        .build_global()?;
    if *modulus == ark_bn254::Fr::MODULUS.to_string() {
        serve::<ark_bn254::Fr>(call, path)
    } else if *modulus == ark_bls12_381::Fr::MODULUS.to_string() {
        serve::<ark_bls12_381::Fr>(call, path)
    } else {
        Err(format!("unknown modulus {modulus}").into())
    }
}
