# cmake -DMANIFEST=... -DOUT=... -P build-windows.cmake: builds with cargo, and copies to OUT the files that it names.
execute_process(
  COMMAND "$ENV{CARGO}" build --release --locked --message-format=json-render-diagnostics --manifest-path "${MANIFEST}"
    --target-dir "${OUT}/cargo"
  OUTPUT_VARIABLE messages RESULT_VARIABLE status)
if(status)
  message(FATAL_ERROR "cargo could not build agcd")
endif()
string(REPLACE "\\\\" "/" messages "${messages}")
string(REGEX MATCHALL "[^\"]*/(lib)?agcd\\.(dll\\.lib|dll\\.a|dll|lib|a)\"" files "${messages}")
string(REPLACE "\"" "" files "${files}")
file(COPY ${files} DESTINATION "${OUT}")
