#!/usr/bin/env bash
# Runs the Rust tests and the C harness for aarch64 Linux under qemu, and x86-64 Windows under wine.
# It builds each standard library from source, with these Debian packages:
#     rustc-web cargo-web rust-web-src qemu-user g++-aarch64-linux-gnu g++-mingw-w64-x86-64 wine wine64
set -euo pipefail
cd "$(dirname "$0")/.."
export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$PWD/target/cross
tests=(--lib --test algebra --test curves --test allocation --test idioms)

# run_on TARGET TOOL_PREFIX RUNNER HARNESS...
run_on() {
    local target=$1 tools=$2 runner=$3 out=$CARGO_TARGET_DIR/$1/debug
    local variable=CARGO_TARGET_$(tr 'a-z-' 'A-Z_' <<<"$target")
    export "${variable}_LINKER=$tools-gcc" "${variable}_RUNNER=$runner"
    /usr/bin/cargo test -Zbuild-std --target "$target" "${tests[@]}"
    /usr/bin/cargo build -Zbuild-std --target "$target"
    for source in "${@:4}"; do
        local compiler=("$tools-gcc")
        [[ $source == *.c ]] || compiler=("$tools-g++" -std=c++17 -static-libgcc -static-libstdc++)
        "${compiler[@]}" -O1 -Wall -Wextra -Werror -Iinclude "tests/c/$source" -L"$out" -lagcd -lm -o "$out/harness.exe"
        LD_LIBRARY_PATH=$out $runner "$out/harness.exe"
        echo "test $target $source ... ok"
    done
}

common=(abi_baseline.c polynomials.c curves.c splines.c float_modes.c wrapper.cpp)
if [[ ${1:-aarch64} == aarch64 ]]; then
    run_on aarch64-unknown-linux-gnu aarch64-linux-gnu "qemu-aarch64 -L /usr/aarch64-linux-gnu" "${common[@]}" threads.c
fi
if [[ ${1:-windows} == windows ]]; then
    export WINEDEBUG=-all WINEPREFIX=$CARGO_TARGET_DIR/wine WINEPATH=$CARGO_TARGET_DIR/shim
    # Rust's standard library imports this random source of Windows 10, which wine 8 lacks.
    mkdir -p "$WINEPATH"
    x86_64-w64-mingw32-gcc -Wall -Wextra -Werror -shared -o "$WINEPATH/bcryptprimitives.dll" -x c - <<'END'
unsigned char SystemFunction036(void *, unsigned long);
int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, (unsigned long)count); }
END
    run_on x86_64-pc-windows-gnu x86_64-w64-mingw32 wine "${common[@]}"
fi
