PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST ?= .venv-lowest

.PHONY: run test test-slow test-lowest test-slurm lint validate tables benchmark docs setup

run: setup
	$(BIN)/gearfea run chen-tsay --solver both -o out/chen-tsay

test: setup
	@sh scripts/system-packages.sh --browser
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal

# Each core has a test already, so the solvers' own threads only cost time. `test` has them.
test-slow: setup
	@sh scripts/system-packages.sh --browser
	@sh scripts/other-calculix.sh
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal -m slow

# TESTS=PATH runs only some.
test-lowest: $(LOWEST)/constraints.txt
	@sh scripts/system-packages.sh --browser
	@sh scripts/other-calculix.sh
	OPENBLAS_NUM_THREADS=1 $(LOWEST)/bin/pytest -n auto -m "not validation and not slurm" $(TESTS)

test-slurm: setup
	OPENBLAS_NUM_THREADS=1 sh scripts/with-slurm.sh $(BIN)/pytest -m slurm

# mypy needs the checkout under its import name.
lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@link=$$(mktemp -d) && ln -s "$(CURDIR)" "$$link/gearfea" && \
	(cd "$$link" && MYPYPATH=. "$(abspath $(BIN))/mypy" --config-file gearfea/pyproject.toml \
		--cache-dir "$(CURDIR)/.mypy_cache" \
		$(foreach name,surfaces rating mesh solvers post pipeline,-p gearfea.$(name))); \
	status=$$?; rm -r "$$link"; exit $$status

# RESUME=1 keeps the CalculiX solves of earlier runs, and TESTS=PATH runs only some tests.
validate: setup
	$(if $(RESUME),,rm -rf build/validation)
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -m validation -n auto --dist loadfile $(TESTS)

# The same tests, which then write what they have found into the manual's tables.
tables: export GEARFEA_WRITE_TABLES = 1
tables: export PYTEST_ADDOPTS = -rP
tables: validate

benchmark: export GEARFEA_WRITE_TABLES = 1
benchmark: setup
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/studies.py
	$(BIN)/python benchmarks/shafts.py
	$(BIN)/python benchmarks/double_helical.py
	$(BIN)/python benchmarks/spectrum.py
	$(BIN)/python benchmarks/pitch_errors.py
	$(BIN)/python benchmarks/design.py
	$(BIN)/python benchmarks/calculix.py

docs: setup
	$(BIN)/mkdocs build --strict

# Compiled as pip does on installing: where Python may not keep byte code, each command starts slowly.
setup: $(VENV)/.installed
	@sh scripts/system-packages.sh
	@$(BIN)/python -m compileall -q surfaces rating mesh solvers post pipeline

$(VENV)/.installed: pyproject.toml
	@sh scripts/environment.sh "$(PYTHON)" "$(VENV)"
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@

$(LOWEST)/constraints.txt: pyproject.toml scripts/lowest_versions.py
	@sh scripts/environment.sh "$(PYTHON)" "$(LOWEST)"
	$(LOWEST)/bin/python scripts/lowest_versions.py > $@.new
	$(LOWEST)/bin/python -m pip install --quiet --constraint $@.new --editable ".[dev]"
	@mv $@.new $@
