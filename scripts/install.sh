#!/bin/sh
# install.sh BUILT DESTINATION: installs what build-libraries.sh left in BUILT. No installed file
# names its own location, so the tree can be staged or moved.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
built=$1 prefix=$2
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")
soname=$(readlink "$built/libagcd.so")

fill() {
    sed -e "s/@VERSION@/$version/" -e "s/@SONAME@/$soname/" "$root/packaging/$1.in" >"$2/$1"
    chmod 644 "$2/$1"
}

install -d "$prefix/include/agcd" "$prefix/lib/pkgconfig" "$prefix/lib/cmake/agcd"
install -m 644 "$root/include/agcd.h" "$root/include/agcd.hpp" "$prefix/include"
install -m 644 "$root"/include/agcd/*.hpp "$prefix/include/agcd"
install -m 644 "$built/libagcd.a" "$prefix/lib"
install -m 755 "$built/$soname" "$prefix/lib/$soname"
ln -sf "$soname" "$prefix/lib/libagcd.so"
fill agcd.pc "$prefix/lib/pkgconfig"
fill agcd-config.cmake "$prefix/lib/cmake/agcd"
fill agcd-config-version.cmake "$prefix/lib/cmake/agcd"
