#!/usr/bin/env bash
# run.sh [CHECK...]: uses agcd from outside the checkout in each way that docs/embedding.md gives.
# The checks that fetch by URL get the last commit. .ci/run installs the tools.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/moved
strict=(-Wall -Wextra -Werror)
export CFLAGS="${strict[*]}" CXXFLAGS="${strict[*]}"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix

# Prints the code block that follows <!-- snippet: NAME --> in the manual or the README.
snippet() {
    sed -n "/^<!-- snippet: $1 -->/,/^\`\`\`\$/p" "$root/docs/embedding.md" "$root/README.md" | sed '1,2d;$d' |
        sed "s|AGCD_GIT_URL|file://$root|; s|AGCD_COMMIT|$(git -C "$root" rev-parse HEAD)|" | grep ''
}

# expect TEXT COMMAND...: the command succeeds and prints TEXT.
expect() {
    local output
    output=$("${@:2}")
    grep -qF -- "$1" <<<"$output" || { echo "expected '$1' from ${*:2}, got: $output"; return 1; }
}

installed() { LD_LIBRARY_PATH=$prefix/lib "$@"; }

check_symbols() {
    expect "soname: [libagcd.so.1]" readelf -d "$prefix/lib/libagcd.so"
    grep -v '^ *\(//\|\*\)' "$prefix/include/agcd.h" | grep -o 'agcd_[a-z_]*(' | tr -d '(' | sort >declared
    nm -D --defined-only -j "$prefix/lib/libagcd.so" | sort | diff declared -
    nm -g --defined-only -j "$prefix/lib/libagcd.a" | grep -v '^$\|:$' | sort | diff declared -
}

# A build takes as long as its machine code is, so this bound keeps a first build from growing unnoticed.
check_code_size() {
    local bytes
    bytes=$(size -A "$prefix/lib/libagcd.so" | awk '$1 == ".text" { print $2 }')
    echo "the library has $bytes bytes of code" >&3
    ((bytes < 3200000))
}

check_pkg_config() {
    snippet pkg-config >build.sh
    # prints TEXT SNIPPET
    prints() { snippet "$2" >main.c && sh -e build.sh && expect "$1" installed ./main; }
    prints "order 2 at s = 0.5" main.c
    prints "-0.50000 x^0 +1.00000 x^1" gcd.c
    prints "$(snippet readme.txt)" readme.c
}

# The archive leaves libm to the host, and links beside another Rust archive.
check_archive() {
    echo '#[no_mangle] pub extern "C" fn other() -> usize { format!("{}", 12).len() }' >other.rs
    rustc --crate-type staticlib -O other.rs
    cc "${strict[@]}" "$root/tests/embedding/host.c" -I"$prefix/include" "$prefix/lib/libagcd.a" -lm -o alone
    for name in cbrt fmod sqrt fma; do expect " U $name" nm alone; done
    cc "${strict[@]}" -DWITH_OTHER "$root/tests/embedding/host.c" -I"$prefix/include" "$prefix/lib/libagcd.a" libother.a -lm -o both
    ./alone
    ./both
}

# Builds the manual's C++ program against both targets, with $1 in place of find_package.
cmake_with() {
    snippet main.cpp >main.cpp
    local lists
    lists=$(snippet CMakeLists.txt)
    echo "${lists/find_package(agcd 0.1 REQUIRED)/$1}" >CMakeLists.txt
    printf 'add_executable(static main.cpp)\ntarget_link_libraries(static agcd::agcd_static)\n' >>CMakeLists.txt
    cmake -S . -B build
    cmake --build build
    expect "root 0.5" build/main
    expect "root 0.5" build/static
    expect libagcd.so.1 ldd build/main
    [[ $(ldd build/static) != *agcd* ]]
}

check_find_package() { cmake_with "find_package(agcd 0.1 REQUIRED)"; }

# runtime_is_installed: the build in this folder installs a library that its program runs with.
runtime_is_installed() {
    echo 'install(IMPORTED_RUNTIME_ARTIFACTS agcd::agcd DESTINATION lib)' >>CMakeLists.txt
    cmake build
    cmake --install build --prefix bundle
    [[ -f bundle/lib/libagcd.so.1 && -z $(find bundle -xtype l) ]]
}

# With a toolchain file, which also gives cargo a target.
check_add_subdirectory() {
    printf 'set(CMAKE_SYSTEM_NAME Linux)\nset(CMAKE_SYSTEM_PROCESSOR %s)\n' "$(uname -m)" >toolchain.cmake
    CMAKE_TOOLCHAIN_FILE=$PWD/toolchain.cmake cmake_with "add_subdirectory(\"$root\" agcd)"
    [[ -d build/agcd/lib/cargo/$(uname -m)-unknown-linux-gnu ]]
    runtime_is_installed
}

# A distribution's layout: LIBDIR below lib, and the package found through a link /lib -> usr/lib.
check_system_layout() {
    make -s -C "$root" install DESTDIR="$PWD/system" PREFIX=/usr LIBDIR=/usr/lib/multiarch
    ln -s usr/lib system/lib
    cmake_with "find_package(agcd 0.1 REQUIRED PATHS \"$PWD/system/lib/multiarch/cmake/agcd\" NO_DEFAULT_PATH)"
    runtime_is_installed
    snippet main.c >main.c
    cc main.c $(PKG_CONFIG_PATH=$PWD/system/lib/multiarch/pkgconfig pkg-config --cflags --libs agcd) -o main
}

check_versions() {
    # is_found VERSION POINTER_SIZE
    is_found() {
        printf 'cmake_minimum_required(VERSION 3.19)\nproject(user NONE)\nset(CMAKE_SIZEOF_VOID_P %s)\nfind_package(agcd %s REQUIRED)\n' "$2" "$1" >CMakeLists.txt
        rm -rf build
        cmake -S . -B build >/dev/null && echo yes || echo no
    }
    [[ $(is_found 0.0.1 8) == yes && $(is_found 0.1...99 8) == yes && $(is_found 0.1 4) == no ]]
    [[ $(is_found 0.0.1...0.0.9 8) == no && $(is_found '0.0.1...<0.1' 8) == no && $(is_found 99 8) == no ]]
}

check_fetch_content() { cmake_with "$(snippet FetchContent)"; }

check_cargo() {
    cargo package --allow-dirty --manifest-path "$root/Cargo.toml" --target-dir package
    cargo init --name user --vcs none
    snippet Cargo.toml | sed 1d >>Cargo.toml
    snippet main.rs >src/main.rs
    expect "degree 1" cargo run
    [[ $(cargo tree) != *cbindgen* ]]
}

check_python() {
    python3 -m venv venv
    . venv/bin/activate
    pip install -q pytest scipy matplotlib hatchling
    snippet main.py >main.py
    snippet pip >install.sh
    sh -e install.sh
    expect "1 TANGENT" python main.py
    pip uninstall -qy agcd
    git clone -q "$root" editable
    CARGO_TARGET_DIR=$root/target pip install -q -e ./editable
    expect "1 TANGENT" python main.py
    pip uninstall -qy agcd
    CARGO_TARGET_DIR=$root/target pip wheel -q --no-deps ./editable
    pip install -q agcd-*.whl
    pytest -q -p no:cacheprovider "$root/bindings/python/tests" >&3
}

# open_cascade PREFIX STEP_LIBRARY
open_cascade() {
    for name in contacts slices; do
        c++ -std=c++17 "${strict[@]}" "$root/c_examples/occt_$name.cpp" -isystem "$1/include/opencascade" \
            $(pkg-config --cflags --libs agcd) -L"$1/lib" -Wl,-rpath,"$1/lib" \
            -l"$2" -lTKXSBase -lTKBO -lTKTopAlgo -lTKBRep -lTKGeomAlgo -lTKGeomBase -lTKG3d -lTKG2d -lTKMath -lTKernel -o $name
    done
    for model in screw linkrods; do
        installed ./slices /usr/share/opencascade/data/step/$model.step slices.svg >output
        # The areas may differ by the model's own gaps, along some of the outline.
        awk '/^z =/ && ($10 - $NF) ^ 2 < 100 * $8 ^ 2 * $NF { near++ } END { exit near != 12 }' output
        [[ $(grep -c '<path d="M' slices.svg) == 12 ]]
    done
    installed ./contacts | tee output >&3
    [[ $(grep -c 'agcd: contact of order 2 at (-\?0.000000000, 1.000000000)' output) == 1 ]]
    [[ $(grep -c 'agcd: contact of order 2 at (1.000000000, -\?0.000000000)' output) == 1 ]]
    [[ $(grep -c 'agcd: contact of order 1 at (-\?0.800000000, 0.600000000)' output) == 2 ]]
    [[ $(grep -c 'agcd: overlap' output) == 1 && $(grep -c 'agcd:' output) == 5 ]]
    [[ $(grep -c 'keeps its parameters within .*e-\(0[89]\|1.\)$' output) == 2 && $(grep -c 'point is refused' output) == 1 ]]
    installed ./contacts /usr/share/opencascade/data/step/screw.step >output
    installed ./contacts /usr/share/opencascade/data/step/linkrods.step >>output
    grep 'loops joined\|edges lie' output >&3
    [[ $(grep -c '^4[0-4] of 44 edges lie\|^2[01][0-9] of 216 edges lie' output) == 2 && $(grep -c 'left out' output) == 0 ]]
    # The few that pass their tolerance do so by sampling too, and only just.
    awk '/leaves it by/ && !($8 + 0 >= $NF && $8 + 0 < 2 * $NF) { exit 1 }' output
    grep -q '^10 faces, 10 of 10 loops joined' output
    grep -q ' 42 of 42 loops joined; [1-9]' output
}

check_open_cascade() { open_cascade /usr TKSTEP; }

check_open_cascade_8() {
    command -v micromamba || { echo "Open CASCADE 8 is not tried: it comes from micromamba" >&3; return 0; }
    [[ -d $root/target/occt8 ]] || micromamba create -q -y -p "$root/target/occt8" -c conda-forge 'occt=8.*=novtk*'
    open_cascade "$root/target/occt8" TKDESTEP
}

# harness "FLAGS" RUNNER...: the C harness and the curve example, built with FLAGS.
harness() {
    local flags=("${strict[@]}" -g -O1 $1 -I"$prefix/include" -pthread) libraries=(-L"$prefix/lib" -lagcd -lm)
    for name in polynomials curves splines regions surfaces sections threads; do
        cc "${flags[@]}" "$root/tests/c/$name.c" "${libraries[@]}" -o $name
        installed "${@:2}" ./$name
    done
    cc "${flags[@]}" "$root/tests/c/unload.c" -o unload
    "${@:2}" ./unload "$prefix/lib/libagcd.so" 5
    for name in wrapper temporaries; do
        c++ -std=c++17 "${flags[@]}" "$root/tests/c/$name.cpp" "${libraries[@]}" -o $name
        installed "${@:2}" ./$name
    done
    cc "${flags[@]}" "$root/c_examples/bezier_intersect.c" "${libraries[@]}" -o example
    installed "${@:2}" ./example "$root/c_examples/curves.txt" curves.svg
}

check_address_sanitizer() { harness "-fsanitize=address,undefined -fno-sanitize-recover=all" env; }
check_valgrind() { harness -DBRIEF valgrind -q --error-exitcode=1 --leak-check=full; }

# Staged, and then moved: nothing may depend on where it was meant to go.
make -s -C "$root" install DESTDIR="$work/stage" PREFIX=/opt/agcd
mv "$work/stage/opt/agcd" "$prefix"

failures=0
for name in ${*:-$(declare -F | sed -n 's/.* check_//p')}; do
    mkdir "$work/$name"
    # Not as a condition, where bash would ignore failures inside it.
    set +e
    (set -e; cd "$work/$name"; "check_$name") 3>&1 >"$work/log" 2>&1
    status=$?
    set -e
    if ((status)); then tail -n 40 "$work/log"; failures=$((failures + 1)); fi
    echo "test embedding::$name ... $( ((status)) && echo FAILED || echo ok)"
done
exit $failures
