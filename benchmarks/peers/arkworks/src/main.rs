//! The NTTs of arkworks.

#[path = "../../protocol.rs"]
mod protocol;

use ark_ff::PrimeField;
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use protocol::{Job, Outcome, ELEMENT_BYTES};

fn elements<F: PrimeField>(bytes: &[u8]) -> Outcome<Vec<F>> {
    let decoded = bytes.chunks(ELEMENT_BYTES).map(F::deserialize_uncompressed);
    Ok(decoded.collect::<Result<_, _>>()?)
}

fn bytes_of<F: PrimeField>(elements: &[F]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(elements.len() * ELEMENT_BYTES);
    for element in elements {
        element.serialize_uncompressed(&mut bytes).unwrap();
    }
    bytes
}

fn serve<F: PrimeField>(job: &Job) -> Outcome {
    let input = elements::<F>(&job.inputs[0])?;
    let mut domain = Radix2EvaluationDomain::<F>::new(input.len()).ok_or("no such domain")?;
    if job.call.starts_with("coset-") {
        domain = domain.get_coset(F::GENERATOR).ok_or("no such coset")?;
    }
    let transform = match job.call.trim_start_matches("coset-") {
        "ntt" => Radix2EvaluationDomain::fft_in_place::<F>,
        "intt" => Radix2EvaluationDomain::ifft_in_place::<F>,
        _ => return Err(format!("unknown call {}", job.call).into()),
    };
    protocol::serve(
        input.clone(),
        |work| work.copy_from_slice(&input),
        |work| transform(&domain, work),
        |work| bytes_of(work),
    )
}

/// The version of ark-poly that Cargo resolved.
fn version() -> Option<&'static str> {
    let (_, entry) = include_str!("../Cargo.lock").split_once("name = \"ark-poly\"")?;
    entry.split('"').nth(1)
}

fn main() -> Outcome {
    let Some(job) = protocol::job()? else {
        println!("{}", version().ok_or("ark-poly is not in Cargo.lock")?);
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(job.threads)
        .build_global()?;
    if job.modulus == ark_bn254::Fr::MODULUS.to_string() {
        serve::<ark_bn254::Fr>(&job)
    } else if job.modulus == ark_bls12_381::Fr::MODULUS.to_string() {
        serve::<ark_bls12_381::Fr>(&job)
    } else {
        Err(format!("unknown modulus {}", job.modulus).into())
    }
}
