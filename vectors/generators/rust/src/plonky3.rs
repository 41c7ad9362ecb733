use std::marker::PhantomData;

use p3_bn254::Bn254;
use p3_field::TwoAdicField;
use p3_fri::{FriFoldingStrategy, TwoAdicFriFolding};
use p3_matrix::dense::RowMajorMatrix;
use p3_multilinear_util::{point::Point, poly::Poly};
use serde_json::{json, Value};

pub fn answer(request: &Value) -> Option<Value> {
    assert_eq!(request["field"], "bn254");
    let input = &request["input"];
    Some(match request["op"].as_str().unwrap() {
        "root" => {
            let bits = input["log_size"].as_u64().unwrap() as usize;
            json!({"root": Bn254::two_adic_generator(bits).to_string()})
        }
        "multilinear_evaluate" => {
            let point = Point::new(list(&input["point"]));
            let value: Bn254 = Poly::new(list(&input["table"])).eval_base(&point);
            json!({"value": value.to_string()})
        }
        "multilinear_fix" => {
            let mut table = Poly::new(list(&input["table"]));
            for coordinate in list(&input["point"]) {
                table.fix_prefix_var_mut(coordinate);
            }
            json!({"table": text(table.as_slice())})
        }
        "fold" => {
            // It takes bit-reversed values, and folds as if the offset were 1.
            let beta = scalar(&input["beta"]) / scalar(&request["domain"]["offset"]);
            let pairs = RowMajorMatrix::new(list(&input["values"]), 2);
            let strategy = TwoAdicFriFolding::<(), ()>(PhantomData);
            let folded = FriFoldingStrategy::<Bn254, Bn254>::fold_matrix(&strategy, beta, 1, pairs);
            json!({"values": text(&folded)})
        }
        other => panic!("unknown operation {other}"),
    })
}

fn scalar(decimal: &Value) -> Bn254 {
    Bn254::from_biguint(decimal.as_str().unwrap().parse().unwrap()).unwrap()
}

fn list(decimals: &Value) -> Vec<Bn254> {
    decimals.as_array().unwrap().iter().map(scalar).collect()
}

fn text(elements: &[Bn254]) -> Vec<String> {
    elements.iter().map(Bn254::to_string).collect()
}
