PYTHON ?= python3
BIN := .venv/bin
INPUTS := pyproject.toml setup.py $(wildcard reference/fields/compiled/*)
# Modules are compiled when they are first imported, and not all of them when they are installed.
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --editable
unexport PYTHONDONTWRITEBYTECODE
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-numpy test-sanitized test-compilers test-neon test-slow test-lowest mutation coverage docs refresh lint benchmark

demo: .venv/has-package
	@$(BIN)/folded demo

test: .venv/has-test
	$(PYTEST)

# The tests that reach the compiled kernel, again without it.
test-numpy: .venv/has-test
	FOLDED_KERNEL=numpy $(PYTEST) \
		tests/test_fields.py tests/test_riemann_roch.py tests/test_codes.py tests/test_decoding.py \
		tests/test_decoders.py tests/test_pruning.py -k "not reaches_the_johnson_radius"

# The kernel's tests on a copy that is built with GCC's address and undefined-behaviour sanitizers.
test-sanitized: .venv/has-test
	rm -rf build/sanitized && mkdir -p build/sanitized && cp -r reference tests build/sanitized
	cd build/sanitized && rm -f reference/fields/*.so && gcc -O2 -g -shared -fPIC \
		-fsanitize=address,undefined -fno-sanitize-recover=all reference/fields/compiled/module.c \
		-I"$$(../../$(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')" \
		-o reference/fields/_kernel.abi3.so
	cd build/sanitized && LD_PRELOAD="$$(gcc -print-file-name=libasan.so)" \
		ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc FOLDED_EXPECT_KERNEL=1 \
		../../$(BIN)/python -m pytest -q tests/test_kernel.py

# Needs gcc, clang and tcc.
test-compilers: .venv/has-test
	$(PYTEST) -m compilers -k "not neon" tests

# Needs Debian's gcc-aarch64-linux-gnu, clang and qemu-user.
test-neon: .venv/has-test
	$(PYTEST) -m compilers -k neon tests

test-slow: .venv/has-test
	$(PYTEST) -m slow

# Every dependency at the lowest version that pyproject.toml allows, in an environment of its own.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/pip install --quiet uv
	build/lowest/bin/uv pip install --python build/lowest --resolution lowest-direct --editable ".[test]"
	OPENBLAS_NUM_THREADS=1 build/lowest/bin/pytest -q -n auto --maxprocesses 4 --dist worksteal

# Faults planted in reference/, judged by `verify` alone.
mutation: .venv/has-test
	$(BIN)/python tests/mutation/run.py

# The share of the mathematical layers' lines that the quick profile runs.
coverage: .venv/has-test
	$(BIN)/coverage run -m reference verify --jobs 1 > /dev/null
	$(BIN)/coverage report

docs: .venv/has-docs
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --keep-going --conf-dir docs \
		--doctree-dir build/doctrees . build/manual
	@echo "The manual is build/manual/index.html."

# The outputs that are stored in the lessons, and the README's figures.
refresh: .venv/has-test
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python docs/refresh.py

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/has-test
	$(BIN)/python benchmarks/run.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-package: $(INPUTS) | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/has-test: $(INPUTS) | $(BIN)/python
	$(INSTALL) ".[test]"
	@touch $@

.venv/has-lint: $(INPUTS) | $(BIN)/python
	$(INSTALL) ".[test,lint,docs]"
	@touch $@ .venv/has-test .venv/has-docs

.venv/has-docs: $(INPUTS) | $(BIN)/python
	$(INSTALL) ".[docs]"
	@touch $@
