//! What the peers on arkworks share, whichever version of it they need.

use ark_ff::PrimeField;

use crate::protocol::{Outcome, ELEMENT_BYTES};

pub fn elements<F: PrimeField>(bytes: &[u8]) -> Outcome<Vec<F>> {
    let decoded = bytes.chunks(ELEMENT_BYTES).map(F::deserialize_uncompressed);
    Ok(decoded.collect::<Result<_, _>>()?)
}

pub fn bytes_of<F: PrimeField>(elements: &[F]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(elements.len() * ELEMENT_BYTES);
    for element in elements {
        element.serialize_uncompressed(&mut bytes).unwrap();
    }
    bytes
}

/// The version of a crate that Cargo resolved.
pub fn version<'a>(lock_file: &'a str, name: &str) -> Outcome<&'a str> {
    let entry = lock_file.split_once(&format!("name = \"{name}\""));
    let number = entry.and_then(|(_, rest)| rest.split('"').nth(1));
    Ok(number.ok_or("the crate is not in Cargo.lock")?)
}
