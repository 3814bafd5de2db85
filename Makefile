# Every target sets itself up in .venv. It needs Python 3.11 or later, and Rust.

PYTHON ?= python3
GROUP ?= dev

BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check install --quiet
RUST := Cargo.toml Cargo.lock $(shell find rust/*/src rust/*/Cargo.toml)

BUILT := .venv/.built
TOOLS := .venv/.tools-$(GROUP)

export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test lint docs bench compare clean
.NOTPARALLEL:

demo: $(BUILT)
	@$(BIN)/drayage demo

test: $(BUILT) $(TOOLS)
	cargo test --locked --package drayage-core
	$(BIN)/python -m pytest -p no:benchmark --numprocesses auto --maxprocesses 4 --dist worksteal

lint: $(BUILT) $(TOOLS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest drayage._core --allowlist tests/stubtest-allowlist.txt
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

# The pages are always built afresh, because Sphinx does not know that the reference depends on the docstrings.
docs: $(BUILT) .venv/.tools-docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs . build/docs
	@echo "The manual is in build/docs/README.html."

bench: $(BUILT) $(TOOLS)
	$(BIN)/python -m pytest benches
	cargo bench --locked --package drayage-core

compare: $(BUILT)
	$(PIP) --group bench
	$(BIN)/python -m benches.peers $(FLAGS)

clean:
	rm -rf .venv build target python/drayage/_core*.so

# Dependency groups came with pip 25.1.
.venv/.created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	@touch $@

# The install is editable, so only a change to the Rust or to the dependencies needs a new one.
$(BUILT): .venv/.created pyproject.toml $(RUST)
	@command -v cargo > /dev/null || { echo "Rust is needed, and cargo is not on the PATH" >&2; exit 1; }
	@echo "Building drayage. The first time takes a few minutes."
	$(PIP) --editable .
	@touch $@

.venv/.tools-%: .venv/.created pyproject.toml
	$(PIP) --group $*
	@touch $@
