//! Points in ark-ec.

use crate::arkworks::{list, scalar};
use ark_ec::short_weierstrass::{Affine, Projective, SWCurveConfig};
use ark_ec::{AffineRepr, CurveGroup, VariableBaseMSM};
use ark_ff::Field;
use serde_json::{json, Value};

pub fn answer(request: &Value) -> Option<Value> {
    match (request["field"].as_str().unwrap(), request["input"]["group"].as_u64().unwrap()) {
        ("bn254", 1) => run::<ark_bn254::g1::Config>(request),
        ("bn254", 2) => run::<ark_bn254::g2::Config>(request),
        ("bls12-381", 1) => run::<ark_bls12_381::g1::Config>(request),
        ("bls12-381", 2) => run::<ark_bls12_381::g2::Config>(request),
        ("grumpkin", 1) => run::<ark_grumpkin::GrumpkinConfig>(request),
        ("pallas", 1) => run::<ark_pallas::PallasConfig>(request),
        ("vesta", 1) => run::<ark_vesta::VestaConfig>(request),
        other => panic!("unknown group {other:?}"),
    }
}

fn run<C: SWCurveConfig>(request: &Value) -> Option<Value> {
    let scalars = list::<C::ScalarField>(&request["input"]["scalars"]);
    if request["op"] == "multiples" {
        let multiples = scalars.iter().map(|k| text(C::GENERATOR * k));
        return Some(json!({"points": multiples.collect::<Vec<_>>()}));
    }
    let points: Vec<_> = request["input"]["points"].as_array().unwrap().iter().map(point).collect();
    Some(json!({"sum": text(Projective::<C>::msm(&points, &scalars).ok()?)}))
}

fn point<C: SWCurveConfig>(xy: &Value) -> Affine<C> {
    match xy {
        Value::Null => Affine::identity(),
        _ => Affine::new(coordinate(&xy[0]), coordinate(&xy[1])),
    }
}

fn coordinate<F: Field>(value: &Value) -> F {
    let parts = if value.is_array() { list(value) } else { vec![scalar(value)] };
    F::from_base_prime_field_elems(parts).unwrap()
}

fn text<C: SWCurveConfig>(point: Projective<C>) -> Value {
    let written = |coordinate: C::BaseField| {
        let parts: Vec<_> = coordinate.to_base_prime_field_elements().map(|c| c.to_string()).collect();
        if parts.len() == 1 { json!(parts[0]) } else { json!(parts) }
    };
    json!(point.into_affine().xy().map(|(x, y)| [written(x), written(y)]))
}
