//! Vega's sumcheck of eq (a b - c). The inputs are the tables a, b and c.
//!
//! The sumcheck is private, so a turn is a whole proof, and only its `outer_sumcheck` is timed.

#[path = "../../protocol.rs"]
mod protocol;
#[path = "../../prover.rs"]
mod prover;
mod stopwatch;

use std::sync::Arc;
use std::time::Duration;

use bellpepper_core::{num::AllocatedNum, ConstraintSystem, SynthesisError};
use ff::Field;
use protocol::{Job, Outcome};
use prover::Prover;
use stopwatch::Stopwatch;
use vega_prover::provider::Bn254Engine;
use vega_prover::traits::{circuit::VegaCircuit, snark::R1CSSNARKTrait, Engine};

type Fr = <Bn254Engine as Engine>::Scalar;
/// Of Vega's two provers for one circuit, this has the faster sumcheck: its first round uses that
/// a b - c is zero on every row.
type Snark = vega_prover::vega_sc_zkp::VegaZkSNARK<Bn254Engine>;
type Synthesized<T> = Result<T, SynthesisError>;
type Wires = Vec<AllocatedNum<Fr>>;

/// Whether Vega may take the witness for machine words.
const IS_SMALL: bool = false;

/// Row i is (a_i w) (b_i w) = c_i w, for one wire w = 1. So the sumcheck's tables A z, B z and C z
/// are exactly a, b and c, and the rest of the proof has almost nothing to commit to.
#[derive(Clone)]
struct Tables(Arc<[Vec<Fr>; 3]>);

impl VegaCircuit<Bn254Engine> for Tables {
    fn public_values(&self) -> Synthesized<Vec<Fr>> {
        Ok(vec![])
    }

    fn num_challenges(&self) -> usize {
        0
    }

    fn shared<CS: ConstraintSystem<Fr>>(&self, _: &mut CS) -> Synthesized<Wires> {
        Ok(vec![])
    }

    fn precommitted<CS: ConstraintSystem<Fr>>(
        &self,
        cs: &mut CS,
        _shared: &[AllocatedNum<Fr>],
    ) -> Synthesized<Wires> {
        let wire = AllocatedNum::alloc(&mut *cs, || Ok(Fr::ONE))?;
        let ([a, b, c], w) = (&*self.0, wire.get_variable());
        for i in 0..a.len() {
            cs.enforce(|| "row", |lc| lc + (a[i], w), |lc| lc + (b[i], w), |lc| lc + (c[i], w));
        }
        Ok(vec![wire])
    }

    fn synthesize<CS: ConstraintSystem<Fr>>(
        &self,
        _: &mut CS,
        _shared: &[AllocatedNum<Fr>],
        _precommitted: &[AllocatedNum<Fr>],
        _challenges: Option<&[Fr]>,
    ) -> Synthesized<()> {
        Ok(())
    }
}

struct Vega {
    tables: Tables,
    proving_key: <Snark as R1CSSNARKTrait<Bn254Engine>>::ProverKey,
    verifying_key: <Snark as R1CSSNARKTrait<Bn254Engine>>::VerifierKey,
    /// Each proof takes this and hands it back, so that the next one reuses its buffers.
    prepared: Option<<Snark as R1CSSNARKTrait<Bn254Engine>>::PrepSNARK>,
    last_proof: Option<Snark>,
    stopwatch: Stopwatch,
}

fn set_up(job: Job) -> Outcome<Vega> {
    let table = |i: usize| prover::elements::<Fr>(&job.inputs[i]);
    let tables = Tables(Arc::new([table(0)?, table(1)?, table(2)?]));
    let (proving_key, verifying_key) = Snark::setup(tables.clone())?;
    let [rows, _, _, _, padded_rows, ..] = proving_key.sizes();
    assert_eq!([rows, padded_rows], [tables.0[0].len(); 2], "Vega has another number of rows");
    let prepared = Some(Snark::prep_prove(&proving_key, tables.clone(), IS_SMALL)?);
    let stopwatch = Stopwatch::install("outer_sumcheck")?;
    Ok(Vega { tables, proving_key, verifying_key, prepared, last_proof: None, stopwatch })
}

impl Prover for Vega {
    fn time_step(&mut self) -> Outcome<Duration> {
        let prepared = self.prepared.take().ok_or("the last proof failed")?;
        let (proof, prepared) =
            Snark::prove(&self.proving_key, self.tables.clone(), prepared, IS_SMALL)?;
        (self.last_proof, self.prepared) = (Some(proof), Some(prepared));
        self.stopwatch.take_time()
    }

    fn verify(&mut self) -> Outcome {
        self.last_proof.as_ref().ok_or("there is no proof yet")?.verify(&self.verifying_key)?;
        Ok(())
    }
}

fn main() -> Outcome {
    let version = protocol::version(include_str!("../Cargo.lock"), "vega-prover")?;
    prover::main(version, "sumcheck", set_up)
}
