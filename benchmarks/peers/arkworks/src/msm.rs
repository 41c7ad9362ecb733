//! The multi-scalar multiplication of ark-ec. The inputs are the scalars and the points.

use crate::elements;
use crate::protocol::{self, Job, Outcome};
use ark_ec::short_weierstrass::{Affine, Projective, SWCurveConfig};
use ark_ec::{AffineRepr, CurveGroup, VariableBaseMSM};
use ark_ff::{BigInteger, Field, PrimeField};

fn number_bytes<F: Field>() -> usize {
    F::BasePrimeField::MODULUS_BIT_SIZE.div_ceil(8) as usize
}

fn coordinate<F: Field>(bytes: &[u8]) -> F {
    let lowest_first = bytes.chunks(number_bytes::<F>()).rev();
    F::from_base_prime_field_elems(lowest_first.map(PrimeField::from_be_bytes_mod_order)).unwrap()
}

fn bytes_of<F: Field>(coordinate: F) -> Vec<u8> {
    let parts = coordinate.to_base_prime_field_elements();
    let little: Vec<u8> = parts.flat_map(|part| part.into_bigint().to_bytes_le()).collect();
    little.into_iter().rev().collect()
}

pub fn serve<C: SWCurveConfig>(job: &Job) -> Outcome {
    let scalars = elements::<C::ScalarField>(&job.inputs[0])?;
    let width = number_bytes::<C::BaseField>() * C::BaseField::extension_degree() as usize;
    let point = |xy: &[u8]| Affine::new_unchecked(coordinate(&xy[..width]), coordinate(&xy[width..]));
    let points: Vec<Affine<C>> = job.inputs[1].chunks(2 * width).map(point).collect();
    protocol::serve(
        Affine::<C>::zero(),
        |_| {},
        |sum| *sum = Projective::<C>::msm(&points, &scalars).unwrap().into_affine(),
        |sum| [bytes_of(sum.x), bytes_of(sum.y)].concat(),
    )
}
