# For add_subdirectory and FetchContent: builds with cargo, and defines agcd::agcd (shared) and
# agcd::agcd_static. To install, use `make install`.
cmake_minimum_required(VERSION 3.16)
project(agcd LANGUAGES NONE)

find_program(AGCD_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT AGCD_CARGO)
  message(FATAL_ERROR "agcd needs Rust's cargo; set AGCD_CARGO if it is not on the PATH")
endif()
include(packaging/cargo-target.cmake)

add_library(agcd::agcd SHARED IMPORTED GLOBAL)
add_library(agcd::agcd_static STATIC IMPORTED GLOBAL)

set(out "${CMAKE_CURRENT_BINARY_DIR}/lib")
if(WIN32)
  set(build "${CMAKE_COMMAND}" "-DMANIFEST=${PROJECT_SOURCE_DIR}/Cargo.toml" "-DOUT=${out}" -P "${PROJECT_SOURCE_DIR}/packaging/build-windows.cmake")
  set(shared "${out}/agcd.dll")
  set(system_libraries ntdll userenv ws2_32 dbghelp)
  if(MSVC)
    set(static "${out}/agcd.lib")
    set(import_library "${out}/agcd.dll.lib")
  else()
    set(static "${out}/libagcd.a")
    set(import_library "${out}/libagcd.dll.a")
  endif()
  set_target_properties(agcd::agcd PROPERTIES IMPORTED_IMPLIB "${import_library}")
else()
  set(build sh "${PROJECT_SOURCE_DIR}/scripts/build-libraries.sh" "${out}")
  file(STRINGS include/agcd.h abi REGEX "^#define AGCD_ABI_VERSION ")
  string(REGEX MATCH "[0-9]+$" abi "${abi}")
  # The real file, and not the link to it: install(IMPORTED_RUNTIME_ARTIFACTS) copies what it is given.
  if(APPLE)
    set(shared "${out}/libagcd.${abi}.dylib")
    set_target_properties(agcd::agcd PROPERTIES IMPORTED_SONAME "@rpath/libagcd.${abi}.dylib")
  else()
    set(shared "${out}/libagcd.so.${abi}")
    set_target_properties(agcd::agcd PROPERTIES IMPORTED_SONAME "libagcd.so.${abi}")
  endif()
  set(static "${out}/libagcd.a")
  set(system_libraries m pthread ${CMAKE_DL_LIBS})
endif()

# Cargo knows what is out of date, so it runs on every build.
add_custom_target(agcd_cargo ALL COMMAND "${CMAKE_COMMAND}" -E env ${tools} ${build}
  BYPRODUCTS "${shared}" "${static}" ${import_library} VERBATIM USES_TERMINAL)
add_dependencies(agcd::agcd agcd_cargo)
add_dependencies(agcd::agcd_static agcd_cargo)
set_target_properties(agcd::agcd PROPERTIES
  IMPORTED_LOCATION "${shared}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
set_target_properties(agcd::agcd_static PROPERTIES
  IMPORTED_LOCATION "${static}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_COMPILE_DEFINITIONS AGCD_STATIC
  INTERFACE_LINK_LIBRARIES "${system_libraries}")
