//! The quotient of vanilla PLONK in midnight-proofs. `circuit.rs` lists the inputs.
//!
//! The quotient's steps are private, so a turn runs the prover, and `stopwatch.rs` picks them out.

mod circuit;
mod commitments;
#[path = "../../protocol.rs"]
mod protocol;
#[path = "../../prover.rs"]
mod prover;
mod stopwatch;

use std::time::Duration;

use circuit::Plonk;
use commitments::{Kzg, Parameters, Shortcut};
use midnight_curves::bn256::Fr;
use midnight_proofs::plonk::{self, ProvingKey, VerifyingKey};
use midnight_proofs::poly::commitment::Guard;
use midnight_proofs::transcript::Transcript;
use midnight_proofs::utils::SerdeFormat;
use protocol::{Job, Outcome};
use prover::Prover;
use rand_core::OsRng;
use stopwatch::{MarkingTranscript, PlainTranscript};

/// The prover allocates each coset anew, and the system's allocator would fault in every page.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

struct Midnight {
    circuit: [Plonk; 1],
    parameters: Parameters,
    key: ProvingKey<Fr, Shortcut>,
}

fn set_up(job: Job) -> Outcome<Midnight> {
    let circuit = Plonk::from_inputs(&job.inputs)?;
    let (rows, k) = (circuit.rows(), circuit.rows().ilog2());
    let parameters = Parameters::new(k);
    let key = plonk::keygen_pk(plonk::keygen_vk_with_k(&parameters, &circuit, k)?, &circuit)?;

    let (domain, system) = (key.get_vk().get_domain(), key.get_vk().cs());
    assert_eq!(1 << domain.k(), rows, "the domain has another number of rows");
    assert_eq!(system.degree(), circuit::DEGREE);
    assert_eq!(domain.extended_len(), 4 * rows, "vanilla PLONK needs no larger domain than 4 n");
    assert_eq!(system.blinding_factors() + 1, circuit::RESERVED_ROWS);
    Ok(Midnight { circuit: [circuit], parameters, key })
}

impl Midnight {
    /// The proof, and the time of its quotient.
    fn prove(&self) -> Outcome<(Vec<u8>, Duration)> {
        let Self { circuit, parameters, key } = self;
        let mut transcript = MarkingTranscript::init();
        stopwatch::reset();
        plonk::create_proof(parameters, key, circuit, 0, &[&[]], &mut transcript, OsRng)?;
        Ok((transcript.finalize(), stopwatch::quotient_time()?))
    }
}

impl Prover for Midnight {
    fn time_step(&mut self) -> Outcome<Duration> {
        Ok(self.prove()?.1)
    }

    /// Makes one more proof, with its openings, for the verifier of the real KZG scheme.
    fn verify(&mut self) -> Outcome {
        let verifier_parameters = self.parameters.enable_openings();
        let (proof, _) = self.prove()?;
        let format = SerdeFormat::RawBytes;
        let key_bytes = self.key.get_vk().to_bytes(format);
        let key = VerifyingKey::<Fr, Kzg>::from_bytes::<Plonk>(&key_bytes, format)?;
        let mut transcript = PlainTranscript::init_from_bytes(&proof);
        let pairing_check = plonk::prepare(&key, &[&[]], &[&[]], &mut transcript)?;
        Ok(pairing_check.verify(&verifier_parameters).map_err(|_| "the proof does not verify")?)
    }
}

fn main() -> Outcome {
    let version = protocol::version(include_str!("../Cargo.lock"), "midnight-proofs")?;
    prover::main(version, "plonk-quotient", set_up)
}
