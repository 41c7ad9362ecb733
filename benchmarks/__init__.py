"""Speed and memory of zkpoly beside its peers. Run `python -m benchmarks`."""
