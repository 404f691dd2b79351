# What a build for Windows, by mingw-w64, adds to the project's targets.
enable_language(RC)

# A folder compiled as one file can have more sections than a plain object file holds.
target_compile_options(phi2_core PUBLIC -Wa,-mbig-obj)
target_link_options(phi2_core INTERFACE -Wl,--wrap=mbrtowc,--undefined=__wrap_mbrtowc)  # see platform/windows/paths.cpp

# GNU ld takes minutes over so many sections, and lld a second. Debian's GCC finds lld by no option,
# so it is put in the place of the program that GCC links with.
find_program(PHI2_LLD ld.lld)
if(PHI2_LLD AND CMAKE_HOST_UNIX)
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/linker/collect2" CONTENT "#!/bin/sh\nexec '${PHI2_LLD}' \"$@\"\n" @ONLY)
    file(CHMOD "${PROJECT_BINARY_DIR}/linker/collect2" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    target_link_options(phi2_core INTERFACE "-B${PROJECT_BINARY_DIR}/linker" -fno-use-linker-plugin)
endif()

add_library(phi2_resources OBJECT tools/package/windows/phi2.rc)
target_include_directories(phi2_resources PRIVATE tools/package/windows)
# As much stack as Linux gives.
target_link_options(phi2_resources INTERFACE -Wl,--stack,8388608 $<$<CONFIG:Release>:-s>)

if(PHI2_COMMAND)
    # GCC spills AVX registers as if the stack were aligned to 32 bytes, which on Windows it is not.
    target_compile_options(phi2_engine PRIVATE -Wa,-muse-unaligned-vector-move)
    target_link_libraries(phi2 PRIVATE phi2_resources)
    # Windows' shells leave *.toml to the program.
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=CRT_glob.o OUTPUT_VARIABLE wildcards
        OUTPUT_STRIP_TRAILING_WHITESPACE)
    target_link_options(phi2 PRIVATE "${wildcards}")
endif()

# One program does it all. With SDL linked in, there is little to save by starting without it.
if(PHI2_COMMAND AND PHI2_GUI)
    set_property(TARGET phi2 PROPERTY SOURCES "")
    target_link_libraries(phi2 PRIVATE phi2_gui)
endif()

if(PHI2_TESTS)
    target_compile_options(phi2_test_support PUBLIC --include=support/process.h PRIVATE -O0)
    target_link_libraries(phi2_test_support INTERFACE phi2_resources $<TARGET_OBJECTS:phi2_resources>)
    # It holds the installed library to its first release, which was for POSIX.
    set_source_files_properties(tests/release/headers_test.cpp DIRECTORY tests PROPERTIES HEADER_FILE_ONLY ON)
endif()
if(TARGET phi2_googletest)
    target_sources(phi2_googletest PRIVATE tests/support/windows/regex.cc)
    target_include_directories(phi2_googletest SYSTEM PUBLIC tests/support/windows)
    target_compile_definitions(phi2_googletest PUBLIC GTEST_HAS_POSIX_RE=1)
endif()
