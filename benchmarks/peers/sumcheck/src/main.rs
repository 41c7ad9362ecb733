//! The prover of ark-linear-sumcheck on eq (a b - c). The inputs are those four, and the challenges.

#[path = "../../ark.rs"]
mod ark;
#[path = "../../protocol.rs"]
mod protocol;

use std::iter::once;
use std::rc::Rc;

use ark_bn254::Fr;
use ark_linear_sumcheck::ml_sumcheck::data_structures::ListOfProductsOfPolynomials;
use ark_linear_sumcheck::ml_sumcheck::protocol::{verifier::VerifierMsg, IPForMLSumcheck};
use ark_poly::DenseMultilinearExtension;
use ark_serialize::CanonicalSerialize;
use protocol::Outcome;

fn main() -> Outcome {
    let Some(job) = protocol::job()? else {
        println!("{}", ark::version(include_str!("../Cargo.lock"), "ark-linear-sumcheck")?);
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new().num_threads(job.threads).build_global()?;
    let challenges = ark::elements::<Fr>(&job.inputs[4])?;
    let rounds = challenges.len();
    let [eq, a, b, c] = [0, 1, 2, 3].map(|i| {
        let table = ark::elements::<Fr>(&job.inputs[i]).unwrap();
        Rc::new(DenseMultilinearExtension::from_evaluations_vec(rounds, table))
    });
    let mut products = ListOfProductsOfPolynomials::new(rounds);
    products.add_product([eq.clone(), a, b], Fr::from(1));
    products.add_product([eq, c], -Fr::from(1));

    // Its set-up copies the tables, which is not timed.
    let start = || (IPForMLSumcheck::prover_init(&products), vec![]);
    protocol::serve(
        start(),
        |state| *state = start(),
        |(prover, messages)| {
            let replies = challenges.iter().map(|&randomness| Some(VerifierMsg { randomness }));
            for reply in once(None).chain(replies).take(rounds) {
                messages.push(IPForMLSumcheck::prove_round(prover, &reply));
            }
        },
        |(_, messages)| {
            let values = |message| {
                let mut bytes = vec![];
                CanonicalSerialize::serialize_uncompressed(message, &mut bytes).unwrap();
                bytes.split_off(8) // after their count, the values at 0, 1, 2 and 3
            };
            messages.iter().flat_map(values).collect()
        },
    )
}
