# Every law against tests of real concrete: the results, the page that is drawn from them, and their tests.

PLANE := target/validation/libplane.so
PLANE_FLAGS = -std=c99 -O3 -Iinclude $(C_STRICT)

.PHONY: validate validate-design members bench-member test-validation lint-validation
test-more: test-validation
lint: lint-validation

# VALIDATE holds further options, such as VALIDATE="--laws fixed --groups panels".
validate: lib cli $(PLANE) $(VENV)/installed ## Run published tests of concrete, and draw docs/validation.md
	$(PYTHON) -m validation $(VALIDATE)
	$(PYTHON) -m validation.effects

validate-design: lib cli $(PLANE) $(VENV)/installed ## Run the members with lower values too, for their design resistance
	$(PYTHON) -m validation.lowered
	$(PYTHON) -m validation --groups

members: hosts aster cli $(PLANE) ## Load a tested member of each kind in CalculiX, and one in Code_Aster
	$(PYTHON) -m validation.implicit
	$(PYTHON) -m validation.implicit --host code-aster --groups deep

bench-member: lib cli $(PLANE) $(VENV)/installed ## Time the VUMAT and batches on the points of a tested beam
	@mkdir -p target/bench
	$(PYTHON) -m validation.steps target/bench/member.txt
	$(BENCH) --bench ratios -- $(CURDIR)/target/bench/member.txt

test-validation: hosts aster cli $(PLANE) ## Check the bounds, validation/results.csv and docs/validation.md
	$(PYTHON) -m pytest validation/tests --numprocesses=2 --dist=loadgroup

# lint-python runs ruff on every folder.
lint-validation: $(VENV)/installed
	$(CC) $(PLANE_FLAGS) -fsyntax-only validation/plane.c
	$(PYTHON) -m mypy --cache-dir $(HOSTS)/mypy validation

$(PLANE): validation/plane.c include/francois.h
	@mkdir -p $(@D)
	$(CC) $(PLANE_FLAGS) -shared -fPIC $< -lm -o $@
