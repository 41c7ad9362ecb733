//! What the peers share that run a whole prover over BN254, and time one step of it.

use std::time::Duration;

use ff::PrimeField;

use crate::protocol::{self, Job, Outcome, ELEMENT_BYTES};

const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

pub trait Prover {
    /// Runs the prover, and gives the time of the step that is measured.
    fn time_step(&mut self) -> Outcome<Duration>;

    /// Fails unless the library's own verifier accepts a proof.
    fn verify(&mut self) -> Outcome;
}

pub fn elements<F: PrimeField>(bytes: &[u8]) -> Outcome<Vec<F>> {
    let element = |chunk: &[u8]| {
        let mut encoding = F::Repr::default();
        encoding.as_mut().copy_from_slice(chunk);
        F::from_repr_vartime(encoding).ok_or("an input is not below the modulus")
    };
    Ok(bytes.chunks(ELEMENT_BYTES).map(element).collect::<Result<_, _>>()?)
}

/// The whole program of a peer that knows one call.
pub fn main<P: Prover>(version: &str, call: &str, set_up: fn(Job) -> Outcome<P>) -> Outcome {
    let Some(job) = protocol::job()? else {
        println!("{version}");
        return Ok(());
    };
    if job.call != call || job.modulus != BN254 {
        return Err(format!("this peer does only {call}, and only over BN254").into());
    }
    rayon::ThreadPoolBuilder::new().num_threads(job.threads).build_global()?;
    let verify = |prover: &mut P, _path: &str| prover.verify().map(|()| "verified");
    protocol::answer_requests(set_up(job)?, P::time_step, verify)
}
