#!/bin/sh
# build-libraries.sh OUT: builds the ELF libraries that are fit to install, in the folder OUT.
#
# The soname is set here, since one set in build.rs would leak into dependent crates. The archive
# is linked into one object with only agcd_* global: as Rust leaves it, it exports the standard
# library, clashes with other Rust archives, and replaces the host's cbrt and fmod.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
out=$(cd "$1" && pwd)
soname=libagcd.so.$(sed -n 's/^#define AGCD_ABI_VERSION //p' "$root/include/agcd.h")

"${CARGO:-cargo}" rustc --release --locked --lib --crate-type cdylib,staticlib \
    --manifest-path "$root/Cargo.toml" --target-dir "$out/cargo" -- -C "link-arg=-Wl,-soname,$soname"
cd "$out"
if ! cmp -s cargo/release/libagcd.so "$soname" || [ ! -f libagcd.a ]; then
    set --
    for symbol in $("${NM:-nm}" -D --defined-only cargo/release/libagcd.so | sed -n 's/.* \(agcd_.*\)/\1/p'); do
        set -- "$@" -u "$symbol"
    done
    "${LD:-ld}" -r --gc-sections --force-group-allocation "$@" cargo/release/libagcd.a -o agcd.o
    "${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='agcd_*' --strip-debug -R .llvmbc -R .llvmcmd agcd.o
    rm -f libagcd.a "$soname"
    "${AR:-ar}" rcs libagcd.a agcd.o
    cp cargo/release/libagcd.so "$soname"
fi
ln -sf "$soname" libagcd.so
