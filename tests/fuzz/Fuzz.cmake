# libFuzzer targets. They need Clang and a build folder of their own: tests/fuzz/run sets one up.
option(PHI2_FUZZ "Link the fuzz targets with libFuzzer" OFF)

if(PHI2_FUZZ)
    target_compile_options(phi2_core PRIVATE -fsanitize=fuzzer-no-link)
    target_compile_definitions(phi2_core PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
    target_compile_options(phi2_engine PRIVATE -fsanitize=fuzzer-no-link)
endif()

foreach(name assembler loaders notes suite)
    if(PHI2_FUZZ)
        add_executable(fuzz_${name} EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp)
        target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        # Compiled with the tests all the same, so that they keep up with the code.
        add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp)
        add_dependencies(tests fuzz_${name})
    endif()
    phi2_configure(fuzz_${name})
    target_link_libraries(fuzz_${name} PRIVATE phi2::core)
endforeach()
target_link_libraries(fuzz_suite PRIVATE phi2_engine)
