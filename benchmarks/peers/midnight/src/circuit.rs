//! Vanilla PLONK as a circuit of midnight-proofs, with the library's own permutation argument.

use midnight_curves::bn256::Fr;
use midnight_proofs::circuit::{Layouter, Region, SimpleFloorPlanner, Value};
use midnight_proofs::plonk::{Advice, Circuit, Column, ConstraintSystem, Constraints, Error, Fixed};
use midnight_proofs::poly::Rotation;

use crate::protocol::Outcome;
use crate::prover::elements;

/// PLONK's degree is 4, and the library adds a factor that exempts the reserved rows. With a lower
/// degree it would split the running product z into several.
pub const DEGREE: usize = 5;

/// The library keeps the last rows for blinding, so their gates and copies are left out.
pub const RESERVED_ROWS: usize = 6;

#[derive(Clone)]
pub struct Plonk {
    wires: [Vec<Fr>; 3],
    selectors: [Vec<Fr>; 5],
    /// Row i of b is a copy of row `sources[i]` of a.
    sources: Vec<usize>,
}

#[derive(Clone)]
pub struct Columns {
    wires: [Column<Advice>; 3],
    selectors: [Column<Fixed>; 5],
}

impl Plonk {
    /// The inputs are a, b, c, qm, ql, qr, qo and qc, and then the sources as 32-bit integers.
    pub fn from_inputs(inputs: &[Vec<u8>]) -> Outcome<Self> {
        let column = |i: usize| elements::<Fr>(&inputs[i]);
        let word = |bytes: &[u8]| u32::from_le_bytes(bytes.try_into().unwrap()) as usize;
        Ok(Self {
            wires: [column(0)?, column(1)?, column(2)?],
            selectors: [column(3)?, column(4)?, column(5)?, column(6)?, column(7)?],
            sources: inputs[8].chunks(4).map(word).collect(),
        })
    }

    pub fn rows(&self) -> usize {
        self.sources.len()
    }

    fn assign(&self, columns: &Columns, mut region: Region<Fr>) -> Result<(), Error> {
        let usable_rows = self.rows() - RESERVED_ROWS;
        for (&column, values) in columns.selectors.iter().zip(&self.selectors) {
            for (row, &value) in values[..usable_rows].iter().enumerate() {
                region.assign_fixed(|| "selector", column, row, || Value::known(value))?;
            }
        }
        let mut cells = [vec![], vec![], vec![]];
        for (wire, &column) in columns.wires.iter().enumerate() {
            for (row, &value) in self.wires[wire][..usable_rows].iter().enumerate() {
                let assigned = region.assign_advice(|| "wire", column, row, || Value::known(value));
                cells[wire].push(assigned?.cell());
            }
        }
        let [a, b, _] = cells;
        for (&copy, &source) in b.iter().zip(&self.sources) {
            if source < usable_rows {
                region.constrain_equal(a[source], copy)?;
            }
        }
        Ok(())
    }
}

impl Circuit<Fr> for Plonk {
    type Config = Columns;
    type FloorPlanner = SimpleFloorPlanner;

    fn without_witnesses(&self) -> Self {
        self.clone()
    }

    fn configure(system: &mut ConstraintSystem<Fr>) -> Columns {
        let wires = [(); 3].map(|()| system.advice_column());
        let selectors = [(); 5].map(|()| system.fixed_column());
        for wire in wires {
            system.enable_equality(wire);
        }
        system.set_minimum_degree(DEGREE);
        system.create_gate("gate", |cells| {
            let [a, b, c] = wires.map(|column| cells.query_advice(column, Rotation::cur()));
            let [qm, ql, qr, qo, qc] =
                selectors.map(|column| cells.query_fixed(column, Rotation::cur()));
            let gate = qm * a.clone() * b.clone() + ql * a + qr * b + qo * c + qc;
            Constraints::without_selector(vec![gate])
        });
        Columns { wires, selectors }
    }

    fn synthesize(&self, columns: Columns, mut layouter: impl Layouter<Fr>) -> Result<(), Error> {
        layouter.assign_region(|| "rows", |region| self.assign(&columns, region))
    }
}
