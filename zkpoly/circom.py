"""Circuits, witnesses and keys from circom and snarkjs, and the quotient of a Groth16 proof."""

from zkpoly._formats.circom.circuit import read_r1cs
from zkpoly._formats.circom.witness_file import read_witness
from zkpoly._formats.circom.zkey_file import read_zkey
from zkpoly._proofs.proving_key import ProvingKey
from zkpoly._proofs.r1cs import R1CS

__all__ = ["R1CS", "ProvingKey", "read_r1cs", "read_witness", "read_zkey"]
