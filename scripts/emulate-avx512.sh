#!/usr/bin/env bash
# Runs the unit tests, which compare every instruction set bit for bit, on an emulated processor with AVX-512.
# QEMU and Valgrind have none, so Bochs boots a kernel whose only program is the tests. It needs these Debian
# packages, and takes a kernel image as its argument:
#     bochs bochs-term bochsbios vgabios isolinux syslinux-common genisoimage cpio
set -euo pipefail
kernel=$(realpath "$1")
cd "$(dirname "$0")/.."
tests=$(cargo test --lib --no-run --message-format=json-render-diagnostics | sed -n 's/.*"executable":"\([^"]*\)".*/\1/p')
out=$PWD/target/avx512
rm -rf "$out"
mkdir -p "$out/root" "$out/disc"
cd "$out"

cp "$tests" root/tests
strip root/tests
ldd root/tests | grep -o '/[^ ]*' | xargs cp --parents -L -t root
(cd root && find . | cpio --quiet -o -H newc) >disc/root
cp "$kernel" disc/kernel
cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 disc
# Bochs misreports the size of the compacted register state, so those forms of XSAVE are hidden.
cat >disc/isolinux.cfg <<'END'
default kernel initrd=root console=ttyS0,115200 quiet mitigations=off clearcpuid=xsaves,xsavec,pku rdinit=/tests -- --nocapture --test-threads=1
END
genisoimage -quiet -o disc.iso -b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 -boot-info-table disc

cat >bochsrc <<'END'
cpu: model=corei7_skylake_x, ips=200000000
megs: 512
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
display_library: term
speaker: enabled=0
sound: driver=dummy
log: bochs.log
END
echo continue >debugger
touch console
TERM=xterm script -qec 'bochs -q -f bochsrc -rc debugger' /dev/null </dev/null >screen 2>&1 &
emulator=$!
trap 'kill $emulator 2>/dev/null || true' EXIT
for _ in $(seq 900); do
    if grep -q 'test result\|Kernel panic' console || ! kill -0 $emulator 2>/dev/null; then break; fi
    sleep 2
done
# The kernel panics when its only program ends, perhaps before that has printed all it has.
sleep 2
grep -a '^test\|widest' console
grep -q 'the widest set is Avx512' console
grep -q 'test result: ok' console
