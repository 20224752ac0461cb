# Benchmarks. No test asserts a time.

.PHONY: bench bench-umat bench-batch bench-timings

bench: bench-umat bench-member bench-batch bench-timings ## Run every benchmark (about 14 GB of memory)

bench-umat: lib ## Time every kind of element and step against a von Mises UMAT
	@scripts/need gfortran
	benches/yardstick/run $(RELEASE)/libfrancois_umat.so

# The feature gets a folder of its own, so that it never ends up in the library that `make` builds.
BENCH := CARGO_TARGET_DIR=$(CURDIR)/target/bench $(CARGO) bench --features parallel

bench-batch: ## Time the paper's batches against a loop of single calls
	$(BENCH) --bench ratios

bench-timings:
	$(BENCH) --bench timings
