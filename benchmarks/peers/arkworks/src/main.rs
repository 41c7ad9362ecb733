//! The NTTs and multilinear evaluation of ark-poly, ark-groth16's witness map and ark-ec's MSM.

mod msm;
#[path = "../../protocol.rs"]
mod protocol;

use ark_ec::short_weierstrass::SWCurveConfig;
use ark_ff::PrimeField;
use ark_groth16::r1cs_to_qap::{LibsnarkReduction, R1CSToQAP};
use ark_poly::{DenseMultilinearExtension, Polynomial};
use ark_poly::{EvaluationDomain, GeneralEvaluationDomain, Radix2EvaluationDomain};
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

fn serve<G1: SWCurveConfig, G2: SWCurveConfig>(job: &Job) -> Outcome {
    match job.call.as_str() {
        "msm-g1" => msm::serve::<G1>(job),
        "msm-g2" => msm::serve::<G2>(job),
        "r1cs-quotient" => witness_map::<G1::ScalarField>(job),
        "multilinear-evaluate" => evaluate::<G1::ScalarField>(job),
        _ => transform::<G1::ScalarField>(job),
    }
}

fn evaluate<F: PrimeField>(job: &Job) -> Outcome {
    let (table, point) = (elements::<F>(&job.inputs[0])?, elements::<F>(&job.inputs[1])?);
    let f = DenseMultilinearExtension::from_evaluations_vec(point.len(), table);
    protocol::serve([F::ZERO], |_| {}, |value| *value = [f.evaluate(&point)], |v| bytes_of(v))
}

/// The inputs are the witness, its public part, and the constraints section of a .r1cs file.
fn witness_map<F: PrimeField>(job: &Job) -> Outcome {
    let (witness, public) = (elements::<F>(&job.inputs[0])?, job.inputs[1].len() / ELEMENT_BYTES);
    let word = |bytes: &[u8]| u32::from_le_bytes(bytes[..4].try_into().unwrap()) as usize;
    let (mut matrices, mut rest) = ([vec![], vec![], vec![]], job.inputs[2].as_slice());
    while !rest.is_empty() {
        for matrix in &mut matrices {
            let terms;
            (terms, rest) = rest[4..].split_at(word(rest) * (4 + ELEMENT_BYTES));
            let term = |term: &[u8]| (F::deserialize_uncompressed(&term[4..]).unwrap(), word(term));
            matrix.push(terms.chunks(4 + ELEMENT_BYTES).map(term).collect());
        }
    }
    let map = LibsnarkReduction::witness_map_from_matrices::<F, GeneralEvaluationDomain<F>>;
    protocol::serve(
        vec![],
        |h| *h = vec![],
        |h| *h = map(&matrices, public, matrices[0].len(), &witness).unwrap(),
        |h| bytes_of(&h[..h.len() - 1]), // the top coefficient is always zero
    )
}

fn transform<F: PrimeField>(job: &Job) -> Outcome {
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

fn main() -> Outcome {
    let Some(job) = protocol::job()? else {
        println!("{}", protocol::version(include_str!("../Cargo.lock"), "ark-poly")?);
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(job.threads)
        .build_global()?;
    if job.modulus == ark_bn254::Fr::MODULUS.to_string() {
        serve::<ark_bn254::g1::Config, ark_bn254::g2::Config>(&job)
    } else if job.modulus == ark_bls12_381::Fr::MODULUS.to_string() {
        serve::<ark_bls12_381::g1::Config, ark_bls12_381::g2::Config>(&job)
    } else {
        Err(format!("unknown modulus {}", job.modulus).into())
    }
}
