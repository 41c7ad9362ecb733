use ark_ff::{Fp64, MontBackend, MontConfig, PrimeField};
use ark_poly::domain::radix2::bitreverse_permutation_in_place;
use ark_poly::univariate::{DenseOrSparsePolynomial, DensePolynomial};
use ark_poly::{DenseMultilinearExtension, DenseUVPolynomial, MultilinearExtension, Polynomial};
use ark_poly::{EvaluationDomain, MixedRadixEvaluationDomain, Radix2EvaluationDomain};
use serde_json::{json, Value};

#[derive(MontConfig)]
#[modulus = "17"]
#[generator = "3"]
struct TinyConfig;

pub fn answer(request: &Value) -> Option<Value> {
    match request["field"].as_str().unwrap() {
        "17" => run::<Fp64<MontBackend<TinyConfig, 1>>>(request),
        "bn254" => run::<ark_bn254::Fr>(request),
        "bls12-381" => run::<ark_bls12_381::Fr>(request),
        "bls12-377" => run::<ark_bls12_377::Fr>(request),
        "bw6-761" => run::<ark_bw6_761::Fr>(request),
        "pallas" => run::<ark_pallas::Fr>(request),
        "vesta" => run::<ark_vesta::Fr>(request),
        other => panic!("unknown field {other}"),
    }
}

fn run<F: PrimeField>(request: &Value) -> Option<Value> {
    let (input, domain) = (&request["input"], &request["domain"]);
    Some(match request["op"].as_str().unwrap() {
        "root" => {
            let size = 1 << input["log_size"].as_u64().unwrap();
            json!({"root": Radix2EvaluationDomain::<F>::new(size)?.group_gen.to_string()})
        }
        "ntt" if is_mixed(domain) => {
            json!({"values": text(&mixed_coset::<F>(domain)?.fft(&list::<F>(&input["coeffs"])))})
        }
        "intt" if is_mixed(domain) => {
            json!({"coeffs": text(&mixed_coset::<F>(domain)?.ifft(&list::<F>(&input["values"])))})
        }
        "ntt" => json!({"values": text(&ntt::<F>(domain, &list(&input["coeffs"]))?)}),
        "intt" => json!({"coeffs": text(&intt::<F>(domain, list(&input["values"]))?)}),
        "mul" => json!({"product": text(&(&poly::<F>(&input["f"]) * &poly(&input["g"])))}),
        "divmod" => {
            let f = DenseOrSparsePolynomial::from(poly::<F>(&input["f"]));
            let (q, r) = f.divide_with_q_and_r(&poly(&input["g"]).into())?;
            json!({"q": text(&q), "r": text(&r)})
        }
        "opening_quotient" if domain.is_null() => {
            let (value, quotient) = open::<F>(poly(&input["f"]), scalar(&input["z"]));
            json!({"value": value.to_string(), "quotient": text(&quotient)})
        }
        "opening_quotient" => {
            let f = DensePolynomial::from_coefficients_vec(intt(domain, list(&input["values"]))?);
            let (value, quotient) = open::<F>(f, scalar(&input["z"]));
            json!({"value": value.to_string(), "quotient": text(&ntt(domain, &quotient)?)})
        }
        "multilinear_evaluate" => {
            json!({"value": table::<F>(input).evaluate(&list(&input["point"])).to_string()})
        }
        "multilinear_fix" => {
            let fixed = table::<F>(input).fix_variables(&list(&input["point"]));
            json!({"table": text(&fixed.evaluations)})
        }
        other => panic!("unknown operation {other}"),
    })
}

fn table<F: PrimeField>(input: &Value) -> DenseMultilinearExtension<F> {
    let values = list(&input["table"]);
    DenseMultilinearExtension::from_evaluations_vec(values.len().ilog2() as usize, values)
}

fn is_mixed(domain: &Value) -> bool {
    !domain["size"].as_u64().unwrap().is_power_of_two()
}

/// With its own root, which must be the request's.
fn mixed_coset<F: PrimeField>(domain: &Value) -> Option<MixedRadixEvaluationDomain<F>> {
    let size = domain["size"].as_u64().unwrap() as usize;
    let coset = MixedRadixEvaluationDomain::new_coset(size, scalar(&domain["offset"]))?;
    assert_eq!((coset.size(), coset.group_gen()), (size, scalar(&domain["root"])));
    Some(coset)
}

fn open<F: PrimeField>(f: DensePolynomial<F>, z: F) -> (F, DensePolynomial<F>) {
    let divisor = DensePolynomial::from_coefficients_vec(vec![-z, F::ONE]);
    (f.evaluate(&z), &f / &divisor)
}

fn ntt<F: PrimeField>(domain: &Value, coeffs: &[F]) -> Option<Vec<F>> {
    Some(reorder(domain, coset::<F>(domain)?.fft(coeffs)))
}

fn intt<F: PrimeField>(domain: &Value, values: Vec<F>) -> Option<Vec<F>> {
    Some(coset::<F>(domain)?.ifft(&reorder(domain, values)))
}

fn coset<F: PrimeField>(domain: &Value) -> Option<Radix2EvaluationDomain<F>> {
    let size = domain["size"].as_u64().unwrap() as usize;
    Radix2EvaluationDomain::new_coset(size, scalar(&domain["offset"]))
}

fn reorder<F>(domain: &Value, mut values: Vec<F>) -> Vec<F> {
    if domain["order"] == "bit-reversed" {
        let width = values.len().ilog2();
        bitreverse_permutation_in_place(&mut values, width);
    }
    values
}

pub fn scalar<F: PrimeField>(decimal: &Value) -> F {
    F::from_str(decimal.as_str().unwrap()).ok().unwrap()
}

pub fn list<F: PrimeField>(decimals: &Value) -> Vec<F> {
    decimals.as_array().unwrap().iter().map(scalar).collect()
}

fn poly<F: PrimeField>(decimals: &Value) -> DensePolynomial<F> {
    DensePolynomial::from_coefficients_vec(list(decimals))
}

fn text<F: PrimeField>(elements: &[F]) -> Vec<String> {
    elements.iter().map(F::to_string).collect()
}
