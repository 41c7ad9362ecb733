module zkpoly/benchmarks/protocol

go 1.26.8
