PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
CFLAGS ?= -O2
FUZZ_SECONDS ?= 1200
EXAMPLES = paper noisy_factor bezier_intersect

.PHONY: all library demo test soak header install bench bench-paths fuzz cross clean

# What `make install` installs. Run it first if you install as another user.
all:
	CARGO="$(CARGO)" scripts/build-libraries.sh target/dist

library: all

target/demo/%: c_examples/%.c library
	@mkdir -p target/demo
	$(CC) -std=c99 -pedantic -Wall -Wextra -Werror $(CFLAGS) -Iinclude $< -o $@ \
		-Ltarget/dist -lagcd -lm -Wl,-rpath,'$(CURDIR)/target/dist'

demo: $(EXAMPLES:%=target/demo/%)
	target/demo/paper
	target/demo/noisy_factor
	target/demo/bezier_intersect c_examples/curves.txt target/demo/curves.svg

test:
	$(CARGO) test

# Every property test on a hundred times its seeds. ONLY picks tests by name.
soak:
	AGCD_SOAK=100 $(CARGO) test --no-fail-fast --lib --test algebra --test curves --test surfaces -- --quiet $(ONLY)

header:
	AGCD_WRITE_HEADER=1 $(CARGO) test --test ffi is_current

# Under sudo there may be no cargo; then what `make` built is installed.
install:
	if command -v "$(CARGO)" >/dev/null || [ ! -f target/dist/libagcd.a ]; then $(MAKE) all; fi
	scripts/install.sh target/dist "$(DESTDIR)" "$(PREFIX)" "$(LIBDIR)"

# Open CASCADE joins the races if its headers are here.
OCCT_INCLUDE ?= /usr/include/opencascade
target/libocct_peer.so: benches/occt_peer.cpp
	@mkdir -p target
	$(CXX) -std=c++17 -O2 -Wall -Wextra -Werror -shared -fPIC -isystem $(OCCT_INCLUDE) $< -o $@ $(LDFLAGS) \
		-lTKGeomAlgo -lTKGeomBase -lTKG2d -lTKMath -lTKernel

bench: $(if $(wildcard $(OCCT_INCLUDE)),target/libocct_peer.so)
	@mkdir -p target
	OPENBLAS_NUM_THREADS=1 $(CARGO) run --release --manifest-path benches/Cargo.toml -- $(ONLY)

# A build of its own, in which quick paths can be turned off.
bench-paths:
	RUSTFLAGS="--cfg agcd_switches" $(CARGO) run --release --manifest-path benches/Cargo.toml --target-dir target/switches -- paths

fuzz:
	fuzz/run.sh $(FUZZ_SECONDS)

cross:
	scripts/cross.sh

clean:
	rm -rf target benches/target
