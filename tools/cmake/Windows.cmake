# What a build for Windows, by mingw-w64, adds to the project's targets.
enable_language(RC)

add_library(phi2_resources OBJECT tools/package/windows/phi2.rc)
target_include_directories(phi2_resources PRIVATE tools/package/windows)
# As much stack as Linux gives.
target_link_options(phi2_resources INTERFACE -Wl,--stack,8388608 $<$<CONFIG:Release>:-s>)

if(PHI2_COMMAND)
    # GCC spills AVX registers as if the stack were aligned to 32 bytes, which on Windows it is not.
    target_compile_options(phi2_engine PRIVATE -Wa,-muse-unaligned-vector-move)
    target_link_libraries(phi2 PRIVATE phi2_resources)
    target_link_options(phi2 PRIVATE -l:CRT_glob.o)  # Windows' shells leave *.toml to the program
endif()

# One program does it all. With SDL linked in, there is little to save by starting without it.
if(PHI2_COMMAND AND PHI2_GUI)
    set_property(TARGET phi2 PROPERTY SOURCES "")
    target_link_libraries(phi2 PRIVATE phi2_gui)
endif()

if(PHI2_TESTS)
    target_compile_options(phi2_test_support PUBLIC -Wa,-mbig-obj --include=support/process.h PRIVATE -O0)
    target_compile_definitions(phi2_test_support PRIVATE NTDDI_VERSION=0x0A000006)  # for pseudoconsoles
    target_link_libraries(phi2_test_support INTERFACE phi2_resources $<TARGET_OBJECTS:phi2_resources>)
    # It holds the installed library to its first release, which was for POSIX.
    set_source_files_properties(tests/release/headers_test.cpp DIRECTORY tests PROPERTIES HEADER_FILE_ONLY ON)
endif()
if(TARGET phi2_googletest)
    target_sources(phi2_googletest PRIVATE tests/support/windows/regex.cc)
    target_include_directories(phi2_googletest SYSTEM PUBLIC tests/support/windows)
    target_compile_definitions(phi2_googletest PUBLIC GTEST_HAS_POSIX_RE=1)
endif()
