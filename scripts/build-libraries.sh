#!/bin/sh
# build-libraries.sh OUT: builds the libraries that are fit to install, in the folder OUT.
# For another machine, set CARGO_BUILD_TARGET, and NM, LD, OBJCOPY and AR to that machine's tools.
#
# The soname is set here, since one set in build.rs would leak into dependent crates. The ELF archive
# is linked into one object with only agcd_* global: as Rust leaves it, it exports the standard
# library, clashes with other Rust archives, and replaces the host's cbrt and fmod.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
out=$(cd "$1" && pwd)
abi=$(sed -n 's/^#define AGCD_ABI_VERSION //p' "$root/include/agcd.h")

case ${CARGO_BUILD_TARGET:-$("${CARGO:-cargo}" -vV | sed -n 's/^host: //p')} in
*-apple-*) link=libagcd.dylib soname=libagcd.$abi.dylib naming=-install_name,@rpath/ ;;
*) link=libagcd.so soname=libagcd.so.$abi naming=-soname, ;;
esac

# Cargo says where it has put each file.
"${CARGO:-cargo}" rustc --release --locked --lib --message-format=json-render-diagnostics \
    --manifest-path "$root/Cargo.toml" --target-dir "$out/cargo" -- -C "link-arg=-Wl,$naming$soname" >"$out/cargo.json"
built() { sed -n "s|.*\"\([^\"]*/$1\)\".*|\1|p" "$out/cargo.json" | tail -n 1 | grep ''; }
shared=$(built "$link")
archive=$(built libagcd.a)

cd "$out"
if ! cmp -s "$shared" "$soname" || [ ! -f libagcd.a ]; then
    rm -f libagcd.a "$soname"
    if [ "$link" = libagcd.dylib ]; then
        cp "$archive" libagcd.a
    else
        set --
        for symbol in $("${NM:-nm}" -D --defined-only "$shared" | sed -n 's/.* \(agcd_.*\)/\1/p'); do
            set -- "$@" -u "$symbol"
        done
        "${LD:-ld}" -r --gc-sections --force-group-allocation "$@" "$archive" -o agcd.o
        "${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='agcd_*' --strip-debug -R .llvmbc -R .llvmcmd agcd.o

        # The sections that went leave their undefined symbols behind, and weak ones have become strong.
        "${OBJCOPY:-objcopy}" --strip-unneeded agcd.o stripped.o
        "${NM:-nm}" -u stripped.o >needed
        set --
        for symbol in $("${NM:-nm}" -u agcd.o | grep -vxFf needed | sed 's/.* //'); do
            set -- "$@" -N "$symbol"
        done
        "${OBJCOPY:-objcopy}" "$@" agcd.o
        "${AR:-ar}" rcs libagcd.a agcd.o
    fi
    cp "$shared" "$soname"
fi
ln -sf "$soname" "$link"
