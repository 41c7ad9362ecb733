"""Readers for the files of circom and snarkjs. docs/circom.md lists the files that they take."""
