//! mcl's multi-scalar multiplication in G1 of BLS12-381. The inputs are the scalars and the points.

#[path = "../../protocol.rs"]
mod protocol;

use mcl_rust::{CurveType, Fp, Fr, G1};
use protocol::{Outcome, ELEMENT_BYTES};
use rayon::prelude::*;

const COORDINATE_BYTES: usize = 48;

fn scalar(bytes: &[u8]) -> Fr {
    let mut scalar = Fr::zero();
    assert!(scalar.deserialize(bytes));
    scalar
}

fn coordinate(big_endian: &[u8]) -> Fp {
    let mut coordinate = Fp::zero();
    assert!(coordinate.deserialize(&reversed(big_endian)));
    coordinate
}

fn reversed(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().rev().copied().collect()
}

fn point(bytes: &[u8]) -> G1 {
    let (x, y) = bytes.split_at(COORDINATE_BYTES);
    G1 { x: coordinate(x), y: coordinate(y), z: Fp::from_int(1) }
}

/// The crate leaves out mcl's `mulVecMT`, so this does the same: an equal share for each thread.
fn msm(points: &[G1], scalars: &[Fr], threads: usize) -> G1 {
    let share = points.len().div_ceil(threads);
    let shares = points.par_chunks(share).zip(scalars.par_chunks(share));
    let subtotals = shares.map(|(points, scalars)| {
        let mut subtotal = G1::zero();
        G1::mul_vec(&mut subtotal, points, scalars);
        subtotal
    });
    let mut affine = G1::zero();
    G1::normalize(&mut affine, &subtotals.reduce(G1::zero, |a, b| &a + &b));
    affine
}

fn main() -> Outcome {
    let Some(job) = protocol::job()? else {
        let number = protocol::version(include_str!("../Cargo.lock"), "mcl_rust")?;
        let digits = mcl_rust::get_version(); // 0xABC is A.BC.
        println!("{number} (mcl {:x}.{:02x})", digits >> 8, digits & 0xff);
        return Ok(());
    };
    assert!(mcl_rust::init(CurveType::BLS12_381));
    if job.call != "msm-g1" || job.modulus != mcl_rust::get_curve_order() {
        return Err(format!("unknown call {} modulo {}", job.call, job.modulus).into());
    }
    rayon::ThreadPoolBuilder::new().num_threads(job.threads).build_global()?;
    let scalars: Vec<Fr> = job.inputs[0].chunks(ELEMENT_BYTES).map(scalar).collect();
    let points: Vec<G1> = job.inputs[1].chunks(2 * COORDINATE_BYTES).map(point).collect();
    protocol::serve(
        G1::zero(),
        |_| {},
        |sum| *sum = msm(&points, &scalars, job.threads),
        |sum| [reversed(&sum.x.serialize()), reversed(&sum.y.serialize())].concat(),
    )
}
