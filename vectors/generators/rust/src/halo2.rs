//! halo2curves has a bare forward transform. Padding, cosets and the inverse are built round it.

use halo2curves::{bls12381, bn256, ff::PrimeField, fft::best_fft, pasta};
use num_bigint::BigUint;
use serde_json::{json, Value};

pub fn answer(request: &Value) -> Option<Value> {
    Some(match request["field"].as_str().unwrap() {
        "bn254" => run::<bn256::Fr>(request),
        "bls12-381" => run::<bls12381::Fr>(request),
        "pallas" => run::<pasta::Fq>(request),
        "vesta" => run::<pasta::Fp>(request),
        other => panic!("unknown field {other}"),
    })
}

fn run<F: PrimeField>(request: &Value) -> Value {
    let (input, domain) = (&request["input"], &request["domain"]);
    if request["op"] == "root" {
        return json!({"root": text(&root::<F>(input["log_size"].as_u64().unwrap() as u32))});
    }
    let size = domain["size"].as_u64().unwrap();
    let log_size = size.ilog2();
    let offset: F = scalar(&domain["offset"]);
    match request["op"].as_str().unwrap() {
        "ntt" => {
            let mut data = list::<F>(&input["coeffs"]);
            data.resize(data.len().max(size as usize), F::ZERO);
            scale_by_powers(&mut data, F::ONE, offset);
            best_fft(&mut data, root::<F>(log_size), log_size);
            json!({"values": data.iter().map(text).collect::<Vec<_>>()})
        }
        "intt" => {
            let mut data = list::<F>(&input["values"]);
            best_fft(&mut data, root::<F>(log_size).invert().unwrap(), log_size);
            let size_inverse = F::from(size).invert().unwrap();
            scale_by_powers(&mut data, size_inverse, offset.invert().unwrap());
            json!({"coeffs": data.iter().map(text).collect::<Vec<_>>()})
        }
        other => panic!("unknown operation {other}"),
    }
}

fn root<F: PrimeField>(log_size: u32) -> F {
    (log_size..F::S).fold(F::ROOT_OF_UNITY, |root, _| root.square())
}

fn scale_by_powers<F: PrimeField>(data: &mut [F], mut factor: F, ratio: F) {
    for element in data {
        *element *= factor;
        factor *= ratio;
    }
}

fn scalar<F: PrimeField>(decimal: &Value) -> F {
    F::from_str_vartime(decimal.as_str().unwrap()).unwrap()
}

fn list<F: PrimeField>(decimals: &Value) -> Vec<F> {
    decimals.as_array().unwrap().iter().map(scalar).collect()
}

fn text<F: PrimeField>(element: &F) -> String {
    BigUint::from_bytes_le(element.to_repr().as_ref()).to_string()
}
