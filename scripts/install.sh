#!/bin/sh
# install.sh BUILT DESTDIR PREFIX LIBDIR: installs what build-libraries.sh left in BUILT. LIBDIR is absolute, or
# relative to PREFIX. No installed file names its own location, so the tree can be staged or moved.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
built=$1 prefix=$2$3
case $4 in /*) libdir=$2$4 ;; *) libdir=$prefix/$4 ;; esac
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")
link=libagcd.so
[ -e "$built/$link" ] || link=libagcd.dylib
soname=$(readlink "$built/$link")
# Byte 4 of an ELF file is 1 for 32 bits.
pointer_size=8
[ "$(od -An -tx1 -N5 "$built/$soname" | tr -d ' ')" != 7f454c4601 ] || pointer_size=4

install -d "$prefix/include/agcd" "$libdir/pkgconfig" "$libdir/cmake/agcd"

# The way from the libraries to the prefix: up to a folder that holds both, and then down.
from=$(cd "$libdir" && pwd -P) to=$(cd "$prefix" && pwd -P) up=.
while case $to/ in "$from"/*) false ;; *) true ;; esac; do
    from=${from%/*} up=$up/..
done
to_prefix=${up#./}${to#"$from"}

fill() {
    sed -e "s|@VERSION@|$version|" -e "s|@SONAME@|$soname|" -e "s|@TO_PREFIX@|$to_prefix|" \
        -e "s|@POINTER_SIZE@|$pointer_size|" "$root/packaging/$1.in" >"$2/$1"
    chmod 644 "$2/$1"
}

install -m 644 "$root/include/agcd.h" "$root/include/agcd.hpp" "$prefix/include"
install -m 644 "$root"/include/agcd/*.hpp "$prefix/include/agcd"
install -m 644 "$built/libagcd.a" "$libdir"
install -m 755 "$built/$soname" "$libdir/$soname"
ln -sf "$soname" "$libdir/$link"
fill agcd.pc "$libdir/pkgconfig"
fill agcd-config.cmake "$libdir/cmake/agcd"
fill agcd-config-version.cmake "$libdir/cmake/agcd"
