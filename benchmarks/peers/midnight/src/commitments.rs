//! KZG with a known secret s. The commitment to f is f(s) G, which then takes no multi-scalar
//! multiplication. That keeps the untimed part of a turn short, and the proof is still a real one.

use std::hash::Hash;
use std::iter::successors;

use ff::Field;
use group::Group;
use midnight_curves::bn256::{Bn256, Fr, G1, G2};
use midnight_proofs::poly::commitment::{Guard, Params, PolynomialCommitmentScheme};
use midnight_proofs::poly::kzg::params::{ParamsKZG, ParamsVerifierKZG};
use midnight_proofs::poly::kzg::KZGCommitmentScheme;
use midnight_proofs::poly::{Coeff, Error, EvaluationDomain, LagrangeCoeff, Polynomial};
use midnight_proofs::poly::{ProverQuery, VerifierQuery};
use midnight_proofs::transcript::{Hashable, Sampleable, Transcript};
use midnight_proofs::utils::arithmetic::{compute_inner_product, eval_polynomial};

use crate::stopwatch::{marked, Call};

pub type Kzg = KZGCommitmentScheme<Bn256>;

/// With this secret, each point s^i G is the double of the one before.
const SECRET: Fr = Fr::from_raw([2, 0, 0, 0]);

pub struct Parameters {
    k: u32,
    lagrange_at_secret: Vec<Fr>,
    /// Without these, a proof stops short of its openings.
    for_openings: Option<ParamsKZG<Bn256>>,
}

impl Parameters {
    pub fn new(k: u32) -> Self {
        let domain = EvaluationDomain::new(2, k);
        let lagrange_at_secret = domain.l_i_range(SECRET, SECRET.pow([1 << k]), 0..1 << k);
        Self { k, lagrange_at_secret, for_openings: None }
    }

    /// Makes later proofs complete, and gives what their verifier needs.
    pub fn enable_openings(&mut self) -> ParamsVerifierKZG<Bn256> {
        let powers = successors(Some(G1::generator()), |point| Some(point.double()));
        let (powers, g2) = (powers.take(1 << self.k).collect(), G2::generator());
        // Openings commit only to coefficients, so they read nothing of the Lagrange points.
        let unused = Some(vec![G1::identity(); 1 << self.k]);
        let parameters = ParamsKZG::from_parts(self.k, powers, unused, g2, g2 * SECRET);
        self.for_openings.insert(parameters).verifier_params()
    }
}

impl Params for Parameters {
    fn max_k(&self) -> u32 {
        self.k
    }

    fn downsize(&mut self, k: u32) {
        *self = Self::new(k);
    }
}

/// The prover's half of the scheme. Its proofs are for the verifier of `Kzg`.
#[derive(Clone, Debug)]
pub struct Shortcut;

impl PolynomialCommitmentScheme<Fr> for Shortcut {
    type Parameters = Parameters;
    type Commitment = G1;
    type VerifierParameters = ();
    type VerificationGuard = NoVerifier;

    fn gen_params(k: u32) -> Parameters {
        Parameters::new(k)
    }

    fn get_verifier_params(_: &Parameters) {}

    fn commit(_: &Parameters, f: &Polynomial<Fr, Coeff>) -> G1 {
        marked(Call::CommitToCoefficients, || G1::generator() * eval_polynomial(f, SECRET))
    }

    fn commit_lagrange(parameters: &Parameters, f: &Polynomial<Fr, LagrangeCoeff>) -> G1 {
        let weights = &parameters.lagrange_at_secret;
        marked(Call::CommitToValues, || G1::generator() * compute_inner_product(f, weights))
    }

    fn multi_open<T: Transcript>(
        parameters: &Parameters,
        queries: &[ProverQuery<Fr>],
        transcript: &mut T,
    ) -> Result<(), Error>
    where
        Fr: Sampleable<T::Hash> + Hash + Ord + Hashable<T::Hash>,
        G1: Hashable<T::Hash>,
    {
        match &parameters.for_openings {
            Some(real) => Kzg::multi_open(real, queries, transcript),
            None => Ok(()),
        }
    }

    fn multi_prepare<'com, T: Transcript>(
        _: &[VerifierQuery<'com, Fr, Self>],
        _: &mut T,
    ) -> Result<NoVerifier, Error>
    where
        G1: 'com,
    {
        Err(Error::OpeningError)
    }
}

pub enum NoVerifier {}

impl Guard<Fr, Shortcut> for NoVerifier {
    fn verify(self, _: &()) -> Result<(), Error> {
        match self {}
    }
}
