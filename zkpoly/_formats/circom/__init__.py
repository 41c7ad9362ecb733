"""The files of circom and snarkjs. docs/circom.md says which."""
