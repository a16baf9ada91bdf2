PYTHON ?= python3
CONFIG ?= quick
BASE ?= main
COMMITS ?= HEAD^!
BIN := .venv/bin
# A run starts many processes, and without bytecode each compiles our sources again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: reproduce test test-fast kernels install docs pictures lint format lock bench bench-site compare check-baseline baseline reference

reproduce: install
	$(BIN)/qcsp run $(CONFIG)

test: install
	$(BIN)/pytest -n 2 --dist loadfile

test-fast: install
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

kernels: install
	$(BIN)/python scripts/compile_kernels.py

install: .venv/installed

# uv is several times faster; pip is the fallback where only pip knows the package index.
# Bytecode is compiled now, which halves the time that each worker takes to import Qrisp.
.venv/installed: requirements.lock pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14) and "qcsp needs Python 3.11 to 3.13; set PYTHON")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet $$(grep '^uv==' requirements.lock)
	$(BIN)/uv pip install --quiet --python .venv --compile-bytecode --requirement requirements.lock \
		|| $(BIN)/pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

bench: install
	test -f ~/.asv-machine.json || $(BIN)/asv machine --yes
	$(BIN)/asv run $(ASV) $(COMMITS)

bench-site: install
	$(BIN)/asv publish

compare: install
	@$(BIN)/qcsp compare $(BASE) HEAD

check-baseline: install
	$(BIN)/qcsp run smoke
	$(BIN)/qcsp compare .ci/baseline results/smoke --set all_claims=true

baseline: install
	$(BIN)/qcsp run smoke
	mkdir -p .ci/baseline
	cp results/smoke/results.csv results/smoke/claims.csv .ci/baseline/

reference: install
	$(BIN)/qcsp run papers
	rm -rf results/reference
	cd results/papers && find claims.csv provenance.json tables figures -type f ! -name '*.pdf' \
		! -name 'experiment-*' ! -name 'growth-*' ! -name 'instances-*' ! -name 'oracles-*' \
		! -name 'progress-*' | tar -cf - -T - \
		| (mkdir ../reference && tar -xf - -C ../reference)

# The site is built from the top folder, since the manual links to the reference results.
docs: install
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs . site
	@echo "Open site/docs/index.html"

pictures: install
	$(BIN)/python scripts/pictures.py

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile src/qcsp/workflow/rules.smk
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yaml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff
	$(BIN)/lint-imports
	$(BIN)/mypy

format: install
	$(BIN)/python scripts/reference_pages.py
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt Snakefile src/qcsp/workflow/rules.smk

lock:
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock
